export { createRedisCache, type RedisCacheOptions } from './create-redis-cache.js'
