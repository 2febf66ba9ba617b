import { type Token, WrapError, warn } from '@wrap/core'
import { hooks, nameOfToken, type RunTrace } from '@wrap/core/internal'
import { processWide } from '../../process-wide.js'
import { AsyncContext } from '../../scheduling/async-context.js'
import type { Source } from '../policy.js'
import { currentFrame, type Frame } from './frames.js'

// A hit of @wrap/memo makes none of the cached calls that its result was built on. A load that is given such a result
// cannot know its dependencies, and so is not stored. Nor is one that is given a request's result, which may be that request's
// alone, or predate its own write.

const runs = /* @__PURE__ */ processWide('memo runs', () => {
  hooks.traceRun = (source, isOfRequest) => new MemoRun(source, isOfRequest)
  /** A browser cannot follow a run across an `await`, so there the code counts as part of all that are open. */
  return { context: new AsyncContext<MemoRun>(), unfollowed: new Set<MemoRun>() }
})

/** Records that the running code uses something which can be invalidated. */
export function noteCacheUse(): void {
  runs.context.value?.noteUse()
  if (runs.unfollowed.size) for (const run of runs.unfollowed) run.noteUse()
}

class MemoRun implements RunTrace {
  #state: 'open' | 'pure' | 'is a request’s value' | 'used the cache' = 'used the cache'
  /** What to do if a run that is still open goes on to use the cache. */
  #consequences: (() => void)[] = []
  /** The load that it began in has its dependencies. */
  readonly #loadId = currentFrame()?.id

  constructor(
    private readonly source: Source,
    private readonly isOfRequest: boolean,
  ) {}

  get isPure(): boolean {
    return this.#state === 'pure'
  }

  follow<Result>(method: () => Result): Result {
    this.#state = 'open'
    this.reuse()
    let result: Result | undefined
    const end = (): void => {
      if (this.isOfRequest && result instanceof Promise) this.noteUse()
      if (this.#state === 'open') this.#state = this.isOfRequest ? 'is a request’s value' : 'pure'
      this.#consequences = []
      runs.unfollowed.delete(this)
      runs.context.leave()
    }
    try {
      result = runs.context.enter(this, () => {
        if (!runs.context.isAvailable) runs.unfollowed.add(this)
        return method()
      })
      return result
    } finally {
      if (result instanceof Promise) Promise.prototype.then.call(result, end, end)
      else end()
    }
  }

  reuse(): void {
    const [frame, outer] = [currentFrame(), runs.context.value]
    const load = frame?.id === this.#loadId ? undefined : frame
    if (this.#state === 'pure' || !(load || outer)) return
    const consequence = (): void => {
      outer?.noteUse()
      if (load) this.#keepFromStore(load)
    }
    if (this.#state === 'open') this.#consequences.push(consequence)
    else consequence()
  }

  noteUse(): void {
    if (this.#state !== 'open') return
    this.#state = 'used the cache'
    for (const consequence of this.#consequences.splice(0)) consequence()
  }

  #keepFromStore({ dependencies }: Frame): void {
    if (!dependencies?.isOpen || !dependencies.policy.inherit) return
    if (this.#state === 'is a request’s value' && dependencies.cache.hasKeySpecifier) return
    const problem = new WrapError(
      'HIDDEN_DEPENDENCY',
      `it was given a memoized result of ${this.source.label}, which hides the cached calls, queries or request's values behind it. Make those directly, or set inherit: false and name them in tags.`,
    )
    dependencies.refuse(problem)
  }
}

/** A load that reads one request's value has a result for that request alone, unless a `keySpecifier` says whose it is. */
export function noteRequestValue(token: Token): void {
  for (let frame = currentFrame(); frame; frame = frame.outer) {
    const { dependencies } = frame
    if (!dependencies?.isOpen || !frame.isInScope || dependencies.cache.hasKeySpecifier) continue
    const message = `it took ${nameOfToken(token)} from the container of one request, so its result may be that request's alone. Give the cache a keySpecifier, or pass the value as an argument.`
    dependencies.whyNotStored ??= message
    warn(dependencies.policy.source, new WrapError('HIDDEN_DEPENDENCY', message), 'The result was not stored.')
  }
}
