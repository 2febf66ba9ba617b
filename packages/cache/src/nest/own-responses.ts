import type { ModulesContainer } from '@nestjs/core'
import { decoratorsOf, WrapError, warn } from '@wrap/core'
import { CacheDecorator } from '../decorators/cache.js'

/** How Nest lists a handler's `@Res()` or `@Next()`: the kind of parameter, and then its position. */
const RES_OR_NEXT = /^[12]:/

/** Nest sends nothing for a handler that takes the response, and on a hit the handler does not run to send it. */
export function warnOfCachedResponders(modules: ModulesContainer): void {
  for (const { controllers } of modules.values()) {
    for (const { instance } of controllers.values()) {
      if (!instance) continue
      for (const { plan } of decoratorsOf(instance, CacheDecorator)) {
        if (!plan?.key || plan.isPut || !answersByItself(instance.constructor, plan.site.name)) continue
        const problem = new WrapError(
          'OWN_RESPONSE',
          'this cached handler answers through @Res() or @Next(). Return the result instead, with @Res({ passthrough: true }) if need be, or cache a method that the handler calls.',
        )
        warn(plan.site, problem, 'Until then, a hit leaves its request unanswered.')
      }
    }
  }
}

function answersByItself(controller: object, handler: string | symbol): boolean {
  const read = (key: string): unknown => Reflect.get(Reflect, 'getMetadata')(key, controller, handler)
  const parameters = Object.keys(read('__routeArguments__') ?? {})
  return parameters.some((parameter) => RES_OR_NEXT.test(parameter)) && !read('__responsePassthrough__')
}
