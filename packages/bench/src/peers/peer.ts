// What the single calls and the shop ask of a cache. Each file here sets one peer up, in the fastest correct way we found.

/** Longer than a run, so that only an invalidation ends an entry. */
export const TTL = 3_600_000

export interface Setup {
  /** With none, the cache is in the process. */
  readonly redisUrl: string | undefined
  /** How many entries a cache or tier in the process must have room for, and how many distinct tags they have. */
  readonly room: { readonly entries: number; readonly tags: number }
  /**
   * Whether ioredis holds commands until its last batch is answered. That pays with many callers on loopback. With one
   * caller, or across a network, it only adds a wait.
   */
  readonly pipelining?: boolean
  /** `local` is a peer's tier in the process. The others are ways to set up @wrap. */
  readonly variant?: 'local' | 'strict' | 'leased' | 'keyv' | 'memory' | undefined
}

/** A method to cache for `TTL`, under the key `<name>:<id>`. */
export interface Method<Value> {
  readonly name: string
  readonly load: (id: number) => Promise<Value>
  readonly tagsOf?: ((value: Value) => string[]) | undefined
  /** Asks for the library's own way to load on a miss, even where a `get` and a `set` are quicker. */
  readonly readThrough?: boolean
}

export interface Service<Value> {
  get(id: number): Promise<Value>
  forget(id: number): Promise<unknown>
  /** Absent where the library has no tags. */
  forgetTag?(tag: string): Promise<unknown>
}

export type LoadMany<Value> = (ids: number[]) => Promise<Value[]>

/** As in a program, all the methods share one cache. */
export interface Peer<Cache = unknown> {
  open(setup: Setup): Promise<Cache>
  define<Value>(cache: Cache, method: Method<Value>): Service<Value>
  /** Reads the method's entries for a list of ids, and gives them in that order. */
  defineList?<Value extends { id: number }>(cache: Cache, method: Method<Value>, load: LoadMany<Value>): LoadMany<Value>
}

/** Libraries swallow a store's errors and carry on uncached, which would be measured as if it were their speed. */
export function endRun(error: unknown): never {
  console.error(error)
  process.exit(1)
}
