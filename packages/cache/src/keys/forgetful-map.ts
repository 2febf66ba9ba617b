/** What a note costs besides its name and its value. */
const OVERHEAD = 128

/**
 * A map in bounded memory, for notes that only help. It has two generations. When the recent one is full it becomes the
 * older one, whose notes are forgotten unless they are used.
 */
export class ForgetfulMap<Value> {
  /** While it is, a caller need not even make a name. */
  isEmpty = true
  #recent = new Map<string, Value>()
  #older = new Map<string, Value>()
  #weight = 0

  /** @param mostWeight Roughly in bytes, for each of the two generations. */
  constructor(
    private readonly mostWeight: number,
    private readonly weightOf: (value: Value) => number = () => 0,
  ) {}

  get(name: string): Value | undefined {
    const recent = this.#recent.get(name)
    const older = recent ? undefined : this.#older.get(name)
    if (older) this.set(name, older)
    return recent ?? older
  }

  set(name: string, value: Value): void {
    this.delete(name)
    const weight = this.#weigh(name, value)
    if (weight > this.mostWeight) return
    if (this.#weight + weight > this.mostWeight) {
      this.#older = this.#recent
      this.#recent = new Map()
      this.#weight = 0
    }
    this.isEmpty = false
    this.#recent.set(name, value)
    this.#weight += weight
  }

  delete(name: string): void {
    const value = this.#recent.get(name)
    if (value !== undefined) this.#weight -= this.#weigh(name, value)
    this.#recent.delete(name)
    this.#older.delete(name)
    this.isEmpty = !this.#recent.size && !this.#older.size
  }

  #weigh(name: string, value: Value): number {
    return OVERHEAD + name.length + this.weightOf(value)
  }
}
