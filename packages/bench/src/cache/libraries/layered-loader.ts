// On Redis it has both its tiers and its notifications, as its README sets it up for several processes: a notification
// keeps a load in flight out of the memory tier. An entry can be in one group, which stands for its own tag.
// It declares Node 22 and ioredis 6, but what is used here runs on Node 20 with ioredis 5.
import { once } from 'node:events'
import type { Redis } from 'ioredis'
import {
  createGroupNotificationPair,
  createNotificationPair,
  GroupLoader,
  Loader,
  RedisCache,
  RedisGroupCache,
} from 'layered-loader'
import { openIoredis } from '../../peers/clients.js'
import { type Service, type Setup, TTL } from '../../peers/peer.js'
import type { RowMethod } from '../library.js'
import type { Row } from '../rows.js'

interface Stores {
  readonly entries: number
  readonly redis?: { readonly publisherRedis: Redis; readonly consumerRedis: Redis }
}

export async function open({ redisUrl, room: { entries }, pipelining }: Setup): Promise<Stores> {
  if (!redisUrl) return { entries }
  // Each loader adds a listener.
  const consumerRedis = (await openIoredis(redisUrl)).setMaxListeners(0)
  // ioredis lets a subscription overtake its check that the server is ready, which then fails.
  await once(consumerRedis, 'ready')
  return { entries, redis: { publisherRedis: await openIoredis(redisUrl, pipelining), consumerRedis } }
}

export function define(stores: Stores, method: RowMethod): Service<Row> {
  const [groupStart] = method.ownTags
  return groupStart ? defineByGroup(stores, method, groupStart) : defineByKey(stores, method)
}

function defineByKey({ entries, redis }: Stores, { name, load }: RowMethod): Service<Row> {
  const pair = redis && createNotificationPair<Row>({ channel: name, ...redis })
  const loader = new Loader<Row>({
    inMemoryCache: { ttlInMsecs: TTL, maxItems: entries },
    asyncCache: redis && new RedisCache<Row>(redis.publisherRedis, { prefix: name, json: true, ttlInMsecs: TTL }),
    notificationConsumer: pair?.consumer,
    notificationPublisher: pair?.publisher,
    dataSourceGetOneFn: (id) => load(Number(id)),
  })
  const subscribed = loader.init()
  return {
    get: (id) => subscribed.then(() => loader.get(`${id}`) as Promise<Row>),
    forget: (id) => loader.invalidateCacheFor(`${id}`),
  }
}

function defineByGroup({ entries, redis }: Stores, { name, load }: RowMethod, groupStart: string): Service<Row> {
  const pair = redis && createGroupNotificationPair<Row>({ channel: name, ...redis })
  const loadOne = (id: string): Promise<Row> => load(Number(id))
  const loader = new GroupLoader<Row>({
    inMemoryCache: { ttlInMsecs: TTL, maxGroups: entries },
    asyncCache: redis && new RedisGroupCache<Row>(redis.publisherRedis, { prefix: name, json: true, ttlInMsecs: TTL }),
    notificationConsumer: pair?.consumer,
    notificationPublisher: pair?.publisher,
    dataSources: [{ name, getFromGroup: loadOne, getManyFromGroup: (ids) => Promise.all(ids.map(loadOne)) }],
  })
  const subscribed = loader.init()
  return {
    get: (id) => subscribed.then(() => loader.get(`${id}`, groupStart + id) as Promise<Row>),
    forget: (id) => loader.invalidateCacheForGroup(groupStart + id),
  }
}
