import { type PathReader, type Site, WrapError } from '@wrap/core'
import type { Classes } from '../values/classes.js'
import { refusingSlips, type Use } from './invalidated-parts.js'
import { checkLength, type Precision, placeholderText, variantPart } from './key-text.js'
import { compilePlaceholder, type Placeholder } from './placeholder.js'

/** An escaped brace, a placeholder (whose quoted steps may hold braces), or a stray brace. */
const SYNTAX = /\{\{|\}\}|\{((?:[^{}'"]|'(?:\\.|[^\\'])*'|"(?:\\.|[^\\"])*")*)\}|[{}]/g

/** Text with placeholders, such as `user:{user.id}`. */
export class Template {
  /** Names the template in error messages. */
  readonly origin: string
  /** One more than there are placeholders. */
  readonly literals = ['']
  readonly placeholders: Placeholder[] = []
  readonly #readers: readonly PathReader[]
  /** The lengths of the literals. With those of the values, they say how a text is to be cut up. */
  readonly #shape: string

  /** @param option What the template is for, in error messages. */
  constructor(
    site: Site,
    template: string,
    option: 'key' | 'tag',
    params: readonly string[] | undefined,
    use: Use = 'entry',
  ) {
    this.origin = `the ${option} '${template}'`
    let end = 0
    for (const { 0: match, 1: path, index } of template.matchAll(SYNTAX)) {
      if (match.length === 1) {
        throw new WrapError(
          'INVALID_TEMPLATE',
          `${site.label}: ${this.origin} has an unmatched ${match}. Write a placeholder as {id}, and a literal brace as ${match}${match}.`,
        )
      }
      this.#append(template.slice(end, index) + (path === undefined ? match[0] : ''))
      end = index + match.length
      if (path === undefined) continue
      const placeholder = compilePlaceholder(site, path, this.origin, params)
      this.placeholders.push(refusingSlips(placeholder, path.trim(), this.origin, use))
      this.literals.push('')
    }
    this.#append(template.slice(end))
    if (use === 'invalidation' && this.literals.some((literal) => literal.includes('*'))) {
      throw new WrapError(
        'INVALID_TEMPLATE',
        `${site.label}: ${this.origin} has a *, but an invalidation takes no patterns. Give the entries a tag, such as tags: ['users'], and name that in invalidatesTags. If the * is part of a name, use a function.`,
      )
    }
    this.#readers = this.placeholders.map(readerOfFirst)
    this.#shape = this.placeholders.length ? this.literals.map(({ length }) => length).join('.') : ''
  }

  get readsResult(): boolean {
    return this.placeholders.some(({ readsResult }) => readsResult)
  }

  get readsList(): boolean {
    return this.placeholders.some(({ lists }) => lists.length > 0)
  }

  get readsObject(): boolean {
    return this.placeholders.some(({ readsObject }) => readsObject)
  }

  /** For each placeholder, the position of the argument that it is, or `undefined` if it is anything else. */
  get positions(): (number | undefined)[] {
    return this.placeholders.map(({ readers }) => {
      const direct = readers.at(-1)?.direct
      return direct?.property === undefined ? direct?.position : undefined
    })
  }

  #append(text: string): void {
    this.literals.push(this.literals.pop() + text)
  }

  /**
   * For a template that does not read the result, and a call whose list, if it reads one, has one item.
   *
   * @returns The text, and the variant that tells it from the same text made from other parts.
   */
  render(
    target: unknown,
    args: readonly unknown[],
    classes: Classes,
    precision: Precision,
  ): { text: string; variant: string } {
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
    return { text: checkLength(text), variant }
  }

  /** The same without the variant, as a tag or an invalidation needs it. */
  renderText(target: unknown, args: readonly unknown[], classes: Classes): string {
    let text = this.literals[0] as string
    for (let index = 0; index < this.#readers.length; index++)
      text += placeholderText((this.#readers[index] as PathReader)(target, args), classes)[0] + this.literals[index + 1]
    return text
  }
}

/** Reads a placeholder for the first item of its list, if it has one. */
function readerOfFirst({ readers }: Placeholder): PathReader {
  return readers.reduce((readList, readItem) => (target, args) => {
    const [item] = readList(target, args) as Iterable<unknown>
    return readItem(item, args)
  })
}
