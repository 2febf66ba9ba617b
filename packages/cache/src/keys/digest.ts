import { sha256 } from '@noble/hashes/sha2.js'
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js'
import { ForgetfulMap, getOrInsert } from './maps.js'

/** Objects that are made for each request mostly look alike, and a digest takes longer than many hits. */
const recent = /* @__PURE__ */ new ForgetfulMap<string>(50_000)

/** Stands in a key for a text that is long or may be secret. The JSON keeps halves of surrogate pairs apart. */
export function digestOf(text: string): string {
  return getOrInsert(recent, text, () => bytesToHex(sha256(utf8ToBytes(JSON.stringify(text))).subarray(0, 16)))
}
