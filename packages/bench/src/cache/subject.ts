import { deepStrictEqual } from 'node:assert'
import type { Service } from '../peers/peer.js'
import { checkCalls } from '../worker/check.js'
import { importCopy, MEASURED } from '../worker/copies.js'
import { describeMethod, invalidate, type Library, type RowMethod, type Tagging } from './library.js'
import { type Row, rowFor } from './rows.js'

/** What a method caches. */
export interface Entries extends Tagging {
  readonly keys: number
  readonly size: number
}

/** Enough to fill a cache quickly, and too few to make a call wait for its timeout. */
const FILLERS = 20

export const MEASURED_NAME = 'user'

export function importLibrary(module: string, copy: number): Promise<Library> {
  return importCopy(`../${module}.js`, import.meta.url, copy)
}

/** One cached method, with checked ways to call it. */
export class Subject {
  readonly #method: RowMethod
  readonly #service: Service<Row>
  #runs = 0

  static async create(module: string, cache: unknown, entries: Entries, copy = MEASURED): Promise<Subject> {
    const { callMany } = await importCopy<typeof import('./caller.js')>('./caller.js', import.meta.url, copy)
    return new Subject(await importLibrary(module, copy), cache, entries, copy, callMany)
  }

  private constructor(
    library: Library,
    cache: unknown,
    readonly entries: Entries,
    private readonly copy: number,
    private readonly callMany: typeof import('./caller.js').callMany,
  ) {
    this.#method = describeMethod(copy === MEASURED ? MEASURED_NAME : `other${copy}x`, entries, async (id) => {
      this.#runs++
      return this.#rowFor(id)
    })
    this.#service = library.define(cache, this.#method)
  }

  invalidate(id: number): Promise<unknown> {
    return invalidate(this.#service, this.#method, id)
  }

  /** Resolves with the milliseconds that the calls took. */
  async call(nextId: () => number, calls: number, callers: number, missRate: 0 | 1): Promise<number> {
    this.#runs = 0
    const start = performance.now()
    const wrong = await this.callMany(this.#service, nextId, calls, callers)
    const time = performance.now() - start
    checkCalls({ calls, wrong, runs: this.#runs }, missRate)
    return time
  }

  /** Calls for the first so many ids, which must all miss. */
  async fill(count = this.entries.keys): Promise<void> {
    let id = 0
    await this.call(() => id++, count, FILLERS, 1)
  }

  /** Calls for every id, which must all hit. */
  async readAll(): Promise<void> {
    let id = 0
    await this.call(() => id++, this.entries.keys, FILLERS, 0)
  }

  /** Throws unless hits are whole rows, and private copies just when the library is said to give them, if that matters. */
  async verify(privateCopies: boolean | undefined): Promise<void> {
    for (let id = 0; id < 10; id++) {
      const row = await this.#service.get(id)
      deepStrictEqual(row, this.#rowFor(id))
      if (privateCopies !== undefined && (row !== (await this.#service.get(id))) !== privateCopies) {
        throw new Error(privateCopies ? 'two callers got the same object' : 'it is wrongly said to lack private copies')
      }
    }
  }

  /** The other methods of a real program do not all return one shape. */
  #rowFor(id: number): Row {
    const row = rowFor(id, this.entries.size)
    return this.copy === MEASURED ? row : { [`field${this.copy}`]: id, ...row }
  }
}
