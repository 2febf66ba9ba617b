/** Random choices that the seed decides. */
export class Chance {
  #fixed

  /** @param fixed The settings that `choose` is not to leave to chance. */
  constructor(seed, fixed = {}) {
    this.#fixed = fixed
    let state = Math.imul(seed, 0x9e3779b9) || 1
    this.random = () => {
      state ^= state << 13
      state ^= state >>> 17
      state ^= state << 5
      return (state >>> 0) / 2 ** 32
    }
  }

  chance = (probability) => this.random() < probability
  pick = (items) => items[Math.floor(this.random() * items.length)]

  /** Takes the values that each setting may have, and gives one for each. */
  choose(settings) {
    const entries = Object.entries(settings)
    return Object.fromEntries(
      entries.map(([name, values]) => [name, name in this.#fixed ? this.#fixed[name] : this.pick(values)]),
    )
  }
}
