/** Seeded, so that every library sees the same keys in the same order (Park and Miller's generator). */
function createRandom(): (below: number) => number {
  let state = 20_240_229
  return (below) => {
    state = (state * 48_271) % 2_147_483_647
    return state % below
  }
}

export function inOrder(keys: number): Int32Array {
  return new Int32Array(keys).map((_, index) => index)
}

/** Independent draws: too many for a branch predictor to learn, and enough to reach all over a large cache. */
export function drawn(keys: number): Int32Array {
  const random = createRandom()
  return new Int32Array(Math.min(keys * 100, 2_000_000)).map(() => random(keys))
}

/** Each key once, so that concurrent callers never ask for the same one and share a read. */
export function shuffled(keys: number): Int32Array {
  const random = createRandom()
  const order = new Int32Array(keys)
  for (let key = 0; key < keys; key++) {
    const place = random(key + 1)
    order[key] = order[place] as number
    order[place] = key
  }
  return order
}
