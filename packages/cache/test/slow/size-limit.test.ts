import { createCache } from '@wrap/cache'
import Keyv from 'keyv'
import { describe, expect, test } from 'vitest'
import { collectWarnings, wrapError } from '../../../core/test/support/warnings.js'
import { cachedMethod, range } from '../support/subject.js'

const row = (id) => ({ id, name: `user ${id}`, isActive: true, score: id % 100, team: null, roles: [1, 2] })

describe('the limit of about 32 MB is on a result’s JSON:', () => {
  const warnings = collectWarnings()
  async function runsOfTwoCalls(result, store) {
    const get = cachedMethod({ cache: createCache({ store, timeout: '20s' }), key: 'k' }, () => result)
    for (const _ of [1, 2]) await get()
    return get.runs
  }

  test.each([
    ['23 MB of rows', () => range(270_000).map(row)],
    ['10 MB of small numbers', () => Array(5_000_000).fill(7)],
    ['30 MB of text', () => 'x'.repeat(30_000_000)],
  ])('%s are stored', async (_, make) => {
    expect([await runsOfTwoCalls(make()), warnings]).toEqual([1, []])
  })

  test.each([
    ['31 million control characters', () => '\x01'.repeat(31_000_000)],
    ['7 million lone surrogates', () => '\ud800'.repeat(7_000_000)],
    ['20 million quotes', () => '"'.repeat(20_000_000)],
    ['7 million control characters in a property’s name', () => ({ ['\x01'.repeat(7_000_000)]: 1 })],
    ['30 million bytes, which take 40 MB in base 64,', () => Buffer.alloc(30_000_000)],
    ['2 million long numbers', () => Array(2_000_000).fill(Math.PI / 1e7)],
  ])('%s are refused', async (_, make) => {
    expect([await runsOfTwoCalls(make(), new Keyv()), warnings]).toEqual([2, [wrapError('TOO_LARGE', '32 MB')]])
  })
})
