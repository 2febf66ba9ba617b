// Versions of the cache with a step left out, which the simulation must catch. Each is the mix that shows it soonest, a
// snippet of the built code, what takes its place, and any settings of a history that make it show sooner.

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
/** A place in a load, once its method has run. */
const AFTER_METHOD = 'const discoveries = new Discoveries('

/** For a fleet on a Keyv or in one process. */
export const FAULTS = {
  'reads its own tokens after the load': [
    'flat',
    AFTER_METHOD,
    `const again = await engine.backend.claim({ ...this.#claimRequest, invalidates: undefined }, await engine.backend.read(keys))
     claim.tokens = again.tokens; $&`,
    SLOW,
  ],
  'joins any load in flight': ['flat', 'sameTokens(this.tokens, tokensSeen)', 'true'],
  'stores under a provisional token of another load': ['flat', "token.endsWith('?')", 'false'],
  'hands nothing on from an inner call': ['nested', 'load.inherit(basis, freshness)', ''],
  'reads an inner call’s tokens again later': [
    'nested',
    AFTER_METHOD,
    `const names = [...dependencies.tokens.names()]
     if (names.length) dependencies.tokens = new dependencies.tokens.constructor(names, await claim.obtain(names)); $&`,
  ],
  'joins a load without checking what it discovered': ['nested', 'if (!tokens.size)', 'if (true)'],
  'checks only what a load had discovered when the call came': [
    'all',
    ' && flight.discoveriesSuit(call.start)',
    '',
    { ...CALM, maxWait: 500, invalidationRate: 0.3 },
  ],
  'notes the journal’s position after the method has run': [
    'late',
    'const tokens = await this.acquire(names);',
    '[this.#journal] = await this.acquire([JOURNAL]); $&',
  ],
  'reads the journal before it confirms the late tokens': [
    'late',
    /const tokens = (await this\.acquire\(names\));\s+(return this\.#journal.*\?) tokens/,
    '$2 $1',
  ],
  'settles a provisional token that the journal has not heard of': [
    'rebuilds',
    'await this.store.destroyJournal(this.keys.journal, [])',
    '',
    { ...CALM, invalidationRate: 0.05, loadTime: 40 },
  ],
  'gives the cached calls of a list’s run to its first id alone': [
    'lists',
    'return { key, tokens, discovered }',
    'return { key, tokens, discovered: place ? new discovered.constructor() : discovered }',
    IN_PROCESS,
  ],
  'lets no outer entry depend on an absent id': [
    'lists',
    'this.#request.outerLoads?.inherit(part.basis, part)',
    "if (value?.snapshot?.form !== 'absent') $&",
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
  'serves what a failed invalidation covers': [
    'flat',
    'this.#owed.size > 0 && tokensOfKey',
    'false && tokensOfKey',
    FAILING,
  ],
  'serves what depends on a failed invalidation': [
    'hot cart',
    'this.#fetchToken(tokenKey, all)',
    'all[all.push(this.access.fetches.of(tokenKey)) - 1]',
    FAILING,
  ],
  'destroys tokens before the journal hears of it': [
    'late',
    /(if \(keys\.isOfTag\(key\)\)\s+await told;)(\s+await store\.destroy\(key\);)/,
    '$2 $1',
    SLOW_JOURNAL,
  ],
  'takes a lost journal for an empty one': [
    'late',
    '?.[0] === this.#journal',
    '?.every((now) => !now || now === this.#journal)',
    { ...CALM, lossRate: 0.2, invalidationRate: 0.3 },
  ],
  'takes a put’s invalidation for done when its provisional token is gone': [
    'hot puts',
    'return current === token',
    'return true',
    CALM,
  ],
  'trusts a store to write each token once': [
    'flat',
    'seen, makeToken(lifetime, true)',
    'seen, makeToken(lifetime, false)',
    SLOW,
  ],
  'lets a put in the process replace a token that is not its own': [
    'puts',
    'valid && !!request',
    '!!request',
    IN_PROCESS,
  ],
  'keeps no journal in the process': ['late', 'this.journal.add(name)', ''],

  'lets dependOn resolve before it has the token': [
    'declared',
    'await dependencies.obtain(names)',
    'dependencies.obtain(names)',
    SLOW,
  ],
  'keeps doNotStore from the loads around': ['declared', 'each = each.outer', 'each = undefined'],
  'serves a write an entry that stands on what it names': ['updates', '!!changes && touchAny(changes, names)', 'false'],
  'serves a transaction what it has invalidated': ['cached reads', 'this.changes.add(invalidation)', ''],
}

export const FAULTS_ON_REDIS = {
  'adds nothing to the journal': ['late', 'if memo.hasNoJournal then return end', 'do return end'],
  'takes a lost journal for an empty one': [
    'late',
    'return memo[position] and not',
    'return not memo[position] and 1 or not',
  ],
  'finds no token in the journal': ['late', 'for index = 2, #items do', 'for index = 2, 0 do'],
  'lets a put replace a token that is not its own': ['puts', ' == id and not redis.pcall', ' ~= 0 and not redis.pcall'],
  'leaves another’s token where a put has lost its own': [
    'puts',
    /(then return 1 end\s+)redis\.call\('DEL', key\)/,
    '$1',
  ],
  'shares a read that has been sent': [
    'flat',
    'fetch?.hasLeft === false',
    '!!fetch && !fetch.isAnswered && !fetch.failure',
  ],
  'keeps local copies without their dependencies': [
    'hot cart',
    'namesOf(basis).map(',
    'namesOf(basis).slice(0, basis.tokens.length).map(',
    {
      isUniform: false,
      ttl: undefined,
      outerTtl: undefined,
      loadTime: 8,
      cutRate: 0,
      slowRate: 0,
      slowSteps: [],
      timeout: 1000,
    },
  ],
}

export const FAULTS_WITH_SLOTS = {
  'destroys a tag’s token before the journal hears of it': [
    'late',
    'keys.isOfTag(key) ? [this.#tell(key)] : []',
    '[]',
    { ttl: undefined, cutRate: 0, slowRate: 0, slowSteps: ['tell'], timeout: 1000 },
  ],
  'asks the journal before it has the late tokens': [
    'late',
    /if \(masters\.hasSlots\)\s+await answered\(asked\)/,
    '',
    { ttl: undefined, cutRate: 0, slowSteps: ['token'], timeout: 1000 },
  ],
  'tells the journal of a tag only before it destroys the token': [
    'flat',
    '(ended, (key) => [this.#tell(key)]',
    '(ended, (key) => keys.isOfTag(key) ? [] : [this.#tell(key)]',
    { ttl: undefined, cutRate: 0, slowRate: 0.05, slowSteps: ['delete'], timeout: 1000, loadTime: 8, duration: 200 },
  ],
}

export const FAULTS_OF_STRICT_TIERS = {
  'serves a copy before the journal has answered': [
    'flat',
    'const news = await this.#journal.catchUp()',
    "this.#journal.catchUp(); const news = 'caught up'",
  ],
  'drops nothing that the journal names': ['flat', 'this.tier.changed(fields[3])', ''],
  'keeps its copies when the journal is lost': ['flat', 'this.tier.lost()', ''],
  'leaves a put out of the journal': [
    'puts',
    '[this.#tell(key), this.#end(key)]',
    '$&.slice(this.ofLoad?.replacements.has(key) ? 1 : 0)',
  ],
}

export const FAULTS_OF_LEASES = {
  'counts a lease from the reply': [
    'hot',
    /= sentAt \+ this\.lease;(\s+.*) sentAtByDate/,
    '= performance.now() + this.lease;$1 Date.now()',
    { ...UNDER_LEASE, leases: [20], slowRate: 0.15 },
  ],
  'judges a lease by the monotonic clock alone': [
    'flat',
    ' && Date.now() < this.#leaseEndByDate',
    '',
    { ...UNDER_LEASE, leases: [20], freezeRate: 0.15 },
  ],
  'does not wait for a lease': ['flat', 'await leasesOver', ''],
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
    'elseif own > longest or',
    'elseif own ~= longest or',
    { ...UNDER_LEASE, leases: [5, 80] },
  ],
  'keeps a load’s result as a copy, whatever it has heard meanwhile': [
    'flat',
    'tokenKeys.some((key) => heard.mayHave(key, since))',
    'false',
    { ...UNDER_LEASE, leases: [5], loadTime: 40 },
  ],
  'takes tokens beside the method without asking the journal': [
    'hot',
    'this.acquireSincePosition(lacking)',
    'this.acquire(lacking.map(({ name }) => name))',
    { ...UNDER_LEASE, slowSteps: ['token'], latency: 0.5, lossRate: 0.2, duration: 500 },
  ],
}

export const FAULTS_OF_LEASES_WITH_SLOTS = {
  'starts the method before it has its tokens': [
    'hot',
    ' || request.invalidates || this.masters.hasSlots',
    ' || request.invalidates',
    { ...UNDER_LEASE, slowSteps: ['token', 'tell'], latency: 0.5, duration: 500, invalidationRate: 0.15 },
  ],
}
