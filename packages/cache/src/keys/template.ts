import { compilePath, type PathReader, type Site, WrapError } from '@wrap/core'
import { LIMITS } from '../limits.js'
import type { Classes } from '../values/classes.js'
import { checkLength, type Precision, placeholderText, plainText, variantPart } from './key-text.js'
import { compilePlaceholder, type Params, type Placeholder, refusingSlips, type Use } from './placeholder.js'

/** An escaped brace, a placeholder (whose quoted steps may hold braces), or a stray brace. */
const SYNTAX = /\{\{|\}\}|\{((?:[^{}'"]|'(?:\\.|[^\\'])*'|"(?:\\.|[^\\"])*")*)\}|[{}]/g

/** Text with placeholders, such as `user:{user.id}`. */
export class Template {
  /** Names the template in error messages. */
  readonly origin: string
  /** One more than there are placeholders. */
  readonly literals = ['']
  readonly placeholders: Placeholder[] = []
  readonly readsResult: boolean
  readonly #readers: readonly PathReader[]
  /** The lengths of the literals. With those of the values, they say how a text is to be cut up. */
  readonly #shape: string

  /** @param option What the template is for, in error messages. */
  constructor(
    private readonly site: Site,
    template: string,
    option: 'key' | 'tag',
    params: Params,
    use: Use = 'entry',
  ) {
    this.origin = `the ${option} '${template}'`
    let end = 0
    for (const { 0: match, 1: path, index } of template.matchAll(SYNTAX)) {
      if (match.length === 1)
        throw this.refuse(
          `has an unmatched ${match}. Write a placeholder as {id}, and a literal brace as ${match}${match}`,
        )
      this.#append(template.slice(end, index) + (path === undefined ? match[0] : ''))
      end = index + match.length
      if (path === undefined) continue
      const placeholder = compilePlaceholder(site, path, this.origin, params)
      this.placeholders.push(refusingSlips(placeholder, path.trim(), this.origin, use))
      this.literals.push('')
    }
    this.#append(template.slice(end))
    if (use === 'invalidation' && this.literals.some((literal) => literal.includes('*'))) {
      throw this.refuse(
        "has a *, but an invalidation takes no patterns. Give the entries a tag, such as tags: ['users'], and name that in invalidatesTags. If the * is part of a name, use a function",
      )
    }
    this.readsResult = this.placeholders.some(({ readsResult }) => readsResult)
    this.#readers = this.placeholders.map(readerOfFirst)
    this.#shape = this.placeholders.length ? this.literals.map(({ length }) => length).join('.') : ''
  }

  refuse(fault: string): WrapError {
    return new WrapError('INVALID_TEMPLATE', `${this.site.label}: ${this.origin} ${fault}.`)
  }

  get readsObject(): boolean {
    return this.placeholders.some(({ readsObject }) => readsObject)
  }

  #append(text: string): void {
    this.literals.push(this.literals.pop() + text)
  }

  /**
   * For a template that does not read the result, and a call whose list, if it reads one, has one item.
   *
   * @returns The text, and the variant that tells it from the same text made from other parts.
   */
  readonly render: KeyReader = (target, args, classes, precision) => {
    let text = this.literals[0] as string
    let variant = this.#shape
    const last = this.#readers.length - 1
    for (let index = 0; index <= last; index++) {
      const [piece, type] = placeholderText((this.#readers[index] as PathReader)(target, args), classes, precision)
      text += piece + this.literals[index + 1]
      // The last value's length follows from the others.
      if (index < last) variant += `_${piece.length}`
      if (type) variant += `,${index} ${variantPart(type)},`
    }
    return { text: text.length > LIMITS.keySize ? checkLength(text) : text, variant }
  }
}

/** Reads a placeholder for the first item of its list, if it has one. */
function readerOfFirst({ readers }: Placeholder): PathReader {
  return readers.reduce((readList, readItem) => (target, args) => {
    const [item] = readList(target, args) as Iterable<unknown>
    return readItem(item, args)
  })
}

type Callback = (...args: never) => unknown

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
    if (template.readsResult)
      throw template.refuse(
        'cannot have return, since a key is needed before there is a result. Put that in tags, or for a write in invalidates',
      )
    if (template.placeholders.some(({ lists }) => lists.length))
      throw template.refuse(
        'cannot have [*], since a key is one text. Put that in tags, or for an entry to each id use @CacheEach',
      )
    return template.render
  }
  // A function's text cannot be cut into parts, so its entries are kept from those of other methods' keys.
  const variant = `by ${variantPart(String(site.name))}`
  const read = compilePath(site, key)
  return (target, args) => ({ text: plainText(read(target, args), "the key function's result"), variant })
}

/** The position of the one argument that all placeholders of these templates are, if there is such. */
export function soleArgumentOf(site: Site, templates: readonly unknown[], params: Params): number | undefined {
  if (!templates.every((text) => typeof text === 'string')) return undefined
  const positions = templates
    .flatMap((text) => new Template(site, text, 'key', params).placeholders)
    .filter(({ readsResult }) => !readsResult)
    .map(({ readers }) => readers.at(-1)?.direct)
    .map((direct) => (direct?.property === undefined ? direct?.position : undefined))
  return new Set(positions).size === 1 ? positions[0] : undefined
}
