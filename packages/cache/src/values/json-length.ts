/** What JSON writes with a backslash. Under the `u` flag, a surrogate matches only if it is alone. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: Those are what it looks for.
const ESCAPED = /["\\\0-\x1f\ud800-\udfff]/u
const SLICE = 65_536

/** How long `JSON.stringify(tree)` would be, without making that text. */
export function jsonLength(tree: unknown): number {
  if (typeof tree === 'string') return quotedLength(tree)
  if (typeof tree !== 'object' || !tree) return `${tree}`.length
  let length = 1
  if (Array.isArray(tree)) for (const item of tree) length += jsonLength(item) + 1
  else for (const [name, value] of Object.entries(tree)) length += quotedLength(name) + jsonLength(value) + 2
  return Math.max(length, 2)
}

/** A slice may part a surrogate pair, which adds a few characters. */
function quotedLength(text: string): number {
  if (!ESCAPED.test(text)) return text.length + 2
  let length = 2
  for (let start = 0; start < text.length; start += SLICE)
    length += JSON.stringify(text.slice(start, start + SLICE)).length - 2
  return length
}
