import type { Digests } from '../setup/definitions-sql.js'
import { anyRowTag, EVERYTHING, NAMESAKES } from '../tags.js'

/** The tags of all entries that could be wrong once one set of definitions has become another. */
export function tagsOfChanges(before: Digests, after: Digests): string[] {
  if (Object.entries(before.objects).some(([name, digest]) => after.objects[name] !== digest)) return [EVERYTHING]
  const tags = new Set([...changedIn(before, after), ...changedIn(after, before), ...shadowed(before, after)])
  return [...tags].flatMap((tag) => [tag, anyRowTag(tag)])
}

/** The tags of the relations in one set that the other lacks, or has in another form. */
export function changedIn(one: Digests, other: Digests): string[] {
  return Object.keys(one.relations).filter((tag) => one.relations[tag]?.digest !== other.relations[tag]?.digest)
}

/** A name without a schema may now mean a new relation. */
function shadowed(before: Digests, after: Digests): string[] {
  const shadowable = new Map<string, string>()
  for (const [tag, { name }] of Object.entries(before.relations))
    shadowable.set(name, shadowable.has(name) ? NAMESAKES : tag)
  return Object.entries(after.relations).flatMap(([tag, { name }]) =>
    tag in before.relations ? [] : (shadowable.get(name) ?? []),
  )
}
