import { type Token, WrapError } from '@wrap/core'
import { type ProcessContainer, settings } from '@wrap/core/internal'
import { providers } from '../owners/providers.js'
import { processWide } from '../process-wide.js'
import type { Injector } from './injector.js'

/**
 * The process's container while any Nest application runs. Tests run several at once, so an object is served by the
 * application that built it, and anything else by the newest.
 */
class RunningApplications implements ProcessContainer {
  /** The newest first. */
  #injectors: Injector[] = []
  /** Spares each call a search of all providers. */
  #owners = new WeakMap<object, Injector>()
  /** The providers that a search does not find: those built after the start, and those of closed applications. */
  readonly #adopted = new WeakMap<object, Injector>()
  #displaced: ProcessContainer | undefined

  add(injector: Injector): void {
    if (settings.container !== this) {
      // Applications that the program has replaced with `configure` do not come back when this one closes.
      this.#injectors = []
      this.#displaced = settings.container
      settings.container = this
    }
    providers.of = (target) => this.containerOf(target)?.providedLike(target)
    this.#injectors.unshift(injector)
    this.#owners = new WeakMap()
  }

  adopt(target: object, injector: Injector): void {
    this.#adopted.set(target, injector)
  }

  remove(injector: Injector): void {
    this.#injectors = this.#injectors.filter((each) => each !== injector)
    this.#owners = new WeakMap()
    if (this.#injectors.length) return
    // A container that the program has configured since then stays.
    if (settings.container === this) settings.container = this.#displaced
    this.#displaced = undefined
  }

  containerOf(target: object): Injector | undefined {
    const adopter = this.#adopted.get(target)
    if (!adopter && this.#injectors.length === 1) return this.#injectors[0]
    const owner = this.#owners.get(target) ?? this.#injectors.find((injector) => injector.owns(target)) ?? adopter
    if (owner) this.#owners.set(target, owner)
    return owner
  }

  has(token: Token): boolean {
    return this.#injectors[0]?.has(token) ?? false
  }

  get<Value>(token: Token<Value>): Value {
    const [newest] = this.#injectors
    if (!newest)
      throw new WrapError('NO_CONTAINER', 'The Nest application has closed. Ask for its providers before that.')
    return newest.get(token)
  }
}

export const running = /* @__PURE__ */ processWide('Nest applications', () => new RunningApplications())
