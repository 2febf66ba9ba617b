import { WrapError, warn } from '@wrap/core'
import { storeError } from '../../remote/health.js'
import { Lifetime, type Options } from './client.js'
import { createDeployment } from './connection.js'

const MASTERS_ONLY = 'A replica may lag, so the cache reads masters. To spare them, use the local option'
const ENDS_BY_CLOSE = 'Call cache.close() to end its connections'

/** By path, what the cache does its own way, and what to use instead. Every other option goes to node-redis. */
const REPLACED: Readonly<Record<string, string>> = {
  'socket.reconnectStrategy': 'The cache reconnects by itself, and calls run uncached meanwhile',
  'socket.signal': ENDS_BY_CLOSE,
  'commandOptions.abortSignal': ENDS_BY_CLOSE,
  'commandOptions.timeout': 'Use the timeout option of the cache',
  clientSideCache: 'Use the local option of the cache',
  maxCommandRediscovers: 'The cache finds the master again by itself',
  readonly: MASTERS_ONLY,
  useReplicas: MASTERS_ONLY,
  replicaPoolSize: MASTERS_ONLY,
}

/** Options of other clients, which node-redis passes over in silence. An address counts only where there is no other. */
const FOREIGN: Readonly<Record<string, string>> = {
  host: 'Use socket: { host }',
  port: 'Use socket: { port }',
  path: 'Use socket: { path }',
  family: 'Use socket: { family }',
  tls: 'Use socket: { tls: true }',
  db: 'Use database',
  prefix: 'Use keyPrefix',
  sentinels: 'Use sentinelRootNodes',
}

const TO_SECOND_ARGUMENT = 'Move it into the second argument, as in createRedisCache(url, options)'

/** Those of one server, which a cluster and sentinels take only in an option of their own. */
const OF_A_NODE = ['url', 'socket', 'username', 'password', 'credentialsProvider', 'database']

interface Server {
  readonly options: Options
  /** node-redis adds it only for its typed commands, which the cache does not use. */
  readonly keyPrefix: string
}

/**
 * The errors quote nothing of what they were given, which may hold a password.
 *
 * @param ofCache The names of the cache's own options, which belong in the second argument.
 */
export function readServer(server: unknown, ofCache: readonly string[], hasKeySpecifier: boolean): Server {
  const given = typeof server === 'string' ? server.trim() && { url: server.trim() } : server
  if (typeof given !== 'object' || !given) throw refusal(`got ${given === '' ? 'an empty string' : typeof server}.`)
  if ('connect' in given) throw refusal('got a client. Pass its options: the cache opens its own connection.')

  const options = readAddresses({ ...given })
  // A warning would not do: users would be served each other's results.
  if (options.keySpecifier && !hasKeySpecifier) throw refusal(`got keySpecifier among them. ${TO_SECOND_ARGUMENT}.`)
  try {
    createDeployment(options, new Lifetime()).check?.()
  } catch (error) {
    throw refusal(`node-redis refused it (${(storeError(error).cause as Error).message}).`)
  }
  const placeOfNode = options.rootNodes ? 'defaults' : options.sentinelRootNodes && 'nodeClientOptions'
  const ofNodes = placeOfNode ? (options[placeOfNode as string] as Options | undefined) : undefined
  const misplaced = placeOfNode ? OF_A_NODE.map((name) => [name, `Move it into ${placeOfNode}`]) : []
  warnOfUnused(options, { ...REPLACED, ...FOREIGN, ...Object.fromEntries(misplaced) })
  warnOfUnused(options, Object.fromEntries(ofCache.map((name) => [name, TO_SECOND_ARGUMENT])))
  warnOfUnused(ofNodes, { ...REPLACED, ...FOREIGN })
  return { options, keyPrefix: readKeyPrefix(options.keyPrefix ?? ofNodes?.keyPrefix ?? '') }
}

function warnOfUnused(options: Options | undefined, adviceByPath: Readonly<Record<string, string>>): void {
  for (const [path, advice] of Object.entries(adviceByPath)) {
    const value = path.split('.').reduce((part: unknown, name) => (part as Options | undefined)?.[name], options)
    if (!value) continue
    const problem = new WrapError('UNUSED_OPTION', `the client option ${path} has no effect. ${advice}.`)
    warn({ label: 'createRedisCache' }, problem, 'The other options apply.')
  }
}

function readKeyPrefix(prefix: unknown): string {
  if (typeof prefix === 'string') return prefix
  if (Buffer.isBuffer(prefix) && prefix.equals(Buffer.from(`${prefix}`))) return `${prefix}`
  throw new WrapError('INVALID_OPTION', "createRedisCache: keyPrefix must be text, such as 'staging:'.")
}

function refusal(problem: string): WrapError {
  const expected = "createRedisCache takes a URL such as 'redis://127.0.0.1:6379', or node-redis's options"
  return new WrapError('INVALID_ARGUMENT', `${expected}, but ${problem}`)
}

/** A server's address in the form that ioredis and BullMQ take. */
export interface FlatAddress {
  host?: string | undefined
  port?: number | string | undefined
  path?: string | undefined
  family?: number | undefined
  db?: number | string | undefined
  /** `true`, or the options of Node's `tls.connect`. */
  tls?: boolean | object | undefined
}

/** Puts every address into node-redis's form, which would otherwise connect to its default without a word. */
function readAddresses(options: Options): Options {
  if (options.sentinelRootNodes || options.sentinels) return options
  if (!options.rootNodes) return unflatten(options)
  if (!Array.isArray(options.rootNodes)) return options
  const rootNodes = options.rootNodes.map(unflatten)
  return { ...options, rootNodes, defaults: withAccessOf(rootNodes[0], options.defaults as Options | undefined) }
}

function unflatten(options: Options): Options {
  if (!options || options.url || options.socket) return options
  const { host, port, path, family, tls, db, ...others } = options as Options & FlatAddress
  if (host !== undefined && (typeof host !== 'string' || host.includes('/')))
    throw invalid("host must be a name or an IP address. Pass a URL as { url }, and a socket's file as { path }")
  const socket = {
    ...(host && { host }),
    ...(port !== undefined && { port: wholeNumber('port', port) }),
    ...(path && { path }),
    ...(family !== undefined && { family }),
    ...(tls && { ...(tls as object), tls: true }),
  }
  if (db === undefined) return { ...others, socket }
  return others.database === undefined
    ? { ...others, socket, database: wholeNumber('db', db) }
    : { ...others, socket, db }
}

/** node-redis reaches the nodes that it discovers by `defaults` alone, without a root's password or TLS. */
function withAccessOf(root: Options | undefined, defaults: Options = {}): Options {
  const url = URL.canParse(root?.url as string) ? new URL(root?.url as string) : undefined
  const hasCredentials = defaults.username || defaults.password || defaults.credentialsProvider
  const credentials = {
    username: url?.username ? decode(url.username) : root?.username,
    password: url?.password ? decode(url.password) : root?.password,
    credentialsProvider: root?.credentialsProvider,
  }
  const { host, port, path, ...socket } = { ...root?.socket } as FlatAddress
  const tls = (socket.tls || url?.protocol === 'rediss:') && { ...socket, tls: true }
  return { ...defaults, ...(!hasCredentials && credentials), socket: { ...tls, ...defaults.socket } }
}

function decode(part: string): string {
  try {
    return decodeURIComponent(part)
  } catch {
    throw invalid("a URL's user or password has a stray %. Write it as %25")
  }
}

/** It may come from the environment, as text. */
function wholeNumber(name: string, value: unknown): number {
  if (/^\d+$/.test(`${value}`) && Number(value) <= 65_535) return Number(value)
  throw invalid(`${name} must be a whole number from 0 to 65535`)
}

/** It quotes no value, since a misplaced one may be a password. */
function invalid(problem: string): WrapError {
  return new WrapError('INVALID_OPTION', `createRedisCache: ${problem}.`)
}
