import { compilePath, type PathReader, type Site, WrapError } from '@wrap/core'

/** The `params` option. */
export type Params = readonly string[] | undefined

/** What stands between the braces of a template: a key path that may start at `return`, and may step through `[*]`. */
export interface Placeholder {
  /** Whether it starts at the method's result, which `readers` then take in the place of the object. */
  readonly readsResult: boolean
  /** Whether it starts at `this`. */
  readonly readsObject: boolean
  /** The paths of the lists that it steps through, outermost first: `return`, `return[*].items`. */
  readonly lists: readonly string[]
  /** One more than there are lists. The first reads the call, and each other an item of the list before it. */
  readonly readers: readonly PathReader[]
}

/** A `[*]` that is not within quotes, since only whole quotations follow it. */
const EACH = /\[\*\]\??(?=(?:[^'"]|'(?:\\.|[^\\'])*'|"(?:\\.|[^\\"])*")*$)/
const RETURN = /^return(?=$|[.[?])/
const OBJECT = /^this(?=$|[.[?])/
const RESULT = /^result(?=$|[.[?])/
const STEPS = /^($|[.[?])/

/** @param origin Where the user wrote the path, for error messages. */
export function compilePlaceholder(site: Site, path: string, origin: string, params: Params): Placeholder {
  const parts = path.trim().split(EACH)
  const [start = '', ...afterLists] = parts
  const readsResult = RETURN.test(start) && !isParameter(site, 'return', params)
  const readers = [
    readsResult ? compileRest(start.replace(RETURN, '')) : compileStart(),
    ...afterLists.map(compileRest),
  ]
  const steps = parts.map((part) => part.replaceAll('?', ''))
  const lists = afterLists.map((_, depth) => steps.slice(0, depth + 1).join('[*]'))
  return { readsResult, readsObject: OBJECT.test(start), lists, readers }

  function compileStart(): PathReader {
    try {
      return compilePath(site, start, { params, origin })
    } catch (error) {
      const { code, message } = error as WrapError
      if (code !== 'UNKNOWN_PARAMETER' || !RESULT.test(start)) throw error
      const mended = path.trim().replace(RESULT, 'return')
      const advice = `For the method's result, write {${mended}} in a tag or an invalidation.`
      const advised = message.replace('If a build', (next) => `${advice} ${next}`)
      throw new WrapError(code, advised)
    }
  }

  function compileRest(steps: string): PathReader {
    const read = compileSteps(site, steps, origin)
    if (read) return read
    throw new WrapError(
      'INVALID_PATH',
      `${site.label}: ${origin} is malformed. Write a path like 'return.id', 'return[*].id' or 'ids[*]'.`,
      { received: path },
    )
  }
}

/**
 * Reads steps such as `.owner.id` from the value that it is given in the place of the object. Gives nothing if they are
 * malformed: core's error would quote a path that the user never wrote.
 */
export function compileSteps(site: Site, steps: string, origin: string): PathReader | undefined {
  try {
    return STEPS.test(steps) ? compilePath(site, `this${steps}`, { origin }) : undefined
  } catch {
    return undefined
  }
}

/** No parameter can be named `return`, but a destructured property can: `search({ depart, return: back })`. */
function isParameter(site: Site, name: string, params: Params): boolean {
  try {
    return !!compilePath(site, name, { params })
  } catch (error) {
    return (error as WrapError).code !== 'UNKNOWN_PARAMETER'
  }
}

/** What a template is for. A put's key is both that of an entry and one to invalidate. */
export type Use = 'entry' | 'put' | 'invalidation'

/**
 * Makes a placeholder of a write throw for a value that would most likely miss the entries that it was meant for. A `?` in
 * the path says that `undefined` is intended, and a result that lacks a value names nothing.
 */
export function refusingSlips(placeholder: Placeholder, path: string, origin: string, use: Use): Placeholder {
  if (use === 'entry') return placeholder
  const mayBeAbsent = placeholder.readsResult || path.includes('?')
  const read = placeholder.readers.at(-1) as PathReader
  const readChecked: PathReader = (target, args) => {
    const value = read(target, args)
    if (value === undefined && !mayBeAbsent) {
      throw new WrapError(
        'MISSING_PROPERTY',
        `${origin} reads ${path}, which is undefined. Give it a value before the call, or write {${path}?} if it may be absent.`,
      )
    }
    if (use === 'invalidation' && (Array.isArray(value) || value instanceof Set || value instanceof Map)) {
      throw new WrapError(
        'UNKEYABLE_VALUE',
        `${origin} reads ${path}, which is a whole list. Write {${path}[*]} to name each item. If one entry is keyed on the whole list, give that a tag.`,
      )
    }
    return value
  }
  return { ...placeholder, readers: [...placeholder.readers.slice(0, -1), readChecked] }
}
