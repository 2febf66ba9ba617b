import type { Cache, CurrentLoad, Integration } from '@wrap/cache'
import { WrapError, warn } from '@wrap/core'
import { mayMeanNow, Untrackable } from '../analysis/hazards.js'
import { explainFailure } from '../database.js'
import type { Poller } from '../poller.js'
import type { Sight } from '../sight.js'
import { EVERYTHING } from '../tags.js'
import type { Catalogs } from './catalogs.js'
import { type Analyses, type Analysis, show } from './query-tags.js'

const OTHER_CACHE = 'the method uses another cache than the tracker. Give each cache a tracker and a pool'
const OTHER_DATABASE = "it went to a replica, or to another database than the tracker's"
const CLOCK = 'it reads the clock, so its result changes with no write. Give the method a ttl of its own'
const MIGRATING = "the database's definitions were changing"

/** What a connection says of itself. */
export interface Whereabouts {
  /** As `IDENTITY_SQL` gives it. */
  identity: string
  /** The names of its temporary tables and views. */
  temporary: readonly string[]
}

/** A query that a load is about to send. */
export interface Read {
  load: CurrentLoad
  text: string
  parameters: readonly unknown[]
  /** Whether this load opened the connection, and so runs the `SET`s with which a pool or an ORM prepares it. */
  isOpener: boolean
  /** It gives nothing if the connection fails. */
  whereabouts(): Promise<Whereabouts | undefined>
}

export interface ReadsParts {
  cache: Cache
  integration: Integration
  catalogs: Catalogs
  sight: Sight
  poller: Poller
}

/** What a load's tags came from. */
interface Basis {
  analysis: Analysis
  identity: string | undefined
}

/** Makes loads depend on what their queries read. */
export class Reads {
  readonly label = '@wrap/pg'
  readonly #rechecks = new WeakMap<Analyses, Map<string, Promise<void>>>()
  #isFailing = false

  constructor(private readonly parts: ReadsParts) {}

  /**
   * The query may be sent after `ready`, and answered after `checked`. By then the load has its tags, or will not be
   * stored. Neither rejects.
   *
   * The catalog can be checked only once the load has the tags that DDL invalidates. To save a round trip, the query goes
   * ahead on the likely one, and is checked while it runs.
   */
  track(read: Read): { ready: Promise<unknown>; checked: Promise<unknown> } {
    const failed = (error: unknown): undefined => {
      const problem = explainFailure(error)
      read.load.doNotStore(problem.message)
      // The polls report their own outages, and the cache those of its store.
      if (!this.#isFailing && problem !== error) this.parts.integration.report(problem)
      this.#isFailing = true
    }
    const ready = this.#depend(read).catch(failed)
    return { ready, checked: ready.then((basis) => basis && this.#check(read, basis)).catch(failed) }
  }

  refuse(load: CurrentLoad, text: string | undefined, obstacle: string): undefined {
    const message = `${show(text ?? '')} cannot be tracked: ${obstacle}.`
    load.doNotStore(message)
    warn(this, new WrapError('PG_UNTRACKED', message), 'The result was not stored.')
  }

  async #depend(read: Read): Promise<Basis | undefined> {
    const { load, text, parameters } = read
    const { cache, catalogs, sight } = this.parts
    if (load.cache !== cache) return this.refuse(load, text, OTHER_CACHE)
    if (sight.isBlind) return void load.doNotStore('the tracker of @wrap/pg does not see the database')
    const likely = catalogs.likely?.of(text)
    const analysis = this.#accept(read, !likely || likely instanceof Untrackable ? await this.#analyse(text) : likely)
    if (!analysis) return undefined

    const { tags, notes } = analysis.tagsFor(parameters)
    const [place] = await Promise.all([
      tags.length ? read.whereabouts() : undefined,
      load.dependOn([EVERYTHING, ...tags]),
    ])
    if (tags.length && !place) return void load.doNotStore('its connection failed')
    const hidden = place?.temporary.find((name) => [...analysis.findings.relations].some((each) => each.name === name))
    if (hidden) return this.refuse(load, text, `its session has a temporary ${hidden}`)
    for (const note of notes) load.note(note)
    return { analysis, identity: place?.identity }
  }

  async #check(read: Read, { analysis: used, identity }: Basis): Promise<void> {
    const { load, text, parameters } = read
    const isElsewhere = ({ catalog }: Analyses): boolean => !!identity && identity !== catalog.identity
    let analyses = await this.parts.catalogs.current()
    // A restart changes the identity. The round that finds one also ends this load's entry.
    if (analyses && isElsewhere(analyses)) analyses = await this.#recheck(analyses, identity as string)
    this.#isFailing = false
    if (analyses && isElsewhere(analyses)) return this.refuse(load, text, OTHER_DATABASE)

    const found = analyses?.of(text)
    if (found === used) return
    const analysis = this.#accept(read, found instanceof Untrackable && found.mayPass ? undefined : found)
    const held = new Set(used.tagsFor(parameters).tags)
    if (!analysis?.tagsFor(parameters).tags.every((tag) => held.has(tag))) load.doNotStore(MIGRATING)
  }

  /** A table may be newer than the last poll, or about to get its triggers. */
  async #analyse(text: string): Promise<Analysis | Untrackable | undefined> {
    const analyses = await this.parts.catalogs.current()
    const found = analyses?.of(text)
    if (!analyses || !(found instanceof Untrackable && found.mayPass)) return found
    const again = (await this.#recheck(analyses, found.message))?.of(text)
    return again instanceof Untrackable && again.mayPass && this.parts.poller.isMending ? undefined : again
  }

  /** Makes sure that the tracker is up to date, once for each catalog and cause. */
  async #recheck(analyses: Analyses, cause: string): Promise<Analyses | undefined> {
    const rechecks = this.#rechecks.get(analyses) ?? new Map<string, Promise<void>>()
    this.#rechecks.set(analyses, rechecks)
    const recheck = rechecks.get(cause) ?? this.parts.poller.catchUp({ mends: true })
    rechecks.set(cause, recheck)
    await recheck
    return this.parts.catalogs.current()
  }

  /** Gives an analysis back, unless this load may not be stored for it. */
  #accept({ load, text, parameters, isOpener }: Read, found: Analysis | Untrackable | undefined): Analysis | undefined {
    if (!found) return void load.doNotStore(MIGRATING)
    if (found instanceof Untrackable) return this.refuse(load, text, found.message)
    const { readsClock, settings } = found.findings
    if (settings.length && !isOpener)
      return this.refuse(load, text, `it sets ${settings[0]}, which a hit would not. Do that outside cached methods`)
    if (settings.some((name) => /^(role|session_authorization)$/.test(name)))
      return void load.doNotStore(`${found.shown} changes the role`)
    if (readsClock && !load.hasTtl) return this.refuse(load, text, CLOCK)
    if (!load.hasTtl && mayMeanNow(parameters))
      return void load.doNotStore(`a parameter of ${found.shown} may mean the present time, and the method has no ttl`)
    return found
  }
}
