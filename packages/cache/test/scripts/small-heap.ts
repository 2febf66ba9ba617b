import { randomBytes } from 'node:crypto'
import { setTimeout } from 'node:timers/promises'
import { configureCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import { collectGarbage } from '../../../core/test/support/collect-garbage.js'
import { longKey, mostLongKeysInOneMap } from '../../../core/test/support/long-keys.js'
import { cachedMethod } from '../support/subject.js'

const text = (length) => randomBytes(length / 2).toString('hex')
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

/** Each is about 200 kB in the heap. */
const SHAPES = {
  text: () => text(200_000),
  'wide text': () => `€${text(100_000)}`,
  rows: () => times(1000, (id) => ({ id, name: text(20), price: Math.random(), tags: [id] })),
  'empty objects': () => times(3000, () => ({})),
  dictionary: () => Object.fromEntries(times(2000, (id) => [text(16), id])),
  'ids as names': () => times(700, () => ({ [text(32)]: 1 })),
  'dates in a Map': () => new Map(times(1000, (id) => [id, new Date(id)])),
  'a part of a long text': () => text(200_000).slice(0, 50),
}

async function growthBy(work) {
  const before = await collectGarbage()
  await work()
  return (await collectGarbage()) - before
}

async function fill(get, count) {
  for (let id = 0; id < count; id++) await get(id)
}

const scenarios = {
  async default() {
    const get = cachedMethod({}, SHAPES.text)
    await fill(get, 2000)
    await get(1999)
    return get.runs
  },
  async maxBytes() {
    const growth = {}
    for (const [name, make] of Object.entries(SHAPES)) {
      for (const serialize of name.startsWith('a part') ? [true] : [true, false]) {
        configureCache({ maxBytes: 10_000_000 })
        growth[`${name}, ${serialize}`] = await growthBy(() => fill(cachedMethod({ serialize }, make), 150))
      }
    }
    const cache = configureCache()
    growth['a part of a long text as a key'] = await growthBy(() =>
      fill(() => cache.remember(text(200_000).slice(0, 50), Number), 150),
    )
    return growth
  },
  async local(url) {
    const cache = createRedisCache(url, { local: { maxBytes: 10_000_000 }, timeout: '20s' })
    const get = cachedMethod({ cache }, SHAPES.text)
    await cache.remember('to connect', () => 1)
    const growth = await growthBy(() => fill(get, 700).then(() => fill(get, 700)))
    await cache.close()
    return [growth, get.runs]
  },
  async dead() {
    const cache = configureCache({ maxBytes: Infinity })
    const inner = cachedMethod({ key: 'inner' })
    const growthAfter = (options, body, end) =>
      growthBy(async () => {
        await fill(cachedMethod(options, body), 300)
        await end()
      })
    return {
      live: await growthAfter({}, SHAPES.text, () => {}),
      cleared: await growthBy(() => cache.clear()),
      expired: await growthAfter({ ttl: '1s' }, SHAPES.text, () => setTimeout(1100)),
      tag: await growthAfter({ tags: ['t'] }, SHAPES.text, () => cache.invalidateTag('t')),
      dependency: await growthAfter(
        {},
        () => inner().then(SHAPES.text),
        () => cache.invalidate('inner'),
      ),
    }
  },
  /** Nothing but microtasks, so that no finalizer runs. */
  async deadInOneJob() {
    const cache = configureCache({ maxBytes: Infinity })
    const get = cachedMethod({ tags: ['t'] }, SHAPES.text)
    for (let id = 0; id < 2000; id++) {
      await get(id)
      await cache.invalidateTag('t')
    }
    return get.runs
  },
  async longKeys() {
    const cache = configureCache({ maxBytes: Infinity })
    const get = cachedMethod({ key: 'k:{0}', tags: ['t:{0}'] }, (key) => key.slice(-3))
    const all = () => Promise.all(times(300, (id) => get(longKey(id))))
    const most = await mostLongKeysInOneMap(async () => {
      await all()
      await all()
      await cache.invalidate(`k:${longKey(7)}`)
      await all()
    })
    return { most, runs: get.runs, last: (await all()).at(-1) }
  },
  async recursion() {
    const get = cachedMethod({ key: '{0}' }, async (left) => left && (await get(left - 1)) + 1)
    return [await get(5000), await get(5000), get.runs]
  },
}

const [name, ...args] = process.argv.slice(2)
console.log(JSON.stringify(await scenarios[name](...args)))
