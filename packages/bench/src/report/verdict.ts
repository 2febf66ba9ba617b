import type { Contender, Target } from '../cases/case.js'
import type { Condition, Figures } from '../run/measure.js'

export interface Verdict {
  /** Our median, divided by the rival's if the target has one. */
  readonly reached: number
  readonly rival: Contender | undefined
  readonly met: boolean
}

export function judge({ atMost, times }: Target, figures: readonly Figures[], condition: Condition): Verdict {
  const medianOf = (figure: Figures | undefined): number => figure?.[condition].median ?? Number.NaN
  const rival = figures
    .filter(({ contender }) => (times === 'the fastest peer' ? contender.role === 'peer' : contender === times))
    .sort((a, b) => medianOf(a) - medianOf(b))[0]
  const reached = medianOf(figures[0]) / (times ? medianOf(rival) : 1)
  return { reached, rival: rival?.contender, met: reached <= atMost }
}
