// Versions of the cache with a step left out, which the simulation must catch. Each is the mix that shows it soonest, a
// snippet of the built code, what takes its place, and any settings of a history that make it show sooner.
import { MIXES } from './application.js'

const CALM = {
  scope: 'class',
  isInProcess: false,
  refusesInvalidations: false,
  faultRate: 0,
  slowRate: 0,
  journalDelay: 0,
  ttl: undefined,
  outerTtl: undefined,
  freezeRate: 0,
}
const SLOW = { ...CALM, slowRate: 0.2 }
const SLOW_JOURNAL = { ...CALM, journalDelay: 150 }
const FAILING = { ...CALM, refusesInvalidations: true, loadTime: 8, invalidationRate: 0.05, duration: 500 }
const IN_PROCESS = { ...CALM, isInProcess: true }
const UNDER_LEASE = {
  ttl: undefined,
  loadTime: 8,
  cutRate: 0,
  slowRate: 0,
  freezeRate: 0,
  invalidationRate: 0.3,
  isUniform: true,
  leases: [80],
  slowSteps: [],
  timeout: 1000,
}
const STEADY = { ttl: undefined, outerTtl: undefined, cutRate: 0, slowRate: 0, timeout: 1000, lossRate: 0, loadTime: 8 }

/** Makes an outer load stand on its own position for an inner result that passes a test. */
const onOuterPosition = (test) => [
  'request.outerLoads.inherit(basis,',
  `request.outerLoads.inherit(!basis || !(${test}) ? basis : { ...basis, names: [...namesOf(basis)], parts: [],
     tokens: undefined, checkedAt: undefined, position: request.outerLoads.loads[0].claim.bases[0]?.position },`,
]

/** For a fleet on a Keyv or in one process. */
export const FAULTS = {
  'reads its own tokens after the load': [
    'flat',
    'let stored = NONE',
    `const readings = await engine.store.read(claimRequest.misses.map(({ key }) => key))
     const misses = readings.map((reading) => ({ key: reading.key, reading }))
     claim.bases = (await engine.store.claim({ ...claimRequest, invalidates: undefined, misses })).bases; $&`,
    SLOW,
  ],
  'joins any load in flight': ['flat', 'this.beginsAfter(callStart)', 'true'],
  'stores under a provisional token of another load': ['flat', "token.endsWith('?')", 'false'],
  'hands nothing on from an inner call': ['nested', 'load.inherit(basis, freshness)', ''],
  'reads an inner call’s tokens again later': [
    'nested',
    'this.isStale ||= freshness.isStale;',
    '$& if (basis) return void this.standOn([...namesOf(basis)])',
  ],
  'joins a load without checking what it discovered': ['nested', 'all(bases.map(', 'all(bases.slice(0, 1).map('],
  'checks only what a load had discovered when the call came': [
    'all',
    'return part.flight.suits(part, request.start)',
    'return true',
    { ...CALM, maxWait: 500, invalidationRate: 0.3 },
  ],
  'notes the journal’s position after the method has run': [
    'late',
    'const tokens = await this.#acquire(names);',
    '({ position } = await this.now()); $&',
  ],
  'reads the journal before it confirms the late tokens': [
    'late',
    /const tokens = (await this\.#acquire\(names\));\s+(return position.*\?) tokens/,
    '$2 $1',
    { ...SLOW, invalidationRate: 0.15, lossRate: 0 },
  ],
  'settles a provisional token that the journal has not heard of': [
    'rebuilds',
    'await this.adapter.destroyJournal(this.store.keys.journal, [])',
    '',
    { ...CALM, invalidationRate: 0.05, loadTime: 40 },
  ],
  'gives the cached calls of a list’s run to its first id alone': [
    'lists',
    'others ? others[place]',
    'others && !place ? others[place]',
    IN_PROCESS,
  ],
  'lets no outer entry depend on an absent id': [
    'lists',
    'this.request.outerLoads?.inherit(loaded?.basis, loaded)',
    "if (loaded?.snapshot?.form !== 'absent') $&",
    IN_PROCESS,
  ],
  'serves and stores in a transaction': ['transactions', 'transactions.around.length > 0', 'false'],
  'sends the invalidations of a put or a savepoint before the commit': [
    'transactions',
    'postpone(this.',
    "whenToWait === 'always' && $&",
  ],
  'stores a load that made cached calls in a transaction': [
    'transactions',
    /(if \(reason\)\s+)request\.outerLoads\?\.inherit\(undefined\)/,
    '$1',
  ],
  'serves what a failed invalidation covers': ['flat', 'this.owesAny = true', '', FAILING],
  'serves what depends on a failed invalidation': [
    'hot cart',
    'fetches = invalidations.withoutOwed(fetches)',
    '',
    FAILING,
  ],
  'destroys tokens before the journal hears of it': [
    'late',
    /(if \(keys\.isOfTag\(key\)\)\s+await told;)(\s+await adapter\.destroy\(key\);)/,
    '$2 $1',
    SLOW_JOURNAL,
  ],
  'takes a lost journal for an empty one': [
    'late',
    '?.[0] === position.journal',
    '?.every((now) => !now || now === position.journal)',
    { ...CALM, lossRate: 0.2, invalidationRate: 0.3 },
  ],
  'takes a put’s invalidation for done when its provisional token is gone': [
    'hot puts',
    'return current === token',
    'return true',
    CALM,
  ],
  'trusts a store to write each token once': ['flat', 'seen, makeToken(lifetime)', '$&.slice(0, -1)', SLOW],
  'spares a put in the process that has met another write': ['puts', 'store.holds(basis) && ', '', IN_PROCESS],
  'puts late tags in the process on the latest position': [
    'late',
    'claim.standOn(late, claim)',
    'claim.standOn(late)',
    IN_PROCESS,
  ],
  'lets dependOn resolve before it has the token': ['declared', 'await asking;', ';', SLOW],
  'keeps doNotStore from the loads around': ['declared', 'each = each.outer', 'each = undefined'],
  'serves a write an entry that stands on what it names': ['updates', '!!changes && touchAny(changes, names)', 'false'],
  'serves a transaction what it has invalidated': ['cached reads', 'this.changes.add(invalidation)', ''],
}

export const FAULTS_ON_REDIS = {
  'adds nothing to the journal': ['late', "redis.call('ZADD', keys[1], unpack(items))", ''],
  'takes a lost journal for an empty one': [
    'late',
    'if not current(keys) or journal.mark ~= mark',
    '$& then return true elseif false',
    { lossRate: 0.2, ttl: undefined },
  ],
  'commits without a look at the journal': ['late', ' and (since < 0 or lacks(keys, mark, name, since))', ''],
  'commits without a look at the tokens': ['flat', " and (id == '' or id == found[index])", ''],
  'lets a put replace a token that is not its own': ['puts', 'if id and idOf(key) == id then', 'if id then'],
  'leaves another’s token where a put has lost its own': ['puts', /redis\.call\('DEL', key\)/, 'if not id then $& end'],
  'shares a read that has been sent': [
    'flat',
    /(this\.#unsentReads = undefined);(\s+this\.#inFlight)/,
    'batch.done.then(() => { $1 });$2',
  ],
  'keeps local copies without their dependencies': [
    'hot cart',
    'const part of each.parts',
    'const part of []',
    { ...STEADY, isUniform: false, slowSteps: [] },
  ],
}

export const FAULTS_WITH_SLOTS = {
  'tells the journal only after it destroys a token': [
    'late',
    'await this.#stage(tokenKeys, tell)',
    'tokenKeys',
    { ...STEADY, loadTime: 40, slowSteps: ['tell'] },
  ],
  'tells the journal only before it destroys a token': [
    'flat',
    'await this.#stage(ended, tell)',
    'ended',
    { ...STEADY, slowSteps: ['finish'], duration: 200 },
  ],
  'asks the journal before it has the tokens': [
    'late',
    /(const found = await link\.askForTokens[\s\S]*?)(await link\.journalLacks\(stands, journalLife\))/,
    'const lacks = $2; $1lacks',
    { ...STEADY, slowSteps: ['token'] },
  ],
  'drops the token of an inner hit': [
    'hot cart',
    ...onOuterPosition("!('lifetime' in found)"),
    { ...STEADY, slowSteps: ['finish', 'tell'], invalidationRate: 0.15 },
  ],
}

export const FAULTS_OF_STRICT_TIERS = {
  'serves a copy before the journal has answered': [
    'flat',
    'const news = await this.#journal.catchUp()',
    "this.#journal.catchUp(); const news = 'caught up'",
  ],
  'drops nothing that the journal names': ['flat', 'count > journal.position.count', 'false'],
  'keeps its copies when the journal is lost': [
    'flat',
    'position?.journal !== this.position.journal || position.count < this.#forgottenUpTo',
    '!position',
    { ttl: undefined, lossRate: 0.2 },
  ],
  'leaves a put out of the journal': ['puts', 'replies[1] = tell(', 'replies[1] = next(held) and 0 or tell('],
}

export const FAULTS_OF_LEASES = {
  'counts a lease from the reply': [
    'hot',
    'this.#leaseEnd = end',
    'this.#leaseEnd = { at: performance.now() + this.lease, byDate: Date.now() + this.lease }',
    { ...UNDER_LEASE, leases: [20], slowRate: 0.15 },
  ],
  'judges a lease by the monotonic clock alone': [
    'flat',
    ' && Date.now() < this.#leaseEnd.byDate',
    '',
    { ...UNDER_LEASE, leases: [20], freezeRate: 0.15 },
  ],
  'does not wait for a lease': ['flat', 'await this.#leases.outwait(destroyed.lease)', ''],
  'waits only for a lease of its own': [
    'flat',
    'Math.max(this.own, this.#seen)',
    'this.own',
    { ...UNDER_LEASE, isUniform: false },
  ],
  'waits only for a lease that is on record': [
    'flat',
    'Math.max(this.own, this.#seen)',
    'recorded',
    { ...UNDER_LEASE, lossRate: 0.2 },
  ],
  'lets a shorter lease replace the record of a longer': [
    'flat',
    'if own > longest or',
    'if own ~= longest or',
    { ...UNDER_LEASE, leases: [5, 80] },
  ],
  'keeps a load’s result as a copy, whatever it has heard meanwhile': [
    'flat',
    'this.#keep(write, write.alias)',
    '{ for (const part of partsOf(write.basis)) part.position = this.#memory.journal.position; $& }',
    { ...UNDER_LEASE, leases: [5], loadTime: 40 },
  ],
  'stands on its own position for a load that it joined': [
    { ...MIXES['hot cart'], methods: ['item', 'cart'] },
    ...onOuterPosition("'lifetime' in found"),
    {
      ...UNDER_LEASE,
      outerTtl: undefined,
      invalidationRate: 0.15,
      latency: 0.5,
      loadTime: 40,
      maxWait: 500,
      duration: 200,
    },
  ],
  'stands on its own position for a local copy': [
    'hot cart',
    ...onOuterPosition("'keptUntil' in found"),
    { ...UNDER_LEASE, outerTtl: undefined, invalidationRate: 0.15, latency: 0.5 },
  ],
}
