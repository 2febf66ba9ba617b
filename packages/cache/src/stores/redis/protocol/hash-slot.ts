export const SLOT_COUNT = 16_384
const POLYNOMIAL = 0x1021

/** The CRC-16 of each byte. */
const CRCS = /* @__PURE__ */ Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8
  for (let bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? (crc << 1) ^ POLYNOMIAL : crc << 1
  return crc
})

/** Where a cluster keeps a key: the CRC-16 of the text in its first braces, or else of all of it. */
export function hashSlotOf(key: string): number {
  const hashed = /\{([^}]*)\}/.exec(key)?.[1] || key
  const bytes = Buffer.byteLength(hashed) === hashed.length ? hashed : Buffer.from(hashed).toString('latin1')
  let crc = 0
  for (let place = 0; place < bytes.length; place++)
    crc = ((crc << 8) ^ (CRCS[(crc >> 8) ^ bytes.charCodeAt(place)] as number)) & 0xffff
  return crc % SLOT_COUNT
}

const standIns: string[] = []
let standInsTried = 0

/** A plain key in the slot of any other. node-redis's own rule finds another slot than Redis does for a key with `{}`. */
export function standInFor(key: string): string {
  const slot = hashSlotOf(key)
  while (!standIns[slot]) {
    const standIn = `${standInsTried++}`
    standIns[hashSlotOf(standIn)] ??= standIn
  }
  return standIns[slot]
}

/** A key that starts so, in the slot of another. A hash tag does that, unless the start has stray braces. */
export function keyInSlotOf(other: string, start: string): string {
  const slot = hashSlotOf(other)
  let key = `${start}{${standInFor(other)}}`
  for (let end = 0; hashSlotOf(key) !== slot; end++) key = start + end
  return key
}
