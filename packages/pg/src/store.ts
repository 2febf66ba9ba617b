import { randomUUID } from 'node:crypto'
import type { Cache, Integration } from '@wrap/cache'
import { WrapError } from '@wrap/core'

/** Losing a record costs hits and is never wrong, so none needs to last for ever. */
const LIFETIME = '7d'
const REVISION = 'pg:revision'

/** The cache's store, as trackers use it: to invalidate, and to share what they know. */
export class Store {
  /** Whether the last thing that was asked of it failed. */
  isFailing = false

  constructor(
    private readonly cache: Cache,
    private readonly records: Integration,
  ) {}

  async invalidate(tags: readonly string[]): Promise<void> {
    if (tags.length) await this.#ask(this.cache.invalidateTag(tags))
  }

  read(names: readonly string[]): Promise<readonly (string | undefined)[]> {
    return this.#ask(this.records.read(names))
  }

  write(name: string, text: string, lifetime: number | typeof LIFETIME = LIFETIME): Promise<void> {
    return this.#ask(this.records.write(name, text, lifetime))
  }

  /** A catalog that was read after the store gave a revision is good for as long as the store gives the same. */
  async revision(): Promise<string> {
    return (await this.#ask(this.records.readCopy(REVISION))) ?? this.#replaceRevision()
  }

  /** Makes every process read its catalogs again. */
  async revise(): Promise<void> {
    await this.#replaceRevision()
    await this.invalidate([REVISION])
  }

  /** It is random, so that no overlapping write can bring an old one back. */
  async #replaceRevision(): Promise<string> {
    const revision = randomUUID()
    await this.write(REVISION, revision)
    return revision
  }

  async #ask<Answer>(request: Promise<Answer>): Promise<Answer> {
    try {
      const answer = await request
      this.isFailing = false
      return answer
    } catch (error) {
      this.isFailing = true
      const { code, message } = error as WrapError
      if (code === 'INVALIDATION_FAILED') throw error
      throw new WrapError('INVALIDATION_FAILED', `the tracker cannot use the cache's store: ${message}`, {
        cause: error,
      })
    }
  }
}
