import { deepStrictEqual } from 'node:assert'
import type { LoadMany } from '../peers/peer.js'
import { checkCalls } from '../worker/check.js'
import { shuffled } from '../worker/key-order.js'
import { describeMethod, type Library } from './library.js'
import { type Row, rowFor } from './rows.js'
import { type Entries, MEASURED_NAME } from './subject.js'

/** One cached method that takes a list of ids, with checked ways to call it. */
export class ListSubject {
  readonly #getMany: LoadMany<Row>
  readonly #order: Int32Array
  #hits = 0
  #nextNewId = 0
  #runs = 0

  constructor(
    library: Library,
    cache: unknown,
    private readonly entries: Entries,
    private readonly length: number,
  ) {
    if (!library.defineList) throw new Error('it has no method for lists')
    const method = describeMethod(MEASURED_NAME, entries, async (id) => {
      this.#runs++
      return rowFor(id)
    })
    this.#getMany = library.defineList(cache, method, (ids) => Promise.all(ids.map(method.load)))
    this.#order = shuffled(entries.keys)
  }

  async fill(): Promise<void> {
    await this.miss(this.entries.keys)
  }

  async readAll(): Promise<void> {
    await this.hit(this.entries.keys)
  }

  /** Throws unless hits are whole rows. */
  async verify(): Promise<void> {
    const ids = [...this.#order.subarray(0, this.length)]
    const rows = ids.map((id) => rowFor(id))
    deepStrictEqual(await this.#getMany(ids), rows)
  }

  hit(ids: number): Promise<number> {
    return this.#call(() => this.#order[this.#hits++ % this.#order.length] as number, ids, 0)
  }

  miss(ids: number): Promise<number> {
    return this.#call(() => this.#nextNewId++, ids, 1)
  }

  /** Resolves with the milliseconds for so many ids. Only whole lists are asked for, so the time is scaled to them. */
  async #call(nextId: () => number, wanted: number, missRate: 0 | 1): Promise<number> {
    const newList = (): number[] => Array.from({ length: this.length }, nextId)
    const lists = Array.from({ length: Math.ceil(wanted / this.length) }, newList)
    const calls = lists.length * this.length
    let wrong = 0
    this.#runs = 0
    const start = performance.now()
    for (const ids of lists) {
      const rows = await this.#getMany(ids)
      if (rows.length !== ids.length) wrong++
      for (let index = 0; index < ids.length; index++) {
        const row = rows[index]
        if (!row || row.id !== ids[index] || row.balance !== row.id + 0.25) wrong++
      }
    }
    const time = performance.now() - start
    checkCalls({ calls, wrong, runs: this.#runs }, missRate)
    return (time * wanted) / calls
  }
}
