import { compilePath, type Site, WrapError } from '@wrap/core'
import type { Classes } from '../values/classes.js'
import { checkTagCount, listFrom, placeholderText, plainText } from './key-text.js'
import type { Placeholder } from './placeholder.js'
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
  readonly readsResult: boolean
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
      for (const text of texts) this.#addTemplate(new Template(site, text, what, params, use), listOfOne)
    }
    if (resultFunction) {
      this.readsCallWithResult = true
      const read = compilePath(site, resultFunction, { takesResult: true })
      this.#ofResult.push((target, args) => (result) => listFrom(read(target, args, result), 'resultTags'))
    }
    this.readsResult = this.#ofResult.length > 0
  }

  /** The texts that are known before the method runs. Throws if one cannot be made. */
  ofCall(target: unknown, args: readonly unknown[], classes: Classes): string[] {
    const texts: string[] = []
    for (const { render } of this.#plain) texts.push(plainText(render(target, args, classes, 'text').text, this.#what))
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

  #addTemplate(template: Template, listOfOne: string | undefined): void {
    const givesOneText = template.placeholders.every(({ lists }) => lists.every((list) => list === listOfOne))
    if (givesOneText && !template.readsResult) {
      this.#plain.push(template)
      return
    }
    const expansion = new Expansion(template)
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

/** Hears of a text that could not be made. Unless it throws, the other texts still are. */
type OnProblem = (problem: unknown) => void

/** The texts of a template's placeholders, by their place. Those that are filled in at another time are `undefined`. */
type Row = readonly (string | undefined)[]

/** Makes all the texts of a template that reads a list or the result: one for each item, and none for no result. */
class Expansion {
  readonly #template: Template
  /** The placeholder that steps through the most lists. The lists of any other are the first of these. */
  readonly #deepest: Placeholder

  constructor(template: Template) {
    this.#template = template
    this.#deepest = template.placeholders.reduce((most, next) => (next.lists.length > most.lists.length ? next : most))
    for (const { lists } of template.placeholders) {
      const depth = lists.findIndex((list, index) => list !== this.#deepest.lists[index])
      if (depth < 0) continue
      throw template.refuse(
        `has [*] on two lists, ${this.#deepest.lists[depth]} and ${lists[depth]}. Give each its own template, or use a function`,
      )
    }
  }

  /** Reads the arguments now, since the method may change them. The function that it returns reads the result. */
  start(
    target: unknown,
    args: readonly unknown[],
    classes: Classes,
    onProblem: OnProblem,
  ): (result: unknown) => string[] {
    const earlyRows = this.#rows(false, target, args, classes, onProblem)
    return (result) => {
      const lateRows: Row[] = this.#template.readsResult ? this.#rows(true, result, [], classes, onProblem) : [[]]
      const { literals } = this.#template
      const texts: string[] = []
      // At most one of the two has a list.
      for (const early of earlyRows) {
        for (const late of lateRows) {
          let text = literals[0] as string
          for (let place = 1; place < literals.length; place++)
            text += `${early[place - 1] ?? late[place - 1]}${literals[place]}`
          texts.push(text)
        }
      }
      return texts
    }
  }

  /** Fills in the placeholders that read the result, or else all the others. */
  #rows(ofResult: boolean, holder: unknown, args: readonly unknown[], classes: Classes, onProblem: OnProblem): Row[] {
    const { placeholders, origin } = this.#template
    const { lists, readers } = this.#deepest
    const listCount = this.#deepest.readsResult === ofResult ? lists.length : 0
    const rows: Row[] = []
    const problems: unknown[] = []
    /** Each has the object or the result, and then an item of each list that has been entered. The loop meets new ones. */
    const paths: unknown[][] = [[holder]]
    eachPath: for (const holders of paths) {
      const depth = holders.length - 1
      try {
        if (depth < listCount) {
          const list = readers[depth]?.(holders[depth], args)
          for (const item of itemsOf(list, `${origin} reads ${lists[depth]}[*]`)) paths.push([...holders, item])
          continue
        }
        const row: (string | undefined)[] = []
        for (const [place, placeholder] of placeholders.entries()) {
          if (placeholder.readsResult !== ofResult) continue
          const value = placeholder.readers.at(-1)?.(holders[placeholder.lists.length], args)
          if (ofResult && (value === null || value === undefined)) continue eachPath
          row[place] = placeholderText(value, classes)[0]
        }
        rows.push(row)
      } catch (problem) {
        problems.push(problem)
      }
    }
    // The items of a list tend to fail alike, so the first speaks for all.
    if (problems.length) onProblem(withListAdvice(problems[0]))
    return rows
  }
}

/** Marking the property as optional would end the warning, and leave a list with no tags at all. */
function withListAdvice(problem: unknown): unknown {
  if (!(problem instanceof WrapError) || problem.code !== 'MISSING_PROPERTY') return problem
  return new WrapError(
    problem.code,
    problem.message.replace('Correct it,', 'If it is in the items of a list, put [*] before it. Else correct it,'),
  )
}

/** `Array`, `Set`, `Map` and so on. A list is only iterated over, so unlike in a key, a subclass counts as its base. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1)
}

function itemsOf(list: unknown, what: string): Iterable<unknown> {
  if (list === null || list === undefined) return []
  if (Array.isArray(list)) return list
  const kind = tagOf(list)
  if (kind === 'Set' || kind === 'Map') return (list as Set<unknown>).values()
  throw new WrapError(
    'UNKEYABLE_VALUE',
    `${what}, which needs an array, a Set or a Map, but got ${kind}. Leave [*] out, or use a function such as resultTags.`,
  )
}
