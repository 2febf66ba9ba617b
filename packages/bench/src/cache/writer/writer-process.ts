import { fileURLToPath } from 'node:url'
import type { Setup } from '../../peers/peer.js'
import { Child } from '../../run/child.js'
import type { Writer } from './writer.js'

export interface WriterJob {
  readonly module: string
  readonly setup: Setup
  readonly tags: number
}

export type Order =
  | { readonly to: 'read' | 'stop' }
  | { readonly to: 'write'; readonly id: number }
  | { readonly to: 'start'; readonly perSecond: number }

/** A second process on the same Redis, with the same cached method. It takes one order at a time, and ends with this one. */
export class WriterProcess implements Writer {
  static async start(job: WriterJob): Promise<WriterProcess> {
    const child = new Child('the writing process', fileURLToPath(new URL('main.js', import.meta.url)), job)
    await child.reply()
    return new WriterProcess((order) => child.ask(order))
  }

  private constructor(private readonly ask: (order: Order) => Promise<number>) {}

  read(): Promise<number> {
    return this.ask({ to: 'read' })
  }

  write(id: number): Promise<number> {
    return this.ask({ to: 'write', id })
  }

  /** It invalidates entries that nobody reads. */
  startInvalidating(perSecond: number): Promise<unknown> {
    return this.ask({ to: 'start', perSecond })
  }

  /** Resolves with the rate that it kept. */
  stopInvalidating(): Promise<number> {
    return this.ask({ to: 'stop' })
  }
}
