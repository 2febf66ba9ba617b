import { createHash } from 'node:crypto'

/**
 * Makes a script see simulated time, which is its last argument. Expiry is moved so far ahead that Redis never gets to it,
 * and a key whose time has come is deleted just before it is used.
 */
const PRELUDE = `
local real, time = redis, tonumber(table.remove(ARGV))
local now = 4e12 + time
local function at(delay) return string.format('%.0f', now + delay) end
local function run(call, name, ...)
  local args = {...}
  name = string.upper(name)
  for index = 1, (name == 'MGET' or name == 'DEL') and #args or 1 do
    local expiry = real.call('PEXPIRETIME', args[index])
    if expiry > 0 and expiry < now then real.call('DEL', args[index]) end
  end
  if name == 'PTTL' then
    local expiry = real.call('PEXPIRETIME', args[1])
    return expiry > 0 and expiry - now or expiry
  end
  if name == 'PEXPIRE' then name, args[2] = 'PEXPIREAT', at(args[2]) end
  for index = 2, #args do
    if name == 'SET' and index > 2 and args[index] == 'PX' then args[index], args[index + 1] = 'PXAT', at(args[index + 1]) end
  end
  return call(name, unpack(args))
end
local redis = setmetatable({
  call = function(...) return run(real.call, ...) end,
  pcall = function(...) return run(real.pcall, ...) end,
}, {__index = real})
`

const WITHOUT_KEYS = ['HELLO', 'AUTH', 'CLIENT', 'CLUSTER', 'ASKING', 'INFO']

/** By the digest of each script, that of its simulated version. */
const digests = new Map()
const digestOf = (script) => createHash('sha1').update(script, 'latin1').digest('hex')

const PLAIN = `${PRELUDE} return redis.pcall(unpack(ARGV))`
const PLAIN_DIGEST = digestOf(PLAIN)

/** The commands that empty a server's scripts, but for the one that runs plain commands. */
export const FORGET_SCRIPTS = [
  ['SCRIPT', 'FLUSH'],
  ['SCRIPT', 'LOAD', PLAIN],
]

/** The command that does on a real server what this one would do at a simulated time. */
export function atTime(time, command) {
  const [name, ...args] = command
  const now = `${Math.floor(time)}`
  if (WITHOUT_KEYS.includes(name)) return command
  if (name === 'EVALSHA') return [name, digests.get(args[0]) ?? args[0], ...args.slice(1), now]
  if (name === 'EVAL') digests.set(digestOf(args[0]), digestOf(PRELUDE + args[0]))
  if (name === 'EVAL') return [name, PRELUDE + args[0], ...args.slice(1), now]
  const keys = name === 'MGET' || name === 'DEL' ? args : args.slice(0, 1)
  return ['EVALSHA', PLAIN_DIGEST, `${keys.length}`, ...keys, ...command, now]
}
