import { createHash } from 'node:crypto'

// The triggers in setup/ spell the same tags in SQL. For public.issues they are:
//
//   pg:public.issues                every write emits it, and a read of the whole table depends on it
//   pg:public.issues.project_id=7   a write to a row that has or had this value
//   pg:public.issues:any-row        a write to too many rows to name, so every read by value depends on it

/** Every tracked load has this tag. Whatever may have lost a write invalidates it, and so does DDL on a type or a function. */
export const EVERYTHING = 'pg:everything'

/** A new table that has the name of several others invalidates this. It may come earlier on a `search_path`. */
export const NAMESAKES = 'pg:namesakes'

/** The types whose equal values have one spelling. */
export type Kind = 'integer' | 'uuid' | 'text'

export const HASH_LENGTH = 16

export const anyRowTag = (tableTag: string): string => `${tableTag}:any-row`

/** Spells a value as the triggers do, or gives nothing if PostgreSQL might read it as another. */
export function spell(value: unknown, kind: Kind): string | undefined {
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'bigint') return undefined
  const text = `${value}`
  if (kind === 'text') return `#${createHash('sha256').update(text).digest('hex').slice(0, HASH_LENGTH)}`
  if (kind === 'integer') return /^-?\d{1,19}$/.test(text) ? `${BigInt(text)}` : undefined
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text) ? text.toLowerCase() : undefined
}
