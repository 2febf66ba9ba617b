import type { WrapError } from '@wrap/core'
import { type Invalidation, tokensOfInvalidation } from '../keys/key.js'
import type { Backend, Claim } from './backend.js'
import type { Events } from './events.js'

/** Carries out invalidations, and reports how they went. */
export class Invalidator {
  constructor(
    private readonly backend: Backend,
    private readonly events: Events,
  ) {}

  /** For a caller who asked for it, and hears of a failure by the rejection. */
  async now(invalidation: Invalidation): Promise<void> {
    await this.backend.invalidate(tokensOfInvalidation(invalidation), 'always')
    this.events.invalidated(invalidation)
  }

  /**
   * Runs a method, and invalidates once it has settled: one that throws may have half written. The method's outcome
   * stands even if the invalidation fails.
   *
   * @param claim That of the method's own entry, which the invalidation is to spare.
   */
  async after<Result>(
    run: () => Promise<Result>,
    invalidation: Invalidation | undefined,
    source: { readonly label: string },
    { lease, exhausted }: Claim = {},
  ): Promise<Result> {
    if (!invalidation) return run()
    try {
      return await run()
    } finally {
      try {
        const names = tokensOfInvalidation(invalidation)
        await this.backend.invalidate(
          lease ? await lease.invalidateOthers(names) : names,
          exhausted ? 'never' : 'unless failing',
        )
        this.events.invalidated(invalidation)
      } catch (error) {
        this.events.failed(error as WrapError, source)
      }
    }
  }
}
