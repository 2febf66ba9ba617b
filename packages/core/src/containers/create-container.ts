import { WrapError } from '../errors/wrap-error.js'
import { hooks } from '../hooks.js'
import { settings } from '../settings.js'
import type { Token, TypedContainer } from './container.js'
import { currentScope } from './scope.js'
import { checkToken, nameOfToken, unknownToken } from './token-errors.js'

/** The container that `createContainer` makes. */
export class SimpleContainer implements TypedContainer {
  readonly #providers = new Map<Token, () => unknown>()
  readonly #parent: SimpleContainer | undefined
  /** The tokens whose factories are running, outermost first. */
  readonly #building: Token[] = []

  constructor(parent?: SimpleContainer) {
    this.#parent = parent
  }

  /**
   * Reactive stores leave an object with a tag alone. Behind their proxy, its private fields would be out of reach.
   * @internal
   */
  get [Symbol.toStringTag](): string {
    return 'Container'
  }

  /** Registers a ready value, in place of anything the token had here. */
  value<Value>(token: Token<Value>, value: NoInfer<Value>): this {
    checkToken(token)
    this.#providers.set(token, () => value)
    return this
  }

  /**
   * Registers a value that is built at its first use, and then kept. `create` is given this container even when a
   * child asks, so a value that outlives a request cannot capture anything of that request.
   */
  factory<Value>(token: Token<Value>, create: (container: TypedContainer) => NoInfer<Value>): this {
    checkToken(token)
    if (typeof create !== 'function') {
      throw new WrapError('INVALID_ARGUMENT', `The factory of ${nameOfToken(token)} must be a function.`, {
        received: create,
      })
    }
    this.#providers.set(token, () => this.#build(token, create))
    return this
  }

  /** Makes a container that falls back on this one. */
  child(): SimpleContainer {
    return new SimpleContainer(this)
  }

  get<Value>(token: Token<Value>): Value {
    const provide = this.#providers.get(token)
    if (provide && this.#isOfScope()) hooks.tookFromScope?.(token)
    if (provide) return provide() as Value
    if (this.#parent) return this.#parent.get(token)
    throw unknownToken(token)
  }

  has(token: Token): boolean {
    return this.#providers.has(token) || (this.#parent?.has(token) ?? false)
  }

  /** Whether it is a child that the current scope has added to what the whole process shares. */
  #isOfScope(): boolean {
    return !!this.#parent && this.#serves(currentScope()?.container) && !this.#serves(settings.container)
  }

  #serves(container: object | undefined): boolean {
    return container === this || (!!container && #parent in container && this.#serves(container.#parent))
  }

  #build<Value>(token: Token<Value>, create: (container: TypedContainer) => Value): Value {
    const start = this.#building.indexOf(token)
    if (start >= 0) {
      const cycle = [...this.#building.slice(start), token].map(nameOfToken).join(' → ')
      throw new WrapError(
        'FACTORY_CYCLE',
        `Factories depend on each other: ${cycle}. Have one of them get the other at first use, not in its factory.`,
      )
    }
    this.#building.push(token)
    try {
      const value = create(this)
      this.value(token, value)
      return value
    } finally {
      this.#building.pop()
    }
  }
}

/**
 * Makes a small container, for programs that have none.
 *
 * @example createContainer().value(Logger, new Logger()).factory(Db, (c) => new Db(c.get(Logger)))
 */
export function createContainer(): SimpleContainer {
  return new SimpleContainer()
}
