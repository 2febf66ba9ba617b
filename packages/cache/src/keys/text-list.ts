import { compilePath, type Site } from '@wrap/core'
import type { Classes } from '../values/classes.js'
import { Expansion, type OnProblem } from './expansion.js'
import { checkTagCount, listFrom, plainText } from './key-text.js'
import { Template } from './template.js'

type Callback = (...args: never) => unknown
type Reader<Value> = (target: unknown, args: readonly unknown[], classes: Classes, onProblem: OnProblem) => Value

/** Gives the texts that are known only from a method's result. */
export type ResultReader<Text = string> = (result: unknown) => readonly Text[]

interface Extras {
  readonly resultFunction?: Callback | undefined
  /** The path of a list that always has one item, as the ids do in each call that a list method is split into. */
  readonly listOfOne?: string | undefined
}

/** The keys or tags that one option names for a call: `tags` with `resultTags`, `invalidates` or `invalidatesTags`. */
export class TextList {
  /** Whether a text that is made from the result also depends on the arguments or the object. */
  readsCallWithResult = false
  readonly #what: string
  /** Those that give one text each, from the call alone. */
  readonly #plain: Template[] = []
  readonly #ofCall: Reader<readonly unknown[]>[] = []
  readonly #ofResult: Reader<ResultReader<unknown>>[] = []

  constructor(
    site: Site,
    option: 'tags' | 'invalidates' | 'invalidatesTags',
    texts: readonly string[] | Callback,
    params: readonly string[] | undefined,
    { resultFunction, listOfOne }: Extras = {},
  ) {
    const what = option === 'invalidates' ? 'key' : 'tag'
    this.#what = `a ${what}`
    if (typeof texts === 'function') {
      const read = compilePath(site, texts)
      this.#ofCall.push((target, args) => {
        const list = listFrom(read(target, args), `a function for ${what}s`)
        return option === 'tags' ? checkTagCount(list) : list
      })
    } else {
      const use = option === 'tags' ? 'entry' : 'invalidation'
      for (const text of texts) this.#addTemplate(site, new Template(site, text, what, params, use), listOfOne)
    }
    if (resultFunction) {
      this.readsCallWithResult = true
      const read = compilePath(site, resultFunction, { takesResult: true })
      this.#ofResult.push((target, args) => (result) => listFrom(read(target, args, result), 'resultTags'))
    }
  }

  get readsResult(): boolean {
    return this.#ofResult.length > 0
  }

  /** The texts that are known before the method runs. Throws if one cannot be made. */
  ofCall(target: unknown, args: readonly unknown[], classes: Classes): string[] {
    const texts = this.#plain.map((template) => plainText(template.renderText(target, args, classes), this.#what))
    for (const read of this.#ofCall) this.#append(texts, read(target, args, classes, rethrow), rethrow)
    return texts
  }

  /** Call it before the method runs, and what it returns afterwards. Only `resultTags` makes that throw by itself. */
  ofResult(target: unknown, args: readonly unknown[], classes: Classes, onProblem: OnProblem = rethrow): ResultReader {
    const readers = this.#ofResult.map((start) => start(target, args, classes, onProblem))
    return (result) => {
      const texts: string[] = []
      for (const read of readers) this.#append(texts, read(result), onProblem)
      return texts
    }
  }

  #addTemplate(site: Site, template: Template, listOfOne: string | undefined): void {
    const givesOneText = template.placeholders.every(({ lists }) => lists.every((list) => list === listOfOne))
    if (givesOneText && !template.readsResult) {
      this.#plain.push(template)
      return
    }
    const expansion = new Expansion(site, template)
    if (template.readsResult && template.placeholders.some(({ readsResult }) => !readsResult))
      this.readsCallWithResult = true
    if (template.readsResult) this.#ofResult.push((...call) => expansion.start(...call))
    else this.#ofCall.push((...call) => expansion.start(...call)(undefined))
  }

  #append(texts: string[], items: readonly unknown[], onProblem: OnProblem): void {
    for (const item of items) {
      try {
        texts.push(plainText(item, this.#what))
      } catch (problem) {
        onProblem(problem)
      }
    }
  }
}

function rethrow(problem: unknown): never {
  throw problem
}
