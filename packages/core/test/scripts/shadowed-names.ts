import { compilePath, Decorator, defineDecorator, siteOf } from '@wrap/core'

const user = { id: 'outer' }
const id = 'outer'

const Read = defineDecorator(
  class extends Decorator {
    constructor(readonly read) {
      super()
    }
    wrap() {
      return (...args) => this.read(this.target, args)
    }
  },
  { prepare: (site, path) => [compilePath(site, path)] },
)

class Orders {
  @Read('b') letters(a, b) {}
  @Read('to') short(to, cc) {}
  @Read('user.id') decorated(user) {}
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
    decorated: [new Orders().letters(1, 2), new Orders().short(1, 2), new Orders().decorated({ id: 7 })],
    shadowing: attempt(Orders.prototype.shadowing, 'user.id', [{ id: 7 }]),
    crowded: attempt(Orders.prototype.crowded, 'id2', ['first', 'second']),
  }),
)
