import type { Case, Contender, Target } from './case.js'

function involves({ of, times }: Target, contender: Contender): boolean {
  return contender === of || contender === times || (times === 'the fastest peer' && contender.role === 'peer')
}

export function isJudged({ targets = [] }: Case, contender: Contender): boolean {
  return targets.some((target) => involves(target, contender))
}

/** The case with only some contenders, and the targets that those are enough to judge. */
export function narrow<Kind extends Case>(benchCase: Kind, keep: (contender: Contender) => boolean): Kind {
  const contenders = benchCase.contenders.filter(keep)
  const targets = benchCase.targets?.filter(
    (target) =>
      contenders.includes(target.of) &&
      (!target.times || contenders.some((other) => other !== target.of && involves(target, other))),
  )
  return { ...benchCase, contenders, targets }
}

/** One of ours, as another checkout has it. */
export function twinOf<Kind extends Contender>(contender: Kind, checkout: string): Kind {
  return { ...contender, name: `${contender.name} at ${checkout}`, role: 'twin', checkout }
}

/** Runs each of ours from another checkout too, with the target that it be no costlier than there. */
export function against<Kind extends Case>(benchCase: Kind, checkout: string): Kind {
  const targets = [...(benchCase.targets ?? [])]
  const contenders = benchCase.contenders.flatMap((contender) => {
    if (contender.role !== 'ours') return [contender]
    const twin = twinOf(contender, checkout)
    if (benchCase.unit !== 'stale reads') targets.push({ of: contender, atMost: 1, times: twin })
    return [contender, twin]
  })
  return { ...benchCase, contenders, targets }
}
