import type { CurrentLoad } from '@wrap/cache'
import pg from 'pg'
import type { Link } from '../analysis/terms.js'
import { anyRowTag, EVERYTHING } from '../tags.js'
import type { Relation } from './catalog.js'
import { type Follow, type Reason, type Selection, tagsOfRows } from './query-tags.js'

const MOST_VALUES = 200
/** Bounds a lookup's work, where many rows have the same few values. */
const MOST_ROWS = 1000
/** After so many with no write to a table, lookups cost more than the entries that they would spare. */
const MOST_LOOKUPS_IN_VAIN = 1000
const TYPES = { integer: 'int8', uuid: 'uuid', text: 'text' }
const NO_PRIVILEGE = '42501'

/** A load, a piece of one, or a snapshot. */
export type Dependent = Pick<CurrentLoad, 'dependOn' | 'reuse'>

/** Gives the one column of a query's rows, as text. Rejects if that fails. */
export type Ask = (text: string, values: readonly unknown[]) => Promise<readonly string[]>

/** Looks up the values of links, as pieces of the load that needs them. */
export class Links {
  /** By the tag of each table, the lookups that have led to it since this tracker last saw it written. */
  readonly #lookups = new Map<string, number>()
  /** A role may read a table only through a view. */
  readonly #forbidden = new WeakSet<Link>()

  noteWrite(subject: string): void {
    this.#lookups.delete(subject)
  }

  /**
   * For one query.
   *
   * @param asker Tells its catalog and its session from all others.
   */
  followerFor(dependent: Dependent, ask: Ask, asker: string): Follow {
    const known = new Map<string, string | undefined>()
    return async (link, rows, target) => {
      const subject = target.subject as string
      const lookups = this.#lookups.get(subject) ?? 0
      if (lookups >= MOST_LOOKUPS_IN_VAIN) return 'it is hardly ever written. Its next write narrows this'
      if (this.#forbidden.has(link)) return forbidden(link.relation)

      const [text, values] = [lookupSql(link, rows), [...rows.values.values()]]
      const name = `${asker} ${text} ${JSON.stringify(values)}`
      const lookUp = async (piece: Dependent): Promise<string | undefined> => {
        this.#lookups.set(subject, (this.#lookups.get(subject) ?? 0) + 1)
        await piece.dependOn([EVERYTHING, anyRowTag(link.relation.tag), ...tagsOfRows(link.relation, rows)])
        return ask(text, values).then(toAnswer, (error: pg.DatabaseError) => {
          if (error.code === NO_PRIVILEGE) this.#forbidden.add(link)
          return undefined
        })
      }
      if (!known.has(name)) known.set(name, await dependent.reuse(name, lookUp))
      const answer = known.get(name)
      if (answer !== undefined) return JSON.parse(answer) ?? tooMany(link.relation)
      return this.#forbidden.has(link) ? forbidden(link.relation) : `a lookup in ${link.relation.name} failed`
    }
  }
}

function lookupSql({ relation, column }: Link, { values }: Selection): string {
  const quoted = pg.escapeIdentifier
  const conditions = Array.from(
    values.keys(),
    ({ name, kind }, place) => `${quoted(name)} = ANY ($${place + 1}::pg_catalog.${TYPES[kind ?? 'text']}[])`,
  )
  return `SELECT ${quoted(column.name)}::pg_catalog.text FROM ${quoted(relation.schema)}.${quoted(relation.name)}
WHERE ${quoted(column.name)} IS NOT NULL AND (${conditions.join(' OR ')}) LIMIT ${MOST_ROWS + 1}`
}

/** JSON of the values, or of `null` for too many. */
function toAnswer(rows: readonly string[]): string {
  const values = [...new Set(rows)]
  return JSON.stringify(rows.length > MOST_ROWS || values.length > MOST_VALUES ? null : values)
}

function tooMany({ name }: Relation): Reason {
  return `more than ${MOST_VALUES} rows of ${name} lead to it. Filter those further, or read these rows by id in a query of their own`
}

function forbidden({ name }: Relation): Reason {
  return `it is reached through ${name}, which the role may not read. Grant that`
}
