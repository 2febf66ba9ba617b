export { fromAwilix } from './awilix.js'
export { fromInversify } from './inversify.js'
export { fromNest } from './nest.js'
export { fromTsyringe } from './tsyringe.js'
