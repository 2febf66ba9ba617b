import { processWide } from '../copies/process-wide.js'
import { WrapError } from '../errors/wrap-error.js'
import { hasInStack, isHiddenBeneath } from './members.js'
import type { Site } from './site.js'

/** The family of `@CallBefore`, which may be there to refuse calls. */
export const GUARDS: symbol = /* @__PURE__ */ processWide('CallBefore', Symbol)

/** Spares the objects of other classes a search. */
export const guardedNames = /* @__PURE__ */ processWide('guarded names', () => new Set<PropertyKey>())

/**
 * For a decorator that can answer without running what is beneath it.
 *
 * @param target Another library's decorator hides what is beneath it, until the class has an object.
 */
export function refuseGuardBeneath(site: Site, target?: object): void {
  if (!guardedNames.has(site.name)) return
  if (!(target ? isHiddenBeneath(target, site, GUARDS) : hasInStack(site.decorated, GUARDS))) return
  throw new WrapError(
    'GUARD_SKIPPED',
    `${site.label}: a hit would skip this method's @CallBefore. Put @CallBefore above the decorator that caches. If that is on the class, give the method its own.`,
  )
}
