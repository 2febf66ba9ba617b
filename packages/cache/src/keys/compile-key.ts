import { compilePath, type Site, WrapError } from '@wrap/core'
import type { Classes } from '../values/classes.js'
import type { Use } from './invalidated-parts.js'
import { type Precision, plainText, variantPart } from './key-text.js'
import { Template } from './template.js'

type Callback = (...args: never) => unknown
type Params = readonly string[] | undefined

/** Throws when the call cannot be keyed. */
export type KeyReader = (
  target: unknown,
  args: readonly unknown[],
  classes: Classes,
  precision: Precision,
) => { readonly text: string; readonly variant: string }

export function compileKey(site: Site, key: string | Callback, params: Params, use: Use = 'entry'): KeyReader {
  if (typeof key === 'string') {
    const template = new Template(site, key, 'key', params, use)
    if (template.readsResult || template.readsList) {
      const [part, rule, fix] = template.readsResult
        ? ['return', 'is needed before there is a result', 'Put that in tags, or for a write in invalidates']
        : ['[*]', 'is one text', 'Put that in tags, or for an entry to each id use @CacheEach']
      throw new WrapError(
        'INVALID_TEMPLATE',
        `${site.label}: ${template.origin} cannot have ${part}, since a key ${rule}. ${fix}.`,
      )
    }
    return (target, args, classes, precision) => template.render(target, args, classes, precision)
  }
  // A function's text cannot be cut into parts, so its entries are kept from those of other methods' keys.
  const variant = `by ${variantPart(String(site.name))}`
  const read = compilePath(site, key)
  return (target, args) => ({ text: plainText(read(target, args), "the key function's result"), variant })
}

/** The position of the one argument that all placeholders of these templates are, if there is such. */
export function soleArgumentOf(site: Site, templates: readonly unknown[], params: Params): number | undefined {
  const positions = templates.flatMap((text) =>
    typeof text === 'string' ? new Template(site, text, 'key', params).positions : undefined,
  )
  return new Set(positions).size === 1 ? positions[0] : undefined
}
