import type { Nearby } from '../engine/backend.js'
import { storeError } from '../remote/store-error.js'
import { LocalTier } from './local-tier.js'
import { Notices } from './notices.js'

/** A tier that serves at once, and drops a copy on Redis's notice of any change to one of its tokens. */
export class OrdinaryTier extends LocalTier {
  readonly nearby: Nearby = this.memory
  readonly #notices = new Notices(this.masters.connection, this.keys.tokenPrefix, this.timeout, this)

  failed(error: unknown): void {
    this.events.failed(storeError(error))
  }

  override close(): Promise<void> {
    this.#notices.close()
    return super.close()
  }

  protected isLive(): boolean {
    return this.#notices.isLive()
  }

  protected mayServe(): boolean {
    return true
  }
}
