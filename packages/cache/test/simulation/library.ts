import { createRequire } from 'node:module'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const BUILT = fileURLToPath(new URL('../../dist', import.meta.url))

/** All that a build of the package exports, for Redis too. */
export function libraryIn(folder) {
  const require = createRequire(import.meta.url)
  return { ...require(join(folder, 'index.js')), ...require(join(folder, 'redis/index.js')) }
}
