import type { Job } from '../cases/case.js'
import { checkCalls } from '../worker/check.js'
import { importCopy, MEASURED, OTHERS } from '../worker/copies.js'
import { liveBytes } from '../worker/heap.js'
import { drawn, inOrder } from '../worker/key-order.js'
import { type Batch, type Trial, timeCalls, warmUp } from '../worker/trial.js'
import type { Shape } from './caller.js'
import type { Memoizer } from './memoizer.js'
import { answerFor, counter } from './methods.js'

export interface Calls {
  readonly shape: Shape
  readonly keys: number
  /** The share of calls that run the method. With room for half the keys, 0.5 is random draws and 1 is a cycle. */
  readonly missRate: 0 | 0.5 | 1
}

export type MemoWork = { readonly family: 'memo' } & (
  | ({ readonly measure: 'time' } & Calls)
  | { readonly measure: 'heap'; readonly objects: number; readonly keys: number; readonly per: 'entry' | 'object' }
)

/** The other methods of a real program are not all keyed alike. */
const OTHER_SHAPES: readonly Shape[] = ['number', 'string', 'path', 'pair', 'content']

export async function prepareMemoTrial(work: MemoWork, { contender }: Omit<Job, 'work'>): Promise<Trial> {
  const libraryFor = (copy: number) => importCopy<Memoizer>(`./libraries/${contender.module}.js`, import.meta.url, copy)
  for (const copy of OTHERS) {
    await warmUp(await createBatch(await libraryFor(copy), callsOfOther(work, copy), copy), 4)
  }
  const library = await libraryFor(MEASURED)
  if (work.measure === 'heap') return weigh(library, work)
  return timeCalls(await createBatch(library, work, MEASURED), { warmUp: 60, round: 10, calls: 1000 })
}

/** One in four of the others is of the measured kind, and all are when that kind does not cache. */
function callsOfOther(work: MemoWork, copy: number): Calls {
  if (work.measure === 'time' && (work.shape === 'passThrough' || copy % 4 === 0)) return { ...work, keys: 100 }
  return { shape: OTHER_SHAPES[copy % OTHER_SHAPES.length] as Shape, keys: 100, missRate: 0 }
}

async function createBatch(library: Memoizer, { shape, keys, missRate }: Calls, copy: number): Promise<Batch> {
  const { callers, createLoop } = await importCopy<typeof import('./caller.js')>('./caller.js', import.meta.url, copy)
  const call = callers[shape](library, keys)
  for (let key = 0; key < keys; key++) call(key)
  const loop = createLoop(call, missRate === 1 ? inOrder(keys) : drawn(keys))
  return async (calls) => {
    counter.runs = 0
    const start = performance.now()
    const wrong = loop(calls)
    const time = performance.now() - start
    checkCalls({ calls, wrong, runs: counter.runs }, missRate)
    return time
  }
}

/** The heap that objects take with their caches. They are read again afterwards, to prove that the entries were there. */
function weigh(library: Memoizer, { objects, keys, per }: MemoWork & { measure: 'heap' }): Trial {
  const Class = library.byPrimitive()
  const kept: InstanceType<typeof Class>[][] = []
  const callAll = (instances: InstanceType<typeof Class>[], missRate: number): void => {
    counter.runs = 0
    let wrong = 0
    for (const object of instances) {
      for (let key = 0; key < keys; key++) if (object.get(key) !== answerFor(key)) wrong++
    }
    checkCalls({ calls: objects * keys, wrong, runs: counter.runs }, missRate)
  }
  return async () => {
    const before = liveBytes()
    const instances = Array.from({ length: objects }, () => new Class())
    // Were an earlier round's objects collected during this one, they would be taken off its figure.
    kept.push(instances)
    callAll(instances, 1)
    const bytes = liveBytes() - before
    callAll(instances, 0)
    return bytes / (per === 'entry' ? objects * keys : objects)
  }
}
