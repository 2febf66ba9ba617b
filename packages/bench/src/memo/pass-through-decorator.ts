import { Decorator, defineDecorator, type Method } from '@wrap/core'

/** In a module of its own, so that one decorator serves all the classes, as it would in a program. */
export const PassThrough = defineDecorator(
  class PassThroughDecorator extends Decorator {
    wrap(method: Method): Method {
      return (...args) => method(...args)
    }
  },
)
