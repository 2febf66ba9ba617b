/** A word, number, string or punctuation mark, or all that stands between a pair of brackets. */
export type Token = string | Group

export interface Group {
  readonly open: string
  readonly tokens: readonly Token[]
}

const BLANK = /(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)*/y
const ATOM =
  /(["'])(?:\\.|[^\\])*?\1|\.?\d(?:e[+-]|[\w.])*|(?:\\u\{\w+\}|[\p{IDC}$#\\\u200c\u200d])+|\.{3}|=>|\+\+|--|./isuy
const REGEX = /\/(?:\\.|\[(?:\\.|[^\\\]])*\]|[^\\/[])+\/\w*/y
const TEMPLATE_TEXT = /(?:\\.|[^\\])*?(?:`|\$\{)/sy
const WANTS_OPERAND =
  /^(?:\.{3}|=>|[^\p{IDC}$]|return|typeof|void|delete|in|of|instanceof|new|case|do|else|throw|await|yield)$/u

/**
 * Reads a function's source as far as the end of its parameters.
 *
 * @returns The tokens of the parameter list, and the index at which the list ends.
 */
export function scanParameterList(source: string): [tokens: readonly Token[], end: number] {
  let index = 0

  const take = (pattern: RegExp): string => {
    pattern.lastIndex = index
    const text = pattern.exec(source)?.[0] ?? ''
    index += text.length
    return text
  }

  const readTemplate = (): Token => {
    const text = take(TEMPLATE_TEXT)
    if (text.endsWith('`')) return `\`${text}`
    do readUntil(/^}$/)
    while (take(TEMPLATE_TEXT).endsWith('{'))
    return { open: '`', tokens: [] }
  }

  const readToken = (before: readonly Token[]): Token => {
    take(BLANK)
    const text = (startsRegex(before) && take(REGEX)) || take(ATOM)
    if (text === '`') return readTemplate()
    return /^[([{]$/.test(text) ? { open: text, tokens: readUntil(/^[)\]}]$/) } : text
  }

  const readUntil = (close: RegExp): Token[] => {
    const tokens: Token[] = []
    for (;;) {
      const token = readToken(tokens)
      if (typeof token === 'string' && (!token || close.test(token))) return tokens
      tokens.push(token)
    }
  }

  for (let previous: Token = ''; ; ) {
    const token = readToken([])
    if (!token || token === '=>') return [[previous], index]
    if (typeof token !== 'string' && token.open === '(') return [token.tokens, index]
    previous = token
  }
}

/** Tells `/` as the start of a regular expression from `/` as a division, by what stands before it. */
function startsRegex(before: readonly Token[]): boolean {
  const last = before.at(-1) ?? ','
  const earlier = before.at(-2)
  if (typeof last === 'string') return earlier !== '.' && WANTS_OPERAND.test(last)
  // After a block or a statement's condition, a new statement begins. Nobody divides an object literal.
  return last.open === '{' || (/^(if|for|while)$/.test(`${earlier}`) && before.at(-3) !== '.')
}

/** Splits a list at its commas. A hole is an empty item; a trailing comma adds none. */
export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]]
  for (const token of tokens) {
    if (token === ',') items.push([])
    else items.at(-1)?.push(token)
  }
  return items.at(-1)?.length ? items : items.slice(0, -1)
}
