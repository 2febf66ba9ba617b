import { hasAborted, isSignal, kindOf, onAbort, signalOf, signalsOf } from '@wrap/core/internal'

type Args = readonly unknown[]

/** The signals by which one caller can cancel its call. The ids of a list have one of these in common. */
export class Cancellation {
  readonly signals: readonly AbortSignal[]
  /** Those that the method was given. */
  readonly #given: AbortSignal[] = []
  readonly #own: { readonly controller: AbortController; readonly isAwaited: () => boolean }[] = []

  constructor(args: Args) {
    this.signals = signalsOf(args)
  }

  get hasAborted(): boolean {
    return hasAborted(this.signals)
  }

  /** Whether a failure of the method may be its caller's doing. */
  get hasReachedMethod(): boolean {
    return hasAborted(this.#given)
  }

  /**
   * @param isAwaited Given for a run that may go on in the background. It gets signals of its own, which follow the
   * caller's only while this is true.
   */
  run(method: (args: Args) => Promise<unknown>, args: Args, isAwaited: (() => boolean) | undefined): Promise<unknown> {
    if (!this.signals.length || !isAwaited) {
      this.#given.push(...this.signals)
      return method(args)
    }
    const stops: (() => void)[] = []
    const follow = (signal: AbortSignal): AbortSignal => {
      const controller = new AbortController()
      this.#own.push({ controller, isAwaited })
      stops.push(onAbort([signal], () => isAwaited() && controller.abort(signal.reason)))
      return controller.signal
    }
    const given = args.map((argument) => withSignal(argument, follow))
    this.#given.push(...signalsOf(given))
    return method(given).finally(() => {
      for (const stop of stops) stop()
    })
  }

  /** For a stuck load whose successor has its result. In the background, no caller's deadline would ever end it. */
  abortInBackground(): void {
    for (const { controller, isAwaited } of this.#own) if (!isAwaited()) controller.abort()
  }
}

/** An instance stays as it is, since a copy would lack its private state. */
function withSignal(argument: unknown, replace: (signal: AbortSignal) => AbortSignal): unknown {
  const signal = signalOf(argument)
  if (!signal) return argument
  if (isSignal(argument)) return replace(signal)
  return kindOf(argument as object) === 'Object' ? { ...(argument as object), signal: replace(signal) } : argument
}
