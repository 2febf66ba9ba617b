import { setTimeout } from 'node:timers/promises'
import type { ReadRequest, WriteRequest } from './workload.js'

/** Milliseconds on the machine's monotonic clock, which unlike `performance.now` is the same in every process. */
export function now(): number {
  return Number(process.hrtime.bigint()) / 1e6
}

export interface Span {
  readonly start: number
  readonly end: number
}

/** Waits for a span to pass, and gives how much a counter grew in it. */
export async function growthDuring({ start, end }: Span, read: () => number | Promise<number>): Promise<number> {
  await setTimeout(Math.max(0, start - now()))
  const before = await read()
  await setTimeout(Math.max(0, end - now()))
  return (await read()) - before
}

export interface Read extends ReadRequest, Span {
  /** The products that it showed, and the version of each. */
  readonly productIds: readonly number[]
  readonly versions: readonly number[]
  readonly cartVersion?: number | undefined
}

/** It ends when its invalidation has resolved. */
export interface Write extends Span {
  readonly kind: WriteRequest['kind']
  readonly id: number
  /** The version that it gave its product or cart. */
  readonly version: number
  /** Where a move put its product. */
  readonly category?: number | undefined
}

/** What one process did in one phase. */
export interface History {
  readonly reads: readonly Read[]
  readonly writes: readonly Write[]
  /** Its queries and its milliseconds of processor time, in the timed span. */
  readonly queries: number
  readonly busy: number
}
