/** Keyv stores `{"value":…}`, in which a string that starts with a colon gets another, and a Buffer is base 64. */
const START = '{"value":"'
const BINARY = ':base64:'
/** The space says that nothing in the value is escaped, which spares a reader the look at each part. */
const START_UNESCAPED = '{"value": '
/** Also matches within some strings, which only costs time. */
const STRING_WITH_COLON_FIRST = /[:,[]":/

export function pack(value: unknown): string {
  return typeof value === 'string' ? `{"value":${JSON.stringify(value)}}` : JSON.stringify({ value }, escapeValue)
}

/** A token has nothing to escape. */
export function packToken(token: string): string {
  return `${START}${token}"}`
}

/** Gives the record of the namespace's token with the `run_id` of each master. */
export function packRuns(packed: string, runs: readonly string[] | undefined): string {
  return JSON.stringify({ ...JSON.parse(packed), runs })
}

export function unpackRuns(text: unknown): readonly string[] | undefined {
  const runs = typeof text === 'string' && /"runs":\["(.*?)"\]/.exec(text)
  return runs ? runs[1]?.split('","') : undefined
}

/** @param json Stands for an object. */
export function packJson(json: string): string {
  return STRING_WITH_COLON_FIRST.test(json) ? pack(JSON.parse(json)) : `${START_UNESCAPED}${json}}`
}

/** Anything that is absent or corrupt is `undefined`. */
export function unpack(text: unknown): unknown {
  if (typeof text !== 'string') return undefined
  try {
    const start = text.slice(0, START.length)
    if (start !== START) return JSON.parse(text, start === START_UNESCAPED ? undefined : unescapeValue)?.value
    // Tokens have no escapes, and there are several to each hit.
    const end = text.indexOf('"', START.length)
    return end > 0 && !text.includes('\\') ? text.slice(START.length, end) : JSON.parse(text).value
  } catch {
    return undefined
  }
}

function escapeValue(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key]
  if (Buffer.isBuffer(original)) return BINARY + original.toString('base64')
  return typeof value === 'string' && value.startsWith(':') ? `:${value}` : value
}

function unescapeValue(_: string, value: unknown): unknown {
  if (typeof value !== 'string' || !value.startsWith(':')) return value
  return value.startsWith(BINARY) ? Buffer.from(value.slice(BINARY.length), 'base64') : value.slice(1)
}
