/** Measures one round of a case, and throws if the library gave a wrong result. */
export type Trial = () => Promise<number>

/** Makes so many calls, checks them, and resolves with the milliseconds that they took. */
export type Batch = (calls: number) => Promise<number>

export interface Pace {
  /** The processor time to spend before the first round, in milliseconds. */
  readonly warmUp: number
  /** How long a round should last, in milliseconds. */
  readonly round: number
  /** The fewest calls that make a fair round. */
  readonly calls: number
}

/** Counts processor time and not the clock's, so that a library is as warm on a busy machine as on an idle one. */
export async function warmUp(batch: Batch, milliseconds: number): Promise<void> {
  const start = process.cpuUsage()
  const spent = (): number => {
    const { user, system } = process.cpuUsage(start)
    return (user + system) / 1000
  }
  for (let calls = 20; spent() < milliseconds; calls = Math.ceil(calls * 1.25)) await batch(calls)
}

/** A trial of the nanoseconds that a call takes. Each round sets the number of calls in the next. */
export async function timeCalls(batch: Batch, pace: Pace): Promise<Trial> {
  await warmUp(batch, pace.warmUp)
  let calls = pace.calls
  return async () => {
    const start = performance.now()
    const nanoseconds = ((await batch(calls)) * 1e6) / calls
    calls = Math.max(pace.calls, Math.ceil((calls * pace.round) / (performance.now() - start)))
    return nanoseconds
  }
}
