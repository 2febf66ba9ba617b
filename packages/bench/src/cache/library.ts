import type { LoadMany, Method, Service, Setup } from '../peers/peer.js'
import type { Row } from './rows.js'

/** Where an entry's tags come from. A peer is told them by hand, and cannot follow a nested call. */
export type TagSource = 'arguments' | 'a nested call' | 'the result'

/** Says how its tags are made, for a library that takes templates. */
export interface RowMethod extends Method<Row> {
  readonly tagSource: TagSource
  /** Tags that all its entries have. */
  readonly sharedTags: readonly string[]
  /** The starts of tags that end in an entry's id, or in those of its related rows if they are from the result. */
  readonly ownTags: readonly string[]
}

/** What a module in `libraries` exports. Each `Peer` is one too. */
export interface Library<Cache = unknown> {
  open(setup: Setup): Promise<Cache>
  define(cache: Cache, method: RowMethod): Service<Row>
  defineList?(cache: Cache, method: RowMethod, load: LoadMany<Row>): LoadMany<Row>
}

export interface Tagging {
  readonly tags: number
  readonly tagSource?: TagSource | undefined
}

/** Half of the tags are shared by all entries, and half are each entry's own. A result gives one for each related row. */
export function describeMethod(name: string, tagging: Tagging, load: RowMethod['load']): RowMethod {
  const { tags, tagSource = 'arguments' } = tagging
  if (tagSource === 'the result') {
    const tagsOf = ({ related = [] }: Row): string[] => related.map(({ id }) => `${name}-${id}`)
    return { name, load, tagSource, sharedTags: [], ownTags: [`${name}-`], tagsOf }
  }
  const halves = Array.from({ length: tags / 2 }, (_, index) => `${name}${index || ''}`)
  const sharedTags = halves.map((half) => `all-${half}`)
  const ownTags = halves.map((half) => `${half}-`)
  const tagsOf = ({ id }: Row): string[] => [...sharedTags, ...ownTags.map((start) => start + id)]
  return { name, load, tagSource, sharedTags, ownTags, tagsOf: tags > 0 ? tagsOf : undefined }
}

/** Invalidates one entry: by the first of its own tags, or by its key if the method or the library has no tags. */
export function invalidate(service: Service<Row>, { ownTags }: RowMethod, id: number): Promise<unknown> {
  return ownTags[0] && service.forgetTag ? service.forgetTag(ownTags[0] + id) : service.forget(id)
}
