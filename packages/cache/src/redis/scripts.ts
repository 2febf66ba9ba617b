import { Job } from '../remote/batcher.js'

// All that the cache does on Redis besides reading is here. Each step is a Lua function of one key and two arguments.
// The steps of a tick go out in order, in one script, which holds only the functions that they use.
//
// Streams are used through `pcall`. A server may refuse them because it is full, old or under a narrow ACL, and a Keyv
// that shares the server keeps a plain token under the journal's key.

/** How many invalidations the journal keeps, at least. */
const JOURNAL_LENGTH = 10_000
/** How long the record of a lease lasts. Its holders renew it at half of that, and a shorter lease takes over at a quarter. */
const LEASE_RECORD_LIFE = 10_000

const ID_OF = `type(held) == 'string' and string.match(held, '^{"value":"(%x+)%.')`
const SET = `if ttl == '' then redis.call('SET', key, value) else redis.call('SET', key, value, 'PX', ttl) end`

const TOKEN = `
  local written = redis.pcall('SET', key, value, 'NX', 'PX', ttl)
  if written and written.ok then return 1 end
  local held = redis.pcall('GET', key)
  if ${ID_OF} then return held end
  redis.call('SET', key, value, 'PX', ttl) return 1`

const POSITION = `
  local last = redis.pcall('XREVRANGE', key, '+', '-', 'COUNT', 1)
  if not last.err and not redis.pcall('XRANGE', key, '-', '+', 'COUNT', 1).err then
    local id, mark = nil, string.match(value, '"(%x+)%.')
    if last[1] then id, mark = last[1][1], last[1][2][2] else id = redis.pcall('XADD', key, '*', 'mark', mark) end
    if type(id) == 'string' then
      if not last[1] or type(redis.pcall('PEXPIRE', key, ttl, 'GT')) == 'table' then redis.call('PEXPIRE', key, ttl) end
      return id .. ' ' .. mark
    end
  end`

/** By name: the parameters after `key`, and the body. `memo` lasts for one script. A step that gives nothing gives 0. */
const STEPS = {
  // A claim: its tokens, its lock, a second look at the entry, and the journal's position.

  /** Gives the token that is there, or else writes this one and gives 1. It is never sent twice. */
  token: ['value, ttl', TOKEN],
  /** Deletes a token, if it is the one with this id. */
  drop: ['id', `local held = redis.pcall('GET', key) if (${ID_OF}) == id then redis.call('DEL', key) end`],
  /** Rewrites a token's record, if it is unchanged. */
  amend: ['old, value', `if redis.call('GET', key) == old then redis.call('SET', key, value, 'KEEPTTL') end`],
  /** Takes a free lock and gives 1, or else gives its holder. */
  lock: ['holder, ttl', `return redis.call('SET', key, holder, 'NX', 'PX', ttl) and 1 or redis.call('GET', key)`],
  get: ['', `local held = redis.pcall('GET', key) return type(held) == 'string' and held`],
  /**
   * Gives the id and the mark of the journal's last item, and keeps the journal for at least `ttl`. A new one is marked
   * with the id of the token in `value`, since a journal that is lost and made again may repeat an item's id.
   */
  position: ['value, ttl', POSITION],
  /** Where streams are refused, the journal is a token, which says only that something was invalidated. */
  positionOrToken: ['value, ttl', POSITION + TOKEN],

  // After the method: `token` for each name that it discovered, then this, and then the commit.

  /** Gives 1 if the journal has certainly not named a token since a position. The position's own item proves that none was lost. */
  isUnnamed: [
    'position, token',
    `
  if memo[position] == nil then
    local id, mark = string.match(position, '^(%d+%-%d+) (.+)')
    local items = id and redis.pcall('XRANGE', key, id, '+') or {}
    local isWhole = items[1] and items[1][1] == id and items[1][2][2] == mark
    memo[position] = (isWhole or not id and redis.pcall('GET', key) == position) and {}
    if isWhole then for index = 2, #items do memo[position][items[index][2][4]] = true end end
  end
  return memo[position] and not memo[position][token] and 1`,
  ],
  set: ['value, ttl', SET],
  /** Gives `ttl` to a key that has less than `least` left. Others stay untouched. */
  lengthen: [
    'least, ttl',
    `
  local reply = redis.pcall('PEXPIRE', key, least, 'GT')
  local isShort = reply == 1
  if type(reply) == 'table' then
    local left = redis.pcall('PTTL', key)
    isShort = type(left) == 'number' and left >= 0 and left < tonumber(least)
  end
  if isShort then redis.call('PEXPIRE', key, ttl) end`,
  ],
  /** Makes a lock last for `ttl` from now, if `holder` still has it. With 0, that frees it. */
  extend: ['holder, ttl', `if redis.call('GET', key) == holder then redis.call('PEXPIRE', key, ttl) end`],

  // An invalidation. All of these may be sent twice.

  /** Adds a token's key to the journal, or deletes the journal if that is refused. Where there is none, nobody will ask it. */
  tell: [
    'mark, token',
    `
  if memo.hasNoJournal then return end
  local added = redis.pcall('XADD', key, 'NOMKSTREAM', 'MAXLEN', '~', ${JOURNAL_LENGTH}, '*', 'mark', mark, 'token', token)
  if type(added) == 'table' then redis.call('DEL', key) end
  memo.hasNoJournal = type(added) ~= 'string'`,
  ],
  delete: ['', `redis.call('DEL', key)`],
  /** For a put. Replaces the token and gives 1, if it is still the one with this id. Otherwise it deletes what is there. */
  replace: [
    'value, idAndTtl',
    `
  local id, ttl = string.match(idAndTtl, '(%x+) (%d+)')
  local held = redis.pcall('GET', key)
  if (${ID_OF}) == id and not redis.pcall('SET', key, value, 'PX', ttl).err then return 1 end
  redis.call('DEL', key)`,
  ],

  // A leased tier reads the journal, and records its lease, in one script.

  follow: ['id, count', `return redis.call('XRANGE', key, id, '+', 'COUNT', count)`],
  /** Sees to it that writers will find a lease of at least `length` here, for longer than any lease lasts. */
  lease: [
    'length',
    `
  local longest = tonumber(redis.call('GET', key)) or 0
  local left = longest > 0 and redis.pcall('PTTL', key) or 0
  local own = tonumber(length)
  if type(left) ~= 'number' then
    redis.call('SET', key, math.max(own, longest), 'PX', ${LEASE_RECORD_LIFE})
  elseif own > longest or left < ${LEASE_RECORD_LIFE} / (own == longest and 2 or 4) then
    redis.call('SET', key, length, 'PX', ${LEASE_RECORD_LIFE})
  end`,
  ],
} as const

/** A step that fails stops no other. */
const RUN_STEPS = `
local replies = {}
for index, key in ipairs(KEYS) do
  local ok, reply = pcall(steps[ARGV[3 * index - 2]], key, ARGV[3 * index - 1], ARGV[3 * index])
  replies[index] = ok and (reply or 0) or { err = type(reply) == 'table' and reply.err or reply }
end
return replies`

export type StepName = keyof typeof STEPS

export class Step extends Job {
  constructor(
    readonly name: StepName,
    key: string,
    readonly first = '',
    readonly second = '',
  ) {
    super(key)
  }
}

const scripts = /* @__PURE__ */ new Map<string, string>()

/** By `EVAL`, since the permissions in the manual do not include `EVALSHA`. */
export function commandFor(steps: readonly Step[]): string[] {
  const names = new Set<StepName>()
  const command = ['EVAL', '', `${steps.length}`]
  for (const { key } of steps) command.push(key)
  for (const { name, first, second } of steps) {
    names.add(name)
    command.push(name, first, second)
  }
  command[1] = scriptOf([...names].sort())
  return command
}

function scriptOf(names: readonly StepName[]): string {
  const id = names.join()
  if (!scripts.has(id)) {
    const functions = names.map((name) => {
      const [parameters, body] = STEPS[name]
      return `function steps.${name}(key${parameters && ', '}${parameters}) ${body} end\n`
    })
    scripts.set(id, `local steps, memo = {}, {}\n${functions.join('')}${RUN_STEPS}`.replace(/\n +/g, '\n'))
  }
  return scripts.get(id) as string
}
