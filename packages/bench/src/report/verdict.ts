import type { Contender, Target } from '../cases/case.js'
import type { Figures } from '../run/measure.js'

export interface Verdict {
  /** Our median, divided by the rival's if the target has one. It is `NaN` if either failed. */
  readonly reached: number
  readonly rival: Contender | undefined
  readonly met: boolean
}

export function judge({ of, atMost, times }: Target, figures: readonly Figures[]): Verdict {
  const medianOf = (figure: Figures | undefined): number => figure?.summary?.median ?? Number.NaN
  const rivals = figures.filter(({ contender }) =>
    times === 'the fastest peer' ? contender.role === 'peer' : contender === times,
  )
  const best = times ? Math.min(...rivals.map(medianOf)) : 1
  const reached = medianOf(figures.find(({ contender }) => contender === of)) / best
  return { reached, rival: rivals.find((rival) => medianOf(rival) === best)?.contender, met: reached <= atMost }
}
