import KeyvRedis from '@keyv/redis'
import { Cache, configureCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import Keyv from 'keyv'
import { gate } from '../../../core/test/support/gate.js'

let cache
let loads
let loading
let release

class Reports {
  @Cache({ key: 'report:{id}', ttl: '1h', maxWait: '4s' }) async build(id) {
    loads++
    loading.open()
    return release.promise
  }
  @Cache({ ttl: '1h' }) async automatic(filter) {
    return process.pid
  }
}

const commands = {
  async open(kind, server, options) {
    await cache?.close()
    loads = 0
    loading = gate()
    release = gate()
    cache = configureCache(
      kind === 'keyv' ? { ...options, store: new Keyv(new KeyvRedis(server)) } : createRedisCache(server, options),
    )
  },
  keyvMajor: () => ('sanitize' in new Keyv() ? 6 : 5),
  invalidate: (method, ...args) => cache[method](...args),
  automatic: (filter) => new Reports().automatic(filter),
  callMany: (count) => Promise.all(Array.from({ length: count }, () => new Reports().build(1))),
  loading: () => loading.promise,
  release: (value) => release.open(value),
  stats: () => ({ ...cache.stats(), runs: loads }),
  close: () => cache.close(),
}

process.on('message', async ({ id, command, args }) => {
  try {
    process.send({ id, result: await commands[command](...args) })
  } catch (error) {
    process.send({ id, error: `${error}` })
  }
})
process.send('ready')
