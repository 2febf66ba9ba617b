import { WrapError } from '../errors/wrap-error.js'
import { type Application, readApplication, readLoneClass, readProperty } from './calling-conventions.js'
import { type DecoratorClass, familyOf, type Method } from './decorator.js'
import type { DecoratorFactory } from './decorator-types.js'
import { addToHolder, hasInStack } from './members.js'
import { replaceMethod } from './replace-method.js'
import { type Declaration, Site } from './site.js'

export interface DecoratorDefinition<Args extends unknown[], ConstructorArgs extends unknown[]> {
  /**
   * The decorator's name in error messages.
   * @default the class's name
   */
  name?: string
  /**
   * Runs once for each decorated member, when its class is defined: the place to check options and compile paths.
   * Returns the arguments for the decorator's constructor, or `undefined` to leave the member as it is.
   * @default passes the decorator's arguments on
   */
  prepare?: (site: Site, ...args: Args) => Readonly<ConstructorArgs> | undefined
  /** Allows the decorator on getters. */
  getters?: true
  /** Allows the decorator on a class, where it goes on top of each method that the class declares. */
  classes?: true | ClassRules<Args>
  /**
   * Lets `experimentalDecorators` put `@X` on a class without a call. That looks just like `@X(SomeClass)`, so leave
   * it out if the decorator can take a class or a function as its only argument.
   */
  bareOnClasses?: true
}

export interface ClassRules<Args extends unknown[]> {
  /** Runs once for the class, before any method and even if it has none: the place to check options. */
  check?: (className: string, ...args: Args) => void
  /**
   * Picks the methods to decorate.
   * @default all of them
   */
  covers?: NoInfer<(site: Site, ...args: Args) => boolean>
  /** The names of the methods that the class must declare. */
  requires?: NoInfer<(...args: Args) => readonly PropertyKey[]>
  /** Also covers a method that has a decorator of this `Decorator` class itself. By default that one replaces it. */
  stacks?: boolean
}

type ExtrasOf<Given> = { getters: 'getter'; classes: 'class'; bareOnClasses: 'bare class' }[Given &
  ('getters' | 'classes' | 'bareOnClasses')]

/**
 * Turns a `Decorator` class into a decorator, which takes the constructor's arguments, or those of `prepare`.
 *
 * @example
 * const Logged = defineDecorator(LoggingDecorator)
 * class Orders { @Logged('orders') total(id: number) {} }
 */
export function defineDecorator<
  ConstructorArgs extends unknown[],
  Args extends unknown[] = ConstructorArgs,
  Given extends keyof DecoratorDefinition<[], []> = never,
>(
  type: DecoratorClass<ConstructorArgs>,
  definition: DecoratorDefinition<Args, NoInfer<ConstructorArgs>> & { [Key in Given]?: unknown } = {},
): DecoratorFactory<Args, ExtrasOf<Given>> {
  if (typeof type !== 'function') {
    throw new WrapError('INVALID_DECORATOR', 'defineDecorator takes a subclass of Decorator.', { received: type })
  }
  const {
    name = type.name,
    prepare = (_, ...args) => args,
    getters,
    classes,
  } = definition as DecoratorDefinition<unknown[], unknown[]>
  const rules = typeof classes === 'object' ? classes : {}

  function decorateMember(member: Application, args: unknown[], fromClass = false): unknown {
    const site = new Site(member.value, member as Declaration)
    const defersToOwn = fromClass && !rules.stacks
    if (defersToOwn && hasInStack(member.value, familyOf(type))) return undefined
    if (fromClass && rules.covers?.(site, ...args) === false) return undefined

    const prepared = prepare(site, ...args) as unknown[] | undefined
    const [replacement, record] = replaceMethod(member.value, site, type, prepared, { fromClass, defersToOwn })
    member.onHolder((holder) => addToHolder(holder, record))
    return member.result(replacement)
  }

  function decorateClass(decorated: Method, args: unknown[]): void {
    rules.check?.(decorated.name, ...args)
    const lacking = new Set(rules.requires?.(...args))
    for (const holder of [decorated.prototype, decorated]) {
      for (const key of Reflect.ownKeys(holder)) {
        const descriptor = Object.getOwnPropertyDescriptor(holder, key)
        const member = readProperty(holder, key, descriptor)
        // A static field that holds a function is enumerable, and a method is not.
        if (member.kind !== 'method' || key === 'constructor' || descriptor?.enumerable) continue
        lacking.delete(key)
        const replaced = decorateMember(member, args, true)
        if (replaced) Object.defineProperty(holder, key, replaced)
      }
    }
    if (!lacking.size) return
    throw new WrapError(
      'UNKNOWN_MEMBER',
      `${decorated.name}: @${name} names ${[...lacking].map(String).join(', ')}, but the class itself declares no such method. Correct the name, or override the method here.`,
    )
  }

  function apply(application: Application | undefined, args: unknown[]): unknown {
    const kind = application?.kind
    if (application && classes && kind === 'class') return decorateClass(application.value, args)
    if (application && (kind === 'method' || (getters && kind === 'getter'))) return decorateMember(application, args)
    throw new WrapError(
      'WRONG_MEMBER',
      `${String(application?.name)}: @${name} cannot go on this ${kind ?? 'value'}. Put it on a method.`,
    )
  }

  const decorator: Method = (...args) => {
    const bare = readApplication(args) ?? (definition.bareOnClasses ? readLoneClass(args) : undefined)
    if (bare) return apply(bare, [])
    return (...applied: unknown[]) => apply(readApplication(applied) ?? readLoneClass(applied), args)
  }
  return decorator as DecoratorFactory<Args, ExtrasOf<Given>>
}
