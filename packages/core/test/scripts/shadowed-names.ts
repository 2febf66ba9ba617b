import { compilePath, siteOf } from '@wrap/core'

const user = { id: 'outer' }
const id = 'outer'

class Orders {
  shadowing(user) {
    return user
  }
  crowded(id, id2) {
    return [id, id2]
  }
}

function attempt(method, path, args) {
  try {
    return compilePath(siteOf(method), path)(undefined, args)
  } catch (error) {
    return error.code
  }
}

console.log(
  JSON.stringify({
    outer: [user.id, id],
    compiledName: siteOf(Orders.prototype.shadowing).parameters[0],
    shadowing: attempt(Orders.prototype.shadowing, 'user.id', [{ id: 7 }]),
    crowded: attempt(Orders.prototype.crowded, 'id2', ['first', 'second']),
  }),
)
