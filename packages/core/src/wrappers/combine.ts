import { WrapError } from '../errors/wrap-error.js'
import { type Class, isClass } from '../forwarding/check-arguments.js'
import { forward } from '../forwarding/forward.js'
import { classNameOf, declares, type Key } from '../forwarding/properties.js'
import { isObject } from '../is-object.js'
import { checkOptions } from '../options/check-options.js'
import type { Overlaid } from './overlaid.js'

type KeyOfAny<Part> = Part extends unknown ? keyof Part : never
type PartsWith<Part, Key> = Part extends unknown ? (Key extends keyof Part ? Part : never) : never

type ProvidersOf<Part> = {
  [Key in KeyOfAny<Part>]?: PartsWith<Part, Key> | Class<Pick<PartsWith<Part, Key>, Key & keyof PartsWith<Part, Key>>>
}

type MemberOf<Part, Key> = Key extends keyof Part ? Part[Key] : never

type Provided<Providers> = {
  -readonly [Key in keyof Providers]: MemberOf<Providers[Key] extends Class<infer Part> ? Part : Providers[Key], Key>
}

type FirstWins<Parts extends readonly unknown[]> = Parts extends readonly [infer Only]
  ? Only
  : Parts extends readonly [infer First, ...infer Rest]
    ? Overlaid<FirstWins<Rest>, First>
    : Parts[number]

type Combined<Parts extends readonly unknown[], Providers> = [keyof Providers] extends [never]
  ? FirstWins<Parts>
  : Overlaid<FirstWins<Parts>, Provided<Providers>>

export interface CombineOptions<Parts, Providers> {
  /**
   * Says which object answers for a member, by its class or as itself.
   * @default the first object that has the member
   * @example { getName: Product }
   */
  providers?: Providers
  /** Runs once, to check that the objects belong together. It refuses them by throwing or by returning `false`. */
  validate?: ((objects: Parts) => unknown) | undefined
}

/**
 * Shows several objects as one, which is an instance of the first one's class.
 *
 * A new property is written to the first object. Spread and JSON merge the objects' properties, but the first `toJSON`
 * speaks for the whole.
 *
 * @example combine([person, product], { providers: { getName: Product } })
 */
export function combine<
  Parts extends readonly [object] | readonly object[],
  Providers extends ProvidersOf<Parts[number]> = Record<never, never>,
>(objects: Parts, options: CombineOptions<Parts, Providers> = {}): Combined<Parts, Providers> {
  const parts: readonly object[] = Array.isArray(objects) ? [...objects] : []
  const [first] = parts
  if (!first || !parts.every(isObject)) {
    throw new WrapError('INVALID_ARGUMENT', 'combine: pass a list of one or more objects.', { received: objects })
  }
  checkOptions('combine', options, { providers: ['an object', isObject], validate: 'function' })

  const providers = (options.providers ?? {}) as Record<Key, unknown>
  const chosen = new Map(Reflect.ownKeys(providers).map((key) => [key, findProvider(parts, key, providers[key])]))
  checkVerdict(parts, options.validate?.(objects))

  return forward({
    passesFor: () => first,
    parts: () => parts,
    ownerOf: (key) => chosen.get(key) ?? parts.find((part) => declares(part, key)) ?? first,
    show: () => ({ combined: parts }),
  })
}

function findProvider(parts: readonly object[], key: Key, provider: unknown): object {
  const part = parts.find((other) => other === provider || (isClass(provider) && other instanceof provider))
  if (!part) {
    throw new WrapError(
      'UNKNOWN_PROVIDER',
      `combine: the provider of ${String(key)} must be one of the objects (${namesOf(parts)}), or the class of one.`,
      { received: provider },
    )
  }
  if (key in part) return part
  throw new WrapError(
    'UNKNOWN_MEMBER',
    `combine: ${classNameOf(part)} has no member ${String(key)} to provide. Check the spelling, or name another provider.`,
  )
}

function checkVerdict(parts: readonly object[], verdict: unknown): void {
  if (verdict instanceof Promise) {
    verdict.catch(() => {})
    throw new WrapError('INVALID_OPTION', 'combine: validate must not be async. Await such a check before combining.')
  }
  if (verdict !== false) return
  throw new WrapError('INVALID_COMBINATION', `combine: validate refused (${namesOf(parts)}). Pass objects it accepts.`)
}

function namesOf(parts: readonly object[]): string {
  return parts.map(classNameOf).join(', ')
}
