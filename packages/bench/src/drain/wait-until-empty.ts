import { setTimeout } from 'node:timers/promises'
import type { RedisServer } from '../run/servers.js'

export interface Drain {
  readonly atStart: number
  readonly left: number
  readonly seconds: number
}

/**
 * Watches Redis until it is empty, holds only keys that never expire, or has had `patience` milliseconds. It reads
 * counters alone: a SCAN would itself delete the expired keys that it passes.
 */
export async function waitUntilEmpty(
  redis: RedisServer,
  patience: number,
  onCount: (keys: number) => void,
): Promise<Drain> {
  const start = performance.now()
  let atStart: number | undefined
  for (;;) {
    const [, keys = '0', expiring = '0'] = /keys=(\d+),expires=(\d+)/.exec(await redis.cli('INFO', 'keyspace')) ?? []
    const left = Number(keys)
    const waited = performance.now() - start
    atStart ??= left
    if (expiring === '0' || waited > patience) return { atStart, left, seconds: Math.round(waited / 1000) }
    onCount(left)
    await setTimeout(1000)
  }
}
