import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'
import { BUILT } from './library.js'

/** Packing leaves a CommonJS build beside them. */
const SOURCES = readdirSync(BUILT, { recursive: true })
  .filter((file) => file.endsWith('.js') && !file.startsWith('cjs/'))
  .map((file) => ({ file, source: readFileSync(join(BUILT, file), 'utf8') }))

/** Makes a copy of the built package with a fault, in whichever one file has the `sound` snippet, and gives its folder. */
export function createMutant(sound, faulty) {
  const found = SOURCES.filter(({ source }) => source.replace(sound, faulty) !== source)
  if (found.length !== 1)
    throw new Error(`${sound} must be in one built file, and is in [${found.map(({ file }) => file)}]`)
  const [{ file, source }] = found

  const scratch = fileURLToPath(new URL('../../node_modules/.mutants', import.meta.url))
  mkdirSync(scratch, { recursive: true })
  const directory = mkdtempSync(join(scratch, 'copy-'))
  onTestFinished(() => rmSync(directory, { recursive: true }))
  for (const each of SOURCES) cpSync(join(BUILT, each.file), join(directory, each.file))
  writeFileSync(join(directory, 'package.json'), '{"type":"module"}')
  writeFileSync(join(directory, file), source.replace(sound, faulty))
  return directory
}
