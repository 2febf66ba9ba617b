import { WrapError } from '@wrap/core'

const REFUSAL = /\b(OOM|NOPERM|WRONGTYPE|MISCONF|NOREPLICAS|LOADING|BUSY|CROSSSLOT)\b|The queue is full/

/** Whether an error says something about the command, and nothing about the connection. */
export function isRefusal(error: unknown): boolean {
  return REFUSAL.test(`${error}`) || lacksCommand(error) || isRedirection(error)
}

export function lacksScript(error: unknown): boolean {
  return messageOf(error).startsWith('NOSCRIPT')
}

/** By an ACL, by `rename-command`, or because the server is old or has no Lua. */
function lacksCommand(error: unknown): boolean {
  return /^NOPERM|can't run this command|unknown (redis )?command|^ERR syntax error/i.test(messageOf(error))
}

/** By an ACL, or because the server has no such command. */
export function isForbidden(error: unknown): boolean {
  return /^(NOPERM|ERR)\b/.test(messageOf(error))
}

export function needsOneSlot(error: unknown): boolean {
  return `${error}`.includes('CROSSSLOT')
}

/** A cluster's client follows these by itself. */
function isRedirection(error: unknown): boolean {
  return /^MOVED \d+ /.test(messageOf(error))
}

function messageOf(error: unknown): string {
  return (error as Error | undefined)?.message ?? ''
}

/** Names the fix, for a refusal that will not pass. */
export function withAdvice(error: unknown): unknown {
  if (!(error instanceof WrapError) && lacksCommand(error)) {
    return lasting(
      `refuses a command (${messageOf(error).split(/, with args| script: /)[0]})`,
      'createRedisCache needs Redis 6.2, and the permissions in its manual. For any other server, use createCache({ store }) with a Keyv',
    )
  }
  if (!isRedirection(error)) return error
  return lasting(
    'is one node of a cluster',
    'Give createRedisCache { rootNodes: [{ url }] } in place of the URL, with any other options of the server in defaults',
  )
}

function lasting(problem: string, fix: string): WrapError {
  return new WrapError('STORE_FAILED', `the Redis server ${problem}, so calls run uncached. ${fix}.`)
}

export function isLasting({ message }: WrapError): boolean {
  return message.startsWith('the Redis server ')
}
