// All that the cache does on Redis besides reading is this one script. docs/internals/design.md says why it holds.
//
// The journal is a sorted set. It has the key of each token that was lately invalidated, under the count of that
// invalidation. It also has a random mark, which tells it from any other journal, under the count up to which it has
// forgotten. The head is a string with the mark and the latest count, so that a plain MGET can bring that position.
//
// Each step is a function of its keys and its arguments. The steps of a tick go out in one call, and run in order.

/** Lua takes only so many arguments at once. */
export const MOST_NAMES_TO_A_STEP = 1000
/** How many names the journal keeps, at least. */
const JOURNAL_LENGTH = 10_000
/** How long the record of a lease lasts. Its holders renew it at half of that, and a shorter lease takes over at a quarter. */
const LEASE_RECORD_LIFE = 10_000

const TOKENS = `
local function freshId()
  work.seed = redis.sha1hex(work.seed)
  return string.sub(work.seed, 1, 16)
end

-- Redis would format each number anew, which is slow.
local function text(number)
  texts[number] = texts[number] or string.format('%d', number)
  return texts[number]
end

-- An earlier release's token is within {"value":"…"}.
local function idOf(key)
  local held = redis.pcall('GET', key)
  if type(held) ~= 'string' then return nil end
  local id = string.sub(held, 1, 1) == '{' and string.sub(held, 11, 26) or string.sub(held, 1, 16)
  return #id == 16 and not string.find(id, '%X') and id or nil
end

-- This waits for the script's end. Once it has written anything, a full server would refuse it nothing.
local function keep(key, life)
  if (lives[key] or 0) < life then lives[key] = life end
end

local function makeToken(key, life, ...)
  local id = freshId()
  if not redis.call('SET', key, key == work.all and id .. work.runs or id, 'PX', text(2 * life), ...) then return nil end
  ids[key], madeFor[key] = id, life
  return id
end

-- Gives a token's id, and makes it if there is none. It will last for at least that life.
local function token(key, life, seemsAbsent)
  local id = ids[key] or seemsAbsent and makeToken(key, life, 'NX') or idOf(key) or makeToken(key, life)
  ids[key] = id
  if (madeFor[key] or 0) < life then keep(key, life) end
  return id
end

-- A put gives the id that it holds, and gets a new token unless another write has come between.
local function finish(key, id, life)
  if id and idOf(key) == id then
    local ok, new = pcall(makeToken, key, life)
    if ok then return new end
  end
  redis.call('DEL', key)
  return 0
end`

// Each step here has the journal, its head and the record of the lease as its first keys.
const JOURNAL = `
local function current(keys)
  if journal == nil then
    local head = redis.pcall('GET', keys[2])
    local mark, count = string.match(type(head) == 'string' and head or '', '^(%x+) (%d+)$')
    local forgotten = mark and tonumber(redis.pcall('ZSCORE', keys[1], mark))
    journal = forgotten and { mark = mark, count = tonumber(count), forgotten = forgotten } or false
    if head and not journal then redis.call('DEL', keys[2]) end
  end
  return journal
end

local function open(keys, life)
  if not current(keys) then
    local mark = freshId()
    -- First, since a full server refuses it, and would refuse nothing after the DEL.
    redis.call('SET', keys[2], mark .. ' 0', 'PX', 2 * life)
    redis.call('DEL', keys[1])
    redis.call('ZADD', keys[1], 0, mark)
    redis.call('PEXPIRE', keys[1], 2 * life)
    journal = { mark = mark, count = 0, forgotten = 0 }
  end
  keep(keys[1], life)
  keep(keys[2], life)
  return journal
end

-- Whether the journal with that mark has certainly not named a token since that count.
local function lacks(keys, mark, name, since)
  if not current(keys) or journal.mark ~= mark or since < journal.forgotten or since > journal.count then return false end
  return since == journal.count or tonumber(redis.call('ZSCORE', keys[1], name) or 0) <= since
end

local function add(keys, names)
  local count, items = journal.count + 1, {}
  for index, name in ipairs(names) do items[2 * index - 1], items[2 * index] = count, name end
  redis.call('ZADD', keys[1], unpack(items))
  redis.call('SET', keys[2], string.format('%s %d', journal.mark, count), 'KEEPTTL')
  journal.count = count
  local spare = redis.call('ZCARD', keys[1]) - ${JOURNAL_LENGTH} - ${MOST_NAMES_TO_A_STEP}
  if spare < ${JOURNAL_LENGTH / 10} then return end
  journal.forgotten = tonumber(redis.call('ZRANGE', keys[1], spare, spare, 'WITHSCORES')[2])
  redis.call('ZREMRANGEBYSCORE', keys[1], '-inf', journal.forgotten)
  redis.call('ZADD', keys[1], journal.forgotten, journal.mark)
end

-- Adds tokens to the journal, or deletes it if that is refused. Gives the longest lease on record.
local function tell(keys, names)
  if not current(keys) or not pcall(add, keys, names) then
    redis.call('DEL', keys[1], keys[2])
    journal = false
  end
  return tonumber(redis.pcall('GET', keys[3]) or 0) or 0
end

-- Sees to it that writers will find a lease of at least this length, for longer than any lease lasts.
local function recordLease(key, own)
  local longest = tonumber(redis.call('GET', key) or 0) or 0
  local left = longest > 0 and redis.call('PTTL', key) or 0
  if own > longest or left < ${LEASE_RECORD_LIFE} / (own == longest and 2 or 4) then
    redis.call('SET', key, own, 'PX', ${LEASE_RECORD_LIFE})
  end
end`

const STEPS = `
-- On one server, a load's whole commit. After the journal's keys come the entry's, and then its tokens'. For each of those
-- it has the id or the count that the load stands on, or both. A commit that is refused still makes the tokens.
function steps.commit(keys, stands, mark, lives, body, ttl)
  local found, holds = {}, true
  for index = 1, #keys - 4 do
    local name, id, since = keys[index + 4], stands[2 * index - 1], stands[2 * index]
    found[index] = token(name, lives[index <= lives[1] and 2 or 3], id == '')
    holds = holds and (id == '' or id == found[index]) and (since < 0 or lacks(keys, mark, name, since))
  end
  if current(keys) then open(keys, lives[4]) end
  if not holds then return 0 end
  local record = '4|' .. table.concat(found) .. ARGV[body]
  if ttl > 0 then redis.call('SET', keys[4], record, 'PX', text(ttl)) else redis.call('SET', keys[4], record) end
  return 1
end

-- On one server, a whole invalidation. Gives the lease, and then the new token of each that a put holds.
function steps.invalidate(keys, held, life)
  local names, replies = { unpack(keys, 4) }, {}
  replies[1] = tell(keys, names)
  for index, name in ipairs(names) do replies[index + 1] = finish(name, held[name], life) end
  return next(held) and replies or replies[1]
end

-- With hash slots, those two are made of the next four.
function steps.token(keys, life) return token(keys[1], life) end
function steps.finish(keys, held, life) return finish(keys[1], held[keys[1]], life) end
function steps.tell(keys, names) return tell(keys, names) end
function steps.lacks(keys, mark, names, counts, life)
  if current(keys) then open(keys, life) end
  for index, name in ipairs(names) do if not lacks(keys, mark, name, counts[index]) then return 0 end end
  return 1
end

-- Gives the position, and makes a journal if there is none.
function steps.position(keys, life)
  open(keys, life)
  return string.format('%s %d', journal.mark, journal.count)
end

-- For a local tier: the position, whether it has a lease, and unless some are forgotten, the names since its last position.
function steps.follow(keys, life, mark, since, lease)
  local news = { steps.position(keys, life), lease > 0 and pcall(recordLease, keys[3], lease) }
  if journal.mark == mark and since >= journal.forgotten and since <= journal.count then
    news[3] = since < journal.count and redis.call('ZRANGE', keys[1], since + 1, '+inf', 'BYSCORE', 'WITHSCORES') or false
  end
  return cjson.encode(news)
end

-- Takes a free lock and gives 1, or else gives its holder.
function steps.lock(keys, holder, ttl)
  return redis.call('SET', keys[1], holder, 'NX', 'PX', ttl) and 1 or redis.call('GET', keys[1])
end

-- Makes a lock last for ttl from now, if the holder still has it. With 0, that frees it.
function steps.extend(keys, holder, ttl)
  if redis.call('GET', keys[1]) == holder then redis.call('PEXPIRE', keys[1], ttl) end
end

-- Rewrites the namespace's token, if it is unchanged.
function steps.amend(keys, old, value)
  if redis.call('GET', keys[1]) == old then redis.call('SET', keys[1], value, 'KEEPTTL') end
end`

/** A step that fails stops no other. One that gives nothing gives 0. */
export const SCRIPT = `
local work = cjson.decode(ARGV[1])
local steps, ids, madeFor, lives, texts, journal = {}, {}, {}, {}, {}, nil
${TOKENS}${JOURNAL}${STEPS}
local replies = {}
for index, step in ipairs(work.steps) do
  local keys = step[2]
  for place, number in ipairs(keys) do keys[place] = KEYS[number] end
  local ok, reply = pcall(steps[step[1]], unpack(step, 2))
  replies[index] = ok and (reply or 0) or { err = type(reply) == 'table' and reply.err or reply }
end
for key, life in pairs(lives) do
  local left = redis.call('PTTL', key)
  if left >= 0 and left < life then redis.call('PEXPIRE', key, 2 * life) end
end
return replies`
