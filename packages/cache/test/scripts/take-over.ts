// Nothing keeps this process alive but the second call's wait for the first.
import { createCache } from '@wrap/cache'

const cache = createCache()
const options = { ttl: '1m', staleIfError: '1m', staleIfSlow: 10, maxWait: 20 }
cache.remember('k', () => new Promise(() => {}), options)
console.log(JSON.stringify(await cache.remember('k', () => 'taken over', options)))
