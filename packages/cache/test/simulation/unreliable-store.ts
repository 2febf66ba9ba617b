/**
 * A Keyv adapter over `records`, which all processes share. It delays and reorders every call, applies some long after
 * their caller gave up, fails some before or after they took effect, and hides some failures as Keyv's adapters do.
 * It repeats some writes before it answers them. It may also be cut off for a while, for its own process alone.
 */
export function unreliableStore(world, records, { faultRate, slowRate, journalDelay, refusesInvalidations }) {
  const delay = () => world.random() * (world.chance(faultRate) ? 400 : world.chance(slowRate) ? 150 : 4)
  const outageStart = world.chance(0.3) ? world.random() * 400 : Infinity
  const isCutOff = () => world.time > outageStart && world.time < outageStart + 80

  /** @param pretence What a hidden failure answers. */
  async function perform(effect, pretence, isWrite = false) {
    const fault = world.chance(faultRate) && world.pick(['refused', 'unanswered', 'lost', 'hidden', 'hidden and late'])
    await world.sleep(delay())
    if (fault === 'refused' || isCutOff()) throw new Error('refused')
    if (fault === 'lost') return new Promise(() => {})
    if (fault === 'hidden and late') world.after(world.random() * 200, effect)
    if (fault === 'hidden' || fault === 'hidden and late') return pretence
    if (world.chance(faultRate)) records.delete(world.pick([...records.keys()]))
    const result = effect()
    // The reply is lost, and the client sends the write again when it has reconnected.
    while (isWrite && world.chance(slowRate)) await world.sleep(world.random() * 100).then(effect)
    await world.sleep(delay())
    if (fault === 'unanswered') throw new Error('connection reset')
    return result
  }

  function perhapsRefuse() {
    if (refusesInvalidations && world.chance(0.9)) throw new Error('refused')
  }

  const get = (key) => perform(() => records.get(key), undefined)
  return {
    get,
    // Sometimes not atomic, as on a cluster.
    getMany: (keys) =>
      world.chance(0.8)
        ? perform(
            () => keys.map((key) => records.get(key)),
            keys.map(() => undefined),
          )
        : Promise.all(keys.map(get)),
    async set(key, value) {
      if (value.includes('invalidated')) perhapsRefuse()
      if (journalDelay && key.endsWith(':journal') && value.includes('invalidated'))
        await world.sleep(world.random() * journalDelay)
      return perform(() => !!records.set(key, value), true, true)
    },
    delete: async (key) => perhapsRefuse() ?? perform(() => records.delete(key), false, true),
    clear: () => Promise.reject(new Error('The cache must never call clear')),
  }
}
