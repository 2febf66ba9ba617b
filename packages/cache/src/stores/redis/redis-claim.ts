import { type Basis, basisOf, type Position, type Tokens } from '../../engine/basis.js'
import type { Claim, ClaimRequest, MaybePromise, Since, WhenToWait, Write } from '../../engine/store.js'
import { namesOfKey } from '../../keys/key.js'
import { expectedTokensOf, type RemoteReading } from '../remote/reader.js'
import { HOUR } from '../remote/store-keys.js'
import type { Commits } from './commits.js'
import type { OwnInvalidation } from './destroyer.js'
import { lifeOfToken, type RedisLink } from './link.js'
import type { Lock } from './lock.js'

/** What the claims of one store work with. */
export interface RedisAccess {
  readonly link: RedisLink
  readonly commits: Commits
  /** Rejects unless it is confirmed. Gives a put's new tokens, by store key. */
  destroy(
    names: readonly string[],
    whenToWait: WhenToWait,
    ofPut?: OwnInvalidation,
  ): Promise<ReadonlyMap<string, string>>
  /** Present in a local tier. */
  keepCopy?(write: Write): void
}

/**
 * A load on Redis claims nothing. Each name stands on the token that its read saw, or else on the journal's position, and
 * the commit finds out whether those still hold. Only a put, or a load that takes the lock, has tokens made first.
 */
export class RedisClaim implements Claim {
  readonly bases: (Basis | undefined)[] = []
  readonly commitsBehindCaller: boolean
  lock: Lock | undefined
  position: Position | undefined
  #expected: Map<string | undefined, string | undefined> | undefined
  #hasWritten = false

  constructor(
    private readonly access: RedisAccess,
    private readonly request: ClaimRequest<RemoteReading>,
  ) {
    this.commitsBehindCaller = !request.invalidates
    this.position = access.link.position
    for (const { key, reading } of request.misses)
      this.bases.push(reading.tokens && basisOf(namesOfKey(key), reading.tokens, this.position))
  }

  /** Whether the method can start with no further round trip. */
  get isReady(): boolean {
    return (!!this.position && !this.request.invalidates) || !this.bases.some(Boolean)
  }

  /** Gets a position if the read found no journal, and has a token made for each of these names that lacks one. */
  async prepare(needsToken: (name: string) => boolean): Promise<this> {
    const { link } = this.access
    const lacking = [...this.#ownTokens()].flatMap(([name, token]) => (!token && needsToken(name) ? name : []))
    // Its load may store nothing. The commit gives a token the rest of its life.
    const life = lifeOfToken(Math.min(this.request.lifetime, HOUR), this.request)
    const [position, tokens] = await Promise.all([
      this.position ?? link.askForPosition(this.request),
      link.askForTokens(lacking, () => life),
    ])
    this.position = position
    this.#takeTokens(new Map(lacking.map((name, place) => [name, tokens[place]])))
    return this
  }

  now(): Since {
    return { position: this.access.link.position }
  }

  standOn(lists: readonly (readonly string[])[], { position }: Since = this.access.link): Basis[] {
    return lists.map((names) => basisOf(names, this.#tokensSeen(names), position))
  }

  async invalidate(names: readonly string[], whenToWait: WhenToWait): Promise<void> {
    const { access, request } = this
    const { keys } = access.link
    const invalidated = new Set(names.filter((name) => request.invalidates?.has(name)))
    const own = [...this.#ownTokens()].filter(([name]) => invalidated.has(name))
    const replacements = await access.destroy(names, whenToWait, {
      held: Object.fromEntries(own.map(([name, token]) => [keys.token(name), token ?? ''])),
      life: lifeOfToken(Math.min(request.lifetime, HOUR), request),
      since: request.misses[0]?.reading.asked.at as number,
    })
    this.#takeTokens(new Map(own.map(([name]) => [name, replacements.get(keys.token(name))])))
  }

  commit(writes: readonly Write[]): MaybePromise<readonly boolean[]> {
    const { access, request } = this
    const commits: MaybePromise<boolean>[] = []
    for (const write of writes) {
      commits.push(access.commits.send(write, request.misses[write.place]?.reading.slot as string, request))
      if (!request.invalidates) access.keepCopy?.(write)
    }
    this.#hasWritten = true
    return Promise.all(commits)
  }

  unlock(how: 'ran its course' | 'cut short'): void {
    const { lock } = this
    if (!lock) return
    // A commit of one step is ahead in the same queue.
    const staged = this.#hasWritten && this.access.commits.underWayFor(this.request.misses.map(({ key }) => key))
    if (staged) void staged.then(() => lock.release())
    else lock.release(how === 'ran its course' && !this.#hasWritten ? 'to all' : 'to one')
  }

  #ownTokens(): Map<string, string | undefined> {
    return new Map(
      this.bases.flatMap((own) => own?.names.map((name, place) => [name, own.tokens?.[place]] as const) ?? []),
    )
  }

  /** A key that is left without one of these has no basis. */
  #takeTokens(tokens: ReadonlyMap<string, string | undefined>): void {
    for (const [place, basis] of this.bases.entries()) {
      if (!basis) continue
      const isLost = basis.names.some((name) => tokens.has(name) && !tokens.get(name))
      const merged = basis.names.map((name, index) => tokens.get(name) ?? basis.tokens?.[index])
      this.bases[place] = isLost ? undefined : basisOf(basis.names, merged, this.position)
    }
  }

  /** Those that the read saw, since an earlier load depended on them. With them a load can outlast the journal. */
  #tokensSeen(names: readonly string[]): Tokens | undefined {
    this.#expected ??= expectedTokensOf(this.request.misses.map(({ reading }) => reading))
    if (!this.#expected.size) return undefined
    const tokens: (string | undefined)[] = []
    for (const name of names) tokens.push(this.#expected.get(name))
    return tokens
  }
}
