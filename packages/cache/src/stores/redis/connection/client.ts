import { setMaxListeners } from 'node:events'
import { createClient } from '@keyv/redis'

/** The part of a node-redis 5 or 6 client, cluster or sentinel that the cache uses. */
export interface Client {
  connect(): Promise<unknown>
  destroy(): unknown
  on(event: string, listener: (...values: never[]) => void): unknown
}

/** A connection to one server. */
export interface NodeClient extends Client {
  readonly isOpen: boolean
  duplicate(options: Options): NodeClient
  sendCommand(args: readonly string[], options?: object): Promise<unknown>
}

export interface Address {
  readonly host: string
  readonly port: number
}

interface CredentialsProvider {
  subscribe?(listener: unknown): Promise<[credentials: unknown, subscription: { dispose(): void }]>
}

/** node-redis's options, of which the cache reads a few. */
export interface Options {
  readonly [name: string]: unknown
  readonly socket?: object
  readonly credentialsProvider?: CredentialsProvider
  readonly nodeAddressMap?: Record<string, Address> | ((address: string) => Address | undefined)
}

/** Replies keep their default types. The cache has its own timeout, which costs no timer for each command. */
export const COMMAND_OPTIONS = { timeout: undefined }

/** `createClient` builds a class for each set of options, which blocks the process for tens of milliseconds. */
let template: NodeClient | undefined

/** Makes a client that has not yet connected. Its failures show in its commands, and as its `'error'` event. */
export function createNodeClient(options: Options | undefined, lifetime: Lifetime): NodeClient {
  template ??= createClient() as unknown as NodeClient
  const client = template.duplicate(nodeOptions(options, lifetime))
  client.on('error', () => {})
  lifetime.atEnd(() => client.destroy())
  return client
}

/**
 * Completes the options for one server. Left to itself, node-redis queues commands while it reconnects and replays them
 * later. The cache replaces a client that has failed instead.
 */
export function nodeOptions(options: Options | undefined, lifetime: Lifetime): Options {
  const provider = options?.credentialsProvider
  return {
    maintNotifications: 'disabled',
    ...options,
    ...(provider?.subscribe && { credentialsProvider: endingWith(lifetime, provider) }),
    socket: { ...options?.socket, reconnectStrategy: false, signal: lifetime },
    commandOptions: COMMAND_OPTIONS,
    clientSideCache: undefined,
    readonly: false,
  }
}

/** The byte that starts a string in Redis's protocol. */
const STRING = 0x24

/**
 * Calls back when the next string arrives of a reply to any command that has these options. node-redis keeps its socket to
 * itself and tells only of whole replies, but it looks up how to decode each string. A getter there is slow, so it does not stay.
 */
export function onNextString({ typeMapping }: { readonly typeMapping: object }, callback: () => void): void {
  const get = (): void => {
    Reflect.deleteProperty(typeMapping, STRING)
    callback()
  }
  Object.defineProperty(typeMapping, STRING, { get, configurable: true })
}

/** The options for the server that goes by `address` among its peers, and may have another from here. */
export function optionsAt(address: Address, options: Options | undefined, map: Options['nodeAddressMap']): Options {
  const name = `${address.host}:${address.port}`
  const { host, port } = (typeof map === 'function' ? map(name) : map?.[name]) ?? address
  return { ...options, socket: { ...options?.socket, host, port } }
}

/** node-redis keeps its subscription to streaming credentials when the connection is lost, or never made. */
function endingWith(lifetime: Lifetime, provider: CredentialsProvider): CredentialsProvider {
  const subscribe: CredentialsProvider['subscribe'] = async (listener) => {
    const [credentials, subscription] = await (provider as Required<CredentialsProvider>).subscribe(listener)
    let isOpen = true
    const dispose = (): void => {
      if (!isOpen) return
      isOpen = false
      subscription.dispose()
    }
    lifetime.atEnd(dispose)
    return [credentials, { dispose }]
  }
  return new Proxy(provider, { get: (_, name) => (name === 'subscribe' ? subscribe : Reflect.get(provider, name)) })
}

/**
 * Ends all that a client has opened. node-redis's own `destroy` misses sockets that are still connecting, and whatever
 * comes after the first part of a client that is closed already.
 *
 * Sockets take it as their `signal`. It never says that it has aborted, since Node then connects all the same. A socket
 * that comes too late hears of the end once it has begun.
 */
export class Lifetime extends EventTarget {
  readonly aborted = false
  isOver = false

  constructor() {
    super()
    // A cluster has a socket for each node.
    setMaxListeners(0, this)
  }

  /** Whatever `cleanUp` throws or rejects with is dropped: it says that the thing had ended already. */
  atEnd(cleanUp: () => unknown): void {
    const attempt = async (): Promise<unknown> => cleanUp()
    this.addEventListener('abort', () => attempt().catch(() => {}), { once: true })
  }

  override addEventListener(...args: Parameters<EventTarget['addEventListener']>): void {
    super.addEventListener(...args)
    if (this.isOver) queueMicrotask(() => this.end())
  }

  end(): void {
    this.isOver = true
    this.dispatchEvent(new Event('abort'))
  }
}
