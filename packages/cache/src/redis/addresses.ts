import { WrapError } from '@wrap/core'
import type { Options } from './client.js'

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
export function readAddresses(options: Options): Options {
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
