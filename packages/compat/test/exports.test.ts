import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { repository } from './support/run.ts'

/** Every export is kept for good. Add one here only for a user who needs it. */
const SURFACE = {
  '@wrap/core': {
    values: [
      'CallAfter',
      'CallBefore',
      'Decorator',
      'DecoratorManager',
      'WrapError',
      'checkOptions',
      'compileArguments',
      'compilePath',
      'configure',
      'createContainer',
      'currentScope',
      'decoratorsOf',
      'defineDecorator',
      'findContainer',
      'parseDuration',
      'realObject',
      'runInScope',
      'siteOf',
      'token',
      'warn',
    ],
    types: [
      'AppliedDecorator',
      'BareDecorator',
      'CheckedPath',
      'Container',
      'DecoratorFactory',
      'Duration',
      'Method',
      'OptionRule',
      'PathReader',
      'Scope',
      'SimpleContainer',
      'Site',
      'Token',
      'TypedContainer',
      'TypedSymbol',
    ],
  },
  '@wrap/core/adapters': {
    values: ['fromAwilix', 'fromInversify', 'fromNest', 'fromTsyringe'],
    types: [],
  },
  '@wrap/core/observers': {
    values: ['Observed', 'loggerObserver', 'observe', 'registerObserver'],
    types: ['Call', 'Observer'],
  },
  '@wrap/core/wrappers': {
    values: ['combine', 'ghost', 'lazy', 'nullObject', 'withAccessors', 'wrap'],
    types: [],
  },
  '@wrap/memo': {
    values: ['Memo', 'Memoize', 'NoMemoize', 'configureMemo', 'createMemoizer', 'memoOf', 'memoize'],
    types: ['MemoControl', 'MemoOptions', 'MemoStats', 'Memoizer', 'MemoizerStats'],
  },
  '@wrap/cache': {
    values: [
      'AroundTransaction',
      'CACHE',
      'Cache',
      'CacheEach',
      'CachePut',
      'NoCache',
      'aroundTransaction',
      'cacheObserver',
      'cacheOf',
      'cached',
      'configureCache',
      'createCache',
      'currentLoad',
      'endCachedReads',
      'getCache',
      'integrate',
      'outsideTransaction',
      'useCache',
    ],
    types: [
      'CacheControl',
      'CacheEvents',
      'CacheOptions',
      'CacheStats',
      'ClassCacheOptions',
      'CreateCacheOptions',
      'CurrentLoad',
      'Integration',
      'TransactionOptions',
    ],
  },
  '@wrap/cache/redis': {
    values: ['createRedisCache'],
    types: ['RedisCacheOptions'],
  },
  '@wrap/cache/nest': {
    values: ['WrapModule'],
    types: [],
  },
  '@wrap/pg': {
    values: ['Tracker', 'createTracker', 'removalSql', 'setupSql', 'trackPostgres'],
    types: ['SetupOptions', 'TrackOptions'],
  },
}

const NOT_FOR_PROGRAMS = [
  'core/internal',
  'core/package.json',
  'memo/package.json',
  'cache/package.json',
  'pg/package.json',
]

const entryPoints = ['core', 'memo', 'cache', 'pg'].flatMap((name) => {
  const folder = join(repository, 'packages', name)
  return Object.entries(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).exports)
    .filter(([path]) => !NOT_FOR_PROGRAMS.includes(name + path.slice(1)))
    .map(([path, { types }]) => [`@wrap/${name}${path.slice(1)}`, join(folder, types.default)])
})

/** TypeScript 7 has no stable API to ask. An index only re-exports by name, and anything else in it fails here. */
function declaredNames(file) {
  const reExport = /^export (?:type )?\{(.*)\} from '.*';\n/gm
  const declarations = readFileSync(file, 'utf8')
  expect(declarations.replace(reExport, '')).toBe('')
  return [...declarations.matchAll(reExport)].flatMap(([, list]) => list.match(/\w+(?=,| $)/g))
}

test('the packages have these entry points', () => {
  expect(entryPoints.map(([name]) => name)).toEqual(Object.keys(SURFACE))
})

test('the plugin has an entry point for each bundler, with a default export and no other', async () => {
  const folder = join(repository, 'packages/plugin')
  const { './package.json': _, ...entries } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).exports
  expect(Object.keys(entries)).toEqual(['./esbuild', './rollup', './rspack', './vite', './webpack'])
  for (const { types, default: code } of Object.values(entries)) {
    expect(Object.keys(await import(join(folder, code)))).toEqual(['default'])
    expect(readFileSync(join(folder, types.default), 'utf8').match(/^export \w+/gm)).toEqual(['export default'])
  }
})

test.each(entryPoints)('%s has these exports', async (name, declarations) => {
  const values = Object.keys(await import(name))
  const types = declaredNames(declarations).filter((declared) => !values.includes(declared))
  expect({ values: values.sort(), types: types.sort() }).toEqual(SURFACE[name])
})
