import { type ParseArgsConfig, parseArgs } from 'node:util'
import { isBuiltCheckout } from './checkout.js'

export const FLAG = { type: 'boolean', default: false } as const
const SHARED = { quick: FLAG, write: FLAG, against: { type: 'string' } } as const

type Options = NonNullable<ParseArgsConfig['options']>
type Parsed<Own extends Options> = ReturnType<
  typeof parseArgs<{ options: Own & typeof SHARED; allowPositionals: true }>
>

/** The names that the filters pick, or all if there is no filter. A whole name picks only itself, and a part each that has it. */
export function choose(names: readonly string[], filters: readonly string[]): Set<string> {
  if (filters.length === 0) return new Set(names)
  return new Set(
    filters.flatMap((filter) => {
      const found = names.includes(filter) ? [filter] : names.filter((name) => name.includes(filter))
      if (found.length === 0) throw new Error(`Nothing matches '${filter}'. There are:\n  ${names.join('\n  ')}`)
      return found
    }),
  )
}

/** Ends the process, with the usage, if the command line is malformed or `read` throws. */
export function readCommandLine<const Own extends Options, Command>(
  usage: string,
  own: Own,
  read: (parsed: Parsed<Own>) => Command,
): Command {
  try {
    const parsed: Parsed<Own> = parseArgs({ options: { ...own, ...SHARED }, allowPositionals: true })
    const { against, write } = parsed.values as { against?: string; write: boolean }
    if (against !== undefined && !isBuiltCheckout(against)) {
      throw new Error(`${against} is not a built checkout of @wrap. Run \`npx pnpm install\` in one.`)
    }
    if (write && process.argv.slice(2).some((argument) => !['--write', '--quick'].includes(argument))) {
      throw new Error('The docs hold the figures of one whole run, so --write goes only with --quick.')
    }
    return read(parsed)
  } catch (error) {
    console.error(`${(error as Error).message}\n\nUsage: ${usage}`)
    process.exit(2)
  }
}
