import type { Token } from '../containers/container.js'
import { nameOfToken } from '../containers/token-errors.js'
import { processWide } from '../copies/process-wide.js'
import { Decorator, type Method } from '../decorators/decorator.js'
import type { DecoratorFactory } from '../decorators/decorator-types.js'
import { defineDecorator } from '../decorators/define-decorator.js'
import { decoratorsOf } from '../decorators/members.js'
import { isClass } from '../forwarding/check-arguments.js'
import { isImplicit } from '../forwarding/properties.js'
import { checkObserver } from './check-observer.js'
import { runCall } from './observed-call.js'
import type { Observer } from './observer.js'
import { listsOfObjects } from './observer-list.js'
import { Service } from './service.js'

type Source = Observer | Token<Observer>

export class ObservedDecorator extends Decorator {
  static readonly wrapFamily = /* @__PURE__ */ processWide('Observed', Symbol)
  #outermost: boolean | undefined

  constructor(private readonly sources: readonly Source[]) {
    super()
  }

  wrap(method: Method): Method {
    const service = new Service(this.target, this.site, method)
    return (...args) => {
      let observers: readonly Observer[]
      try {
        observers = [...this.sources.map((source) => this.#resolve(source)), ...this.#registered()]
      } catch (error) {
        if (service.async) return Promise.reject(error)
        throw error
      }
      return runCall(service, observers, args)
    }
  }

  #resolve(source: Source): Observer {
    if (!isToken(source)) return source
    return checkObserver(`${this.site.label}: the container's ${nameOfToken(source)}`, this.getContainer().get(source))
  }

  /** A method can have several `@Observed`, its class's among them. An observer of the object hears of a call once. */
  #registered(): readonly Observer[] {
    const list = listsOfObjects.get(this.target)
    if (!list) return []
    this.#outermost ??= (decoratorsOf(this.target, ObservedDecorator, this.site.name)[0] ?? this) === this
    return this.#outermost ? list.current : []
  }
}

function isToken(source: unknown): source is Token<Observer> {
  return typeof source === 'string' || typeof source === 'symbol' || isClass(source)
}

function checkSources(subject: string, ...sources: Source[]): void {
  for (const source of sources) if (!isToken(source)) checkObserver(`${subject}: @Observed`, source)
}

/**
 * Lets observers take part in the calls of a method, or of each method that a class declares. A token is looked up in
 * the container at each call. With no arguments, it only opens the method to `registerObserver`.
 *
 * Each `@Observed` on a method makes a call of its own. The class's is outermost, and is the `parent` of the method's.
 *
 * @example class Api { @Observed(loggerObserver(), AUDIT) fetch() {} }
 */
export const Observed: DecoratorFactory<Source[], 'class'> = /* @__PURE__ */ defineDecorator(ObservedDecorator, {
  name: 'Observed',
  prepare(site, ...sources: Source[]) {
    checkSources(site.label, ...sources)
    return [sources] as const
  },
  classes: { check: checkSources, covers: (site) => !isImplicit(site.name), stacks: true },
})
