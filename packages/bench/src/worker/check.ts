export interface Tally {
  readonly calls: number
  /** How many calls returned something other than the method's result. */
  readonly wrong: number
  /** How many times the method itself ran. */
  readonly runs: number
}

/**
 * Throws unless every result was right and the method ran for the given share of the calls. Hits (0) and misses (1)
 * must be exact. A share in between comes of random draws, and may be off by chance.
 */
export function checkCalls({ calls, wrong, runs }: Tally, missRate: number): void {
  if (wrong > 0) throw new Error(`${wrong} of ${calls} calls gave a wrong result`)
  const expected = calls * missRate
  const variance = expected * (1 - missRate)
  if (Math.abs(runs - expected) > 4 * Math.sqrt(variance) + 0.05 * variance) {
    throw new Error(`the method ran ${runs} times in ${calls} calls, but should have run ${expected} times`)
  }
}
