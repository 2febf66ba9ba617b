import { WrapError } from '@wrap/core'
import type { Backend, Claim, Lease, Needs, Patience, Reading } from '../engine/backend.js'
import type { Events } from '../engine/events.js'
import { nextMoment } from '../engine/flight.js'
import { type Key, slotOf, tokensOfKey } from '../keys/key.js'
import type { Classes } from '../values/classes.js'
import { BatchReader } from './batch-reader.js'
import { type Budget, Guard } from './guard.js'
import { Invalidations } from './invalidations.js'
import { Lock } from './lock.js'
import { headerOf, readRecord, wasCutShort, writeRecord } from './record.js'
import type { Store } from './store.js'
import { fit, type StoreKeys } from './store-keys.js'
import { firstExpiry, idsOf, isToken, storeTtl } from './token.js'
import { type Seen, TokenMaker } from './token-maker.js'

interface SharedReading extends Reading {
  readonly record?: unknown
  readonly moment: number
  /** When the read began, by `performance.now()`. */
  readonly since: number
}

const LONGEST_POLL = 100

/** Keeps entries and their tokens in a store that processes share. */
export class SharedBackend implements Backend {
  readonly #guard: Guard
  readonly #reader: BatchReader
  readonly #tokens: TokenMaker
  readonly #invalidations: Invalidations
  #closing: Promise<void> | undefined

  constructor(
    private readonly store: Store,
    private readonly keys: StoreKeys,
    private readonly classes: Classes,
    private readonly events: Events,
    timeout: number,
  ) {
    this.#guard = new Guard(store, timeout, keys.probe, (error) => events.failed(error))
    this.#reader = new BatchReader(store, this.#guard, keys)
    this.#tokens = new TokenMaker(store, keys)
    this.#invalidations = new Invalidations(store, this.#guard, keys)
  }

  /** Reads the entry and its tokens in one round trip. */
  async read(key: Key): Promise<SharedReading> {
    const moment = nextMoment()
    const since = performance.now()
    if (this.#invalidations.covers(key)) return { moment, since }

    const slot = fit(slotOf(key))
    const { batch } = this.#reader
    const places = batch.add(key, slot)
    const values = await batch.values
    if (!values) return { moment, since }

    const record = values[places.shift() as number]
    const tokens = places.map((place) => values[place])
    const entry = readRecord(record, headerOf(idsOf(tokens), slot), this.classes)
    return { entry, exclusive: true, tokens, record, moment, since }
  }

  async claim(key: Key, first: Reading, needs: Needs): Promise<Claim> {
    const { locks } = this.store
    let reading = first as SharedReading
    const budget: Budget = { left: this.#guard.timeout - (performance.now() - reading.since) }
    const claimNow = async (lock?: Lock): Promise<Claim> => {
      const tokens = await this.#provideTokens(key, reading, needs, budget)
      if (!tokens) lock?.release()
      return { tokens, budget, lease: tokens && this.#lease(key, tokens, needs, budget, lock) }
    }
    if (!locks || !needs.maxWait) return claimNow()

    const deadline = performance.now() + needs.wait
    // A load that invalidates its own tokens replaces them first, which must wait until it has the lock.
    const replacesTokens = tokensOfKey(key).some((name) => needs.invalidates.includes(name))
    for (let poll = 5; ; poll = Math.min(poll * 2, LONGEST_POLL)) {
      const tokens = replacesTokens ? reading.tokens && [] : await this.#provideTokens(key, reading, needs, budget)
      const lock = tokens && new Lock(locks, this.keys.lock(fit(slotOf(key)), idsOf(tokens)), needs.maxWait)
      const acquired = lock && (await this.#guard.attempt(this.#guard.writes, budget, () => lock.acquire()))
      if (!lock || acquired === undefined) return { budget }
      if (!acquired && needs.wait) await sleep(Math.min(poll, deadline - performance.now()))

      // Also with the lock: its last holder may have stored the entry since the first read.
      reading = await this.read(key)
      // Waiting for another process is not the store's doing, so each round has the whole timeout.
      budget.left = (acquired ? budget.left : this.#guard.timeout) - (performance.now() - reading.since)
      if (reading.entry && Date.now() < reading.entry.freshUntil) {
        if (acquired) lock.release()
        return { entry: reading.entry, tokens: reading.tokens }
      }
      if (acquired) {
        lock.keep()
        return claimNow(lock)
      }
      if (performance.now() >= deadline) return needs.isAwaited ? claimNow() : { contested: true }
    }
  }

  invalidate(names: readonly string[], patience: Patience): Promise<void> {
    return this.#invalidations.invalidate(names, patience)
  }

  close(): Promise<void> {
    this.#guard.close()
    this.#closing ??= this.#invalidations
      .close()
      .catch((error: WrapError) => this.events.failed(error))
      .then(() => this.store.close?.())
    return this.#closing
  }

  async #provideTokens(
    key: Key,
    { tokens: values, moment, entry, record }: SharedReading,
    needs: Needs,
    budget: Budget,
  ): Promise<string[] | undefined> {
    if (!values) return undefined
    const names = tokensOfKey(key)
    const seen: Seen = { values, moment, inUse: !!entry && needs.servesStale, wasCutShort: wasCutShort(record) }
    if (this.#tokens.suffice(names, seen, needs)) return values as string[]

    const tokens = await this.#guard.attempt(this.#guard.writes, budget, () => this.#tokens.provide(names, seen, needs))
    if (!tokens) this.#tokens.abandon(names)
    return tokens?.every(isToken) ? tokens : undefined
  }

  /** A value that the store's serializer chokes on says nothing of the store's health. */
  readonly #blameValue = (error: unknown): void => {
    if (!(error instanceof TypeError || error instanceof RangeError)) throw error
    const message = `the store cannot hold a result (${error.message.split('\n')[0]}). Leave serialize on.`
    this.events.failed(new WrapError('UNSTORABLE_VALUE', message))
  }

  #lease(key: Key, tokens: readonly string[], needs: Needs, budget: Budget, lock?: Lock): Lease {
    const guard = this.#guard
    return {
      invalidateOthers: async (invalidated) => {
        const names = tokensOfKey(key)
        const own = invalidated.filter((name) => names.includes(name))
        if (!own.length) return invalidated
        const settle = (name: string): Promise<boolean> =>
          this.#tokens.settle(name, tokens[names.indexOf(name)] as string, needs)
        const settled = await guard.attempt(guard.writes, budget, () => Promise.all(own.map(settle)))
        return invalidated.filter((name) => !settled?.[own.indexOf(name)])
      },
      write: async (entry, lifetime) => {
        const slot = fit(slotOf(key))
        const expiry = firstExpiry(tokens)
        const record = writeRecord(
          headerOf(idsOf(tokens), slot),
          entry,
          expiry < Date.now() + lifetime ? expiry : undefined,
        )
        const set = (): Promise<void> => this.store.set(this.keys.entry(slot), record, storeTtl(lifetime))
        await guard.attempt(
          guard.writes,
          budget,
          entry.snapshot.form === 'raw' ? () => set().catch(this.#blameValue) : set,
        )
      },
      release: () => lock?.release(),
    }
  }
}

function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, Math.max(0, milliseconds)))
}
