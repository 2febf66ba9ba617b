import type { Cache, CurrentLoad, Integration } from '@wrap/cache'
import { WrapError, warn } from '@wrap/core'
import { mayMeanNow, Untrackable } from '../analysis/hazards.js'
import { explainFailure } from '../database.js'
import type { Recording } from '../driver/recording.js'
import { READ_COMMITTED, SERIALIZABLE, type Whereabouts } from '../driver/whereabouts.js'
import type { Wire } from '../driver/wire.js'
import type { Sight } from '../sight.js'
import { EVERYTHING, NAMESAKES } from '../tags.js'
import { type Analyses, type Analysis, show } from './analyses.js'
import type { Catalogs } from './catalogs.js'
import type { Dependent, Links } from './links.js'
import { type Follow, tagsOf } from './query-tags.js'

const OTHER_CACHE = 'the method uses another cache than the tracker. Give each cache a tracker and a pool'
const OTHER_DATABASE = "it went to a replica, or to another database than the tracker's"
const IN_TRANSACTION =
  'it ran in a transaction that began outside the method. Read outside one, or begin it in the method'
const SEVERAL = 'it has several statements, and ran in a transaction. Send them one by one'
const BACKSLASH = 'it has a backslash, and standard_conforming_strings is off. Turn that on'
const CLOCK = 'it reads the clock, so its result changes with no write. Give the method a ttl of its own'
const BY_PATH =
  "the search_path decides which schema it reads, and a hit could not tell. Have the cache's keySpecifier give the schema's name, or name it in the query"
const MIGRATING = "the database's definitions were changing"

/** A query that a load is about to send, on a connection that has answered all earlier ones. */
export interface Read {
  load: CurrentLoad
  wire: Wire
  text: string
  parameters: readonly unknown[]
  /** Its values as they are sent. Absent if it cannot be answered from a recording. */
  values: string | undefined
  /** Whether this load opened the connection, and so runs the `SET`s with which a pool or an ORM prepares it. */
  isOpener: boolean
  /** Resolves once the server has answered, and never rejects. */
  send(records: boolean): Promise<Recording | undefined>
}

export interface ReadsParts {
  cache: Cache
  integration: Integration
  catalogs: Catalogs
  links: Links
  sight: Sight
}

const NO_LINKS: Follow = async () => 'links are not followed in a serializable transaction. Use repeatable read'

/** Makes loads depend on what their queries read. */
export class Reads {
  readonly label = '@wrap/pg'
  /** Their later queries are left alone. They may follow a write, or a setting that changes their meaning. */
  readonly #refused = new WeakSet<CurrentLoad>()
  #isFailing = false

  constructor(private readonly parts: ReadsParts) {}

  /**
   * Either sends a query once its load has its tags, or gives an earlier answer that still holds. If it does neither, the
   * query needs no tags, or its load will not be stored. It never rejects.
   */
  async track(read: Read): Promise<Recording | undefined> {
    try {
      return await this.#track(read)
    } catch (error) {
      const problem = explainFailure(error)
      read.load.doNotStore(problem.message)
      // The polls report their own outages, and the cache those of its store.
      if (!this.#isFailing && problem !== error) this.parts.integration.report(problem)
      this.#isFailing = true
      return undefined
    }
  }

  refuse(load: CurrentLoad, text: string | undefined, obstacle: string): undefined {
    const message = `${show(text ?? '')} cannot be tracked: ${obstacle}.`
    load.doNotStore(message)
    this.#refused.add(load)
    warn(this, new WrapError('PG_UNTRACKED', message), 'The result was not stored.')
  }

  async #track(read: Read): Promise<Recording | undefined> {
    const { load, wire, text } = read
    const { cache, catalogs, sight } = this.parts
    if (load.cache !== cache) return this.refuse(load, text, OTHER_CACHE)
    if (sight.isBlind) return void load.doNotStore('the tracker of @wrap/pg does not see the database')
    if (wire.isInTransactionOfOthers(load)) return this.refuse(load, text, IN_TRANSACTION)
    const analysis = this.#accept(read, await catalogs.analyse(text, wire))
    if (!analysis) return undefined

    const { relations, hazards, hasSelect } = analysis.findings
    if (hasSelect && hazards.statements > 1 && (wire.transaction || hazards.localSchema))
      return this.refuse(load, text, SEVERAL)
    if (hazards.begins) await wire.beginFor(load)
    if (!hasSelect || this.#refused.has(load)) return undefined
    const place = relations.size ? await wire.whereabouts(analysis.catalog) : undefined
    if (relations.size && !place) return void load.doNotStore('its connection failed')
    const hidden = place?.temporary.find((name) => [...relations].some((each) => each.name === name))
    if (hidden) return this.refuse(load, text, `its session has a temporary ${hidden}`)

    const dependent = wire.transaction?.snapshot ?? load
    // At a stricter level, the queries of a transaction must all show one moment.
    if (place && wire.isolationAt(place) === READ_COMMITTED && canBeKept(read, analysis))
      return this.#reuse(read, analysis, place, dependent)
    await this.#send(read, analysis, place, dependent, false)
    return undefined
  }

  async #reuse(
    read: Read,
    analysis: Analysis,
    place: Whereabouts,
    dependent: Dependent,
  ): Promise<Recording | undefined> {
    let isSent = false
    const kept = await dependent.reuse(`${analysis.id} ${place.key} ${read.values}`, async (piece, mayBeKept) => {
      isSent = true
      const [notes, recording] = await this.#send(read, analysis, place, piece, mayBeKept)
      return recording && JSON.stringify([notes, recording])
    })
    if (isSent) return undefined
    const [notes, recording]: [string[], Recording] = JSON.parse(kept as string)
    for (const note of notes) read.load.note(note)
    return recording
  }

  /**
   * The catalog can be checked only once the load has the tags that DDL invalidates. To save a round trip, the query goes
   * ahead on the likely one, and is checked while it runs.
   */
  async #send(
    read: Read,
    analysis: Analysis,
    place: Whereabouts | undefined,
    dependent: Dependent,
    records: boolean,
  ): Promise<[notes: string[], Recording | undefined]> {
    const { load, wire, parameters } = read
    const asker = `${analysis.catalog.id} ${place?.key}`
    // There, one more read could make another transaction fail.
    const isSerializable = wire.isolationAt(place) === SERIALIZABLE
    const follow = isSerializable ? NO_LINKS : this.parts.links.followerFor(dependent, wire.lookUp, asker)
    const { tags, notes } = await tagsOf(analysis, parameters, follow)
    tags.push(EVERYTHING)
    if (analysis.schema && !place?.isSchemaFirst) tags.push(NAMESAKES)
    await dependent.dependOn(tags)
    for (const note of notes) load.note(note)
    const [recording] = await Promise.all([read.send(records), this.#check(read, analysis, tags, place?.identity)])
    return [notes, recording]
  }

  async #check(read: Read, used: Analysis, held: readonly string[], identity: string | undefined): Promise<void> {
    const { load, text, parameters } = read
    const { catalogs } = this.parts
    const isElsewhere = ({ catalog }: Analyses): boolean => !!identity && identity !== catalog.identity
    let analyses = await catalogs.current()
    // A restart changes the identity. The round that finds one also ends this load's entry.
    if (analyses && isElsewhere(analyses)) analyses = await catalogs.recheck(analyses, identity as string)
    this.#isFailing = false
    if (analyses && isElsewhere(analyses)) return this.refuse(load, text, OTHER_DATABASE)

    const found = analyses?.of(text, used.schema)
    if (found === used) return
    const analysis = this.#accept(read, found instanceof Untrackable && found.mayPass ? undefined : found)
    const needed = analysis && (await tagsOf(analysis, parameters, NO_LINKS))
    if (!needed?.tags.every((tag) => held.includes(tag))) load.doNotStore(MIGRATING)
  }

  /** Gives an analysis back, unless this load may not be stored for it. */
  #accept(read: Read, found: Analysis | Untrackable | undefined): Analysis | undefined {
    const { load, wire, text, parameters, isOpener } = read
    if (!found) return void load.doNotStore(MIGRATING)
    if (found instanceof Untrackable) return this.refuse(load, text, found.message)
    if (!wire.hasStandardStrings && text.includes('\\')) return this.refuse(load, text, BACKSLASH)
    const { readsClock, settings, localSchema } = found.findings.hazards
    const schema = localSchema ?? found.schema
    if (schema && !load.isFor(schema)) return this.refuse(load, text, BY_PATH)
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

/** Whether a query's answer follows from its rows, its values and its session's settings alone. */
function canBeKept({ values, parameters }: Read, { findings: { hazards } }: Analysis): boolean {
  const isSteady = !hazards.readsClock && !hazards.heedsSettings && !mayMeanNow(parameters)
  return values !== undefined && hazards.statements === 1 && isSteady
}
