import { type Site, WrapError, warn } from '@wrap/core'

/** How Nest lists a handler's `@Res()` or `@Next()`: the kind of parameter, and then its position. */
const RES_OR_NEXT = /^[12]:/

/** Whether a method is a Nest handler that answers, or sets headers, by itself. A hit would do neither, so it also warns. */
export function takesResponse(target: object | undefined, site: Site): boolean {
  const type = target?.constructor
  const parameters = type && Reflect.get(Reflect, 'getMetadata')?.('__routeArguments__', type, site.name)
  if (!Object.keys(parameters ?? {}).some((parameter) => RES_OR_NEXT.test(parameter))) return false
  const problem = new WrapError(
    'OWN_RESPONSE',
    'this handler takes @Res() or @Next(), which a hit would leave untouched. Cache a method that the handler calls.',
  )
  warn(site, problem, 'It runs uncached.')
  return true
}
