// Versions of the cache with a step left out, which the simulation must catch. Each is the mix that shows it soonest, a
// snippet of the built code, what takes its place, and the store's flaws if it would otherwise take long to show.

const SLOW = { faultRate: 0, slowRate: 0.2 }
const SLOW_JOURNAL = { faultRate: 0, slowRate: 0, journalDelay: 150 }
const FAILING = { faultRate: 0.03, slowRate: 0 }

/** For a fleet on a Keyv or in one process. */
export const FAULTS = {
  'reads its own tokens after the load': [
    'flat',
    'policy.soFar.longestLoad =',
    `const again = await this.backend.claim(call.key, await this.backend.read(call.key), { ...request, invalidates: new Set() })
     load.basis &&= again.lease && { ...load.basis, tokens: again.tokens }
     $&`,
  ],
  'joins any load in flight': ['flat', 'sameTokens(this.#tokens, tokensSeen)', 'true'],
  'stores under a provisional token of another load': ['flat', "token.endsWith('?')", 'false'],
  'hands nothing on from an inner call': ['nested', /load\.add\(.*/g, ';'],
  'reads an inner call’s tokens again later': [
    'nested',
    'this.basis = dependencies.basisWith(claim.lease?.tokens)',
    `{ $&; const discovered = await claim.lease?.obtain([...dependencies.tokens.keys()])
       this.basis &&= discovered && { ...this.basis, discovered } }`,
  ],
  'joins a load without checking what it discovered': ['nested', '!tokens.size', 'true'],
  'checks only what a load had discovered when the call came': [
    'all',
    ' || !(await flight.discoveriesSuit(start))',
    '',
  ],
  'notes the journal’s position after the method has run': [
    'late',
    'await (asked ?? this.notePosition())',
    'async (names) => (await this.notePosition())?.(names)',
  ],
  'reads the journal before it confirms the late tokens': [
    'late',
    /(this\.dependencies\.add\(await lease\.obtain.*)\n(.*\n.*)/,
    '$2\n$1',
  ],
  'settles a provisional token that the journal has not heard of': ['rebuilds', /await store\.destroy\(\[\].*/, ''],
  'gives the cached calls of a list’s run to its first id alone': ['lists', 'if (heir)', 'if (heir && !heirs.length)'],
  'lets no outer entry depend on an absent id': [
    'lists',
    "call.callerLeft !== 'served'",
    "$& && outcome.snapshot?.form !== 'absent'",
  ],
  'serves and stores in a transaction': ['transactions', 'open.size > 0', 'false'],
  'sends the invalidations of a put or a savepoint before the commit': [
    'transactions',
    'postpone(this.',
    "whenToWait === 'always' && $&",
  ],
  'stores a load that made cached calls in a transaction': [
    'transactions',
    /(if \(plan\.key\)\s+)outerLoads\?\.inherit\(undefined\)/,
    '$1;',
  ],
  'serves what a failed invalidation covers': ['flat', 'this.#owed.size > 0', 'false'],
  'serves what depends on a failed invalidation': ['nested', 'this.invalidations.owes(name)', 'false', FAILING],
  'destroys tokens before the journal hears of it': [
    'late',
    /(if \(news\.tags\.length\) {[\s\S]*?)(await Promise\.all\(keys.*)/,
    '$2\n$1',
    SLOW_JOURNAL,
  ],
  'takes a lost journal for an empty one': ['late', '?.[0] === token', '?.every((now) => !now || now === token)'],
  'takes a put’s invalidation for done when its provisional token is gone': ['puts', 'current === token ?', 'true ?'],
  'trusts a store to write each token once': ['flat', 'repeatsWrites = true', 'repeatsWrites = false', SLOW],
  'lets a put in the process replace a token that is not its own': ['puts', ' || !token?.valid', ''],
  'keeps no journal in the process': ['late', 'this.journal.add(name)', ''],
}

export const FAULTS_ON_REDIS = {
  'adds nothing to the journal': ['late', 'for index = 2, #ARGV do', 'for index = 2, 0 do'],
  'takes a lost journal for an empty one': [
    'late',
    /(position\.mark\)\s+return) undefined/,
    '$1 { tokenKeys: [], end: position }',
  ],
  'lets a put replace a token that is not its own': ['puts', 'if id ~= ARGV[1] then return false end', ''],
  'keeps local copies without their dependencies': ['nested', 'lease.obtain(names)', ''],
}

export const FAULTS_OF_STRICT_TIERS = {
  'serves a copy before the journal has answered': ['flat', 'if (!feed.catchUp)', 'if (feed.catchUp)'],
  'drops nothing that the journal names': ['flat', 'this.listener.changed(key)', ''],
  'keeps its copies when the journal is lost': ['flat', /(#askAt = 0;\s+)this\.listener\.lost\(\)/, '$1'],
  'leaves a put out of the journal': ['puts', 'if KEYS[2] then', 'if false then'],
}
