import { WrapError } from '../errors/wrap-error.js'
import { COMPUTED } from '../signatures/literals.js'
import type { Binding } from '../signatures/read-signature.js'

/** The value that the method will find in `binding`, given the list or object that it is taken from. */
export function bindValue(holder: unknown, binding: Binding, siblings: readonly Binding[]): unknown {
  const { key, name, rest, fallback } = binding
  if (typeof key === 'number' && !Array.isArray(holder)) {
    throw new WrapError('UNKEYABLE_VALUE', 'a key cannot read an iterable without using it up. Pass an array.')
  }
  if (binding.mayBeRest && (holder as unknown[]).length > (key as number) + 1) {
    throw new WrapError('UNKEYABLE_VALUE', `params omits some arguments. Name them all, or write '...${name}'.`)
  }
  if (rest) {
    if (typeof key === 'number') return (holder as unknown[]).slice(key)
    const others: Record<PropertyKey, unknown> = { ...(holder as object) }
    for (const sibling of siblings) if (!sibling.rest) delete others[sibling.key]
    return others
  }
  const value = (holder as Record<PropertyKey, unknown> | undefined)?.[key]
  if (value !== undefined) return value
  if (fallback !== COMPUTED) return fallback
  throw new WrapError(
    'COMPUTED_DEFAULT',
    `${name ?? `argument ${String(key)}`} was left out, and a key cannot know its computed default. Pass it, or make the default a literal.`,
  )
}

/** Whether leaving out this value, or a part of it, would bring a default into play. */
export function hasDefault({ fallback, parts }: Binding): boolean {
  return fallback !== undefined || parts.some(hasDefault)
}

/** Returns `value`, unless it lacks a part that the method fills in with a computed default. */
export function checkParts(value: unknown, { parts }: Binding): unknown {
  for (const part of parts) if (hasDefault(part)) checkParts(bindValue(value, part, parts), part)
  return value
}
