const groupOf = (id) => `group-${id % 2}`
const ROWS = ['row-0', 'row-1', 'group-0', 'group-1']
const ITEMS = ['item:0', 'item:0', 'item:1', 'item:2']

/**
 * What a history calls from outside, what a cart calls, and what is invalidated. A few names at a time make for many
 * races. `items` is a list method, and `save` a put, over the entries of `item`.
 */
export const MIXES = {
  flat: { methods: ['item'], keys: ITEMS, tags: ['group-0', 'group-0', 'group-1'] },
  hot: { methods: ['item'], ids: [0], keys: ['item:0'], tags: ['group-1'] },
  'hot puts': { methods: ['item', 'item', 'save'], ids: [0], keys: ['item:0'], tags: ['group-1'] },
  'hot cart': { methods: ['cart'], ids: [0], keys: ['item:0'], tags: ['group-0'] },
  nested: { methods: ['item', 'cart', 'cart'], keys: ['item:0', 'item:1', 'cart:0'], tags: ['group-0', 'row-0'] },
  late: { methods: ['list'], keys: [], tags: ROWS },
  rebuilds: { methods: ['list', 'list', 'list', 'list', 'rebuild'], keys: ['list:0'], tags: ['row-0'] },
  all: { methods: ['item', 'list', 'cart', 'page', 'page'], keys: ['item:0', 'list:0', 'cart:0'], tags: ROWS },
  lists: { methods: ['items', 'items', 'item', 'cart'], inner: ['items'], keys: [...ITEMS, 'list:0'], tags: ROWS },
  puts: { methods: ['item', 'item', 'item', 'items', 'cart', 'save', 'save', 'set'], keys: ITEMS, tags: ['group-0'] },
  transactions: {
    methods: ['item', 'item', 'items', 'cart', 'cart', 'transaction'],
    inner: ['item', 'items', 'reading transaction'],
    keys: ITEMS,
    tags: ['group-0'],
  },
  declared: {
    methods: ['report', 'report', 'cart'],
    inner: ['report', 'report', 'item'],
    keys: ['item:0'],
    tags: ROWS,
  },
  updates: {
    methods: ['item', 'items', 'list', 'cart', 'cart', 'update', 'update'],
    keys: [],
    tags: ['row-1'],
  },
  'cached reads': {
    methods: ['item', 'items', 'list', 'cart', 'cart', 'transaction'],
    inner: ['item', 'items', 'reading transaction'],
    keys: ITEMS,
    tags: ['group-0', 'row-0'],
    cachedReads: true,
  },
}

/**
 * One process of an application. Each result, and each error, lists the loads that it is built on: when they began, and
 * under which keys and tags.
 *
 * @param world Gives chance, `sleep`, and moments that all processes agree on.
 * @param followUp Hears that an invalidation has resolved or failed.
 * @returns `step`, which makes a random call or invalidation, and the `log` of those for `findBreaches`.
 */
export function startApplication(
  library,
  cache,
  world,
  { name, mix, loadTime = 40, followUp, options: { outerTtl, ...options } },
) {
  const { aroundTransaction, Cache, CacheEach, CachePut, cacheOf, currentLoad } = library
  const { cachedReads } = mix
  const log = { calls: [], invalidations: [], absences: [] }
  const { invalidationRate } = world.choose({ invalidationRate: [0.05, 0.15, 0.3] })
  let loading = 0
  cache.on('error', () => {})

  /** Each write also invalidates a tag of its own, its mark, by which its confirmation is recognised. */
  const byMark = new Map()
  const newMark = () => `${name} ${world.moment()}`
  cache.on('invalidate', ({ tags }) => {
    for (const invalidation of tags.flatMap((tag) => byMark.get(tag) ?? [])) invalidation.confirmed = world.moment()
    followUp?.()
  })

  /** Notes that a write has taken effect. In a transaction that is at the commit. */
  function written(names, { mark, transaction }, spares) {
    if (transaction) return transaction.names.push(...names)
    byMark.set(
      mark,
      names.map((each) => ({ name: each, began: world.moment(), spares, process: name })),
    )
    log.invalidations.push(...byMark.get(mark))
  }

  /** @param how The method's second argument. */
  async function load(key, how, { tags = [], rows = [], inner = [], writes, declares }) {
    const own = {
      names: ['all', key, ...tags],
      began: world.moment(),
      uncommitted: how.transaction?.mark,
      by: how.mark,
    }
    const parts = [own]
    loading++
    const calls = inner.map((methods) => async () => {
      await world.sleep(world.random() * 10)
      parts.push(...(await partsOfSomeCall(methods, { transaction: how.transaction })))
    })
    if (world.chance(0.5)) await Promise.all(calls.map((call) => call()))
    else for (const call of calls) await call()
    for (const row of declares ?? []) {
      await world.sleep(world.random() * 10)
      await currentLoad()?.dependOn(row)
      parts.push({ ...own, names: [row], began: world.moment() })
    }
    await world.sleep(world.random() * loadTime)
    loading--
    if (writes) written(writes, how, own.began)
    const result = { key, rows, parts }
    if (world.chance(0.15)) {
      // Any caller may be given an error.
      result.parts = parts.map(({ isPrivate, ...part }) => part)
      throw Object.assign(new RangeError('load failed'), { result })
    }
    if (declares && world.chance(0.15)) {
      currentLoad()?.doNotStore('it is private')
      own.isPrivate = true
    }
    // A load that fails has no late tags.
    own.names.push(...rows)
    return result
  }

  /** One run for many ids, of which it finds some. */
  async function loadItems(ids, how) {
    const inner = world.chance(0.3) ? [['list']] : []
    const {
      parts: [own, ...parts],
    } = await load('items', how, { inner })
    const items = ids.map((id) => ({
      key: `item:${id}`,
      id,
      parts: [{ ...own, names: ['all', `item:${id}`, groupOf(id)] }, ...parts],
    }))
    const absent = items.filter(() => world.chance(0.25))
    log.absences.push(...absent)
    return items.filter((item) => !absent.includes(item))
  }

  const common = { ...options, cache }
  const ofItems = { ...common, key: 'item:{0}', tags: (id) => [groupOf(id)] }
  const ofLists = {
    key: 'item:{0[*]}',
    tags: ([id]) => [groupOf(id)],
    absentTtl: world.pick([0, 200]),
    maxBatch: world.pick([1, 2, 9]),
  }
  const when = (_, { skips }) => !skips
  const { inner: ofCarts = ['item'] } = mix
  class Service {
    @Cache({ ...ofItems, when }) item(id, how) {
      return load(`item:${id}`, how, { tags: [groupOf(id)] })
    }
    @CacheEach({ ...ofItems, ...ofLists, by: 'id', when }) items(ids, how) {
      return loadItems(ids, how)
    }
    @CachePut({ ...ofItems, invalidatesTags: (id, { mark }) => [groupOf(id), mark] }) rebuild(id, how) {
      return load(`item:${id}`, how, { tags: [groupOf(id)], writes: [groupOf(id), `item:${id}`] })
    }
    @CachePut({ ...ofItems, invalidatesTags: ['{1.mark}'] }) save(id, how) {
      return load(`item:${id}`, how, { tags: [groupOf(id)], writes: [`item:${id}`] })
    }
    @Cache({ ...common, key: 'list:{0}', tags: ['{return.rows[*]}'], when }) list(id, how) {
      const rows = world.chance(0.7) ? [world.pick(ROWS)] : [world.pick(ROWS), world.pick(ROWS)]
      return load(`list:${id}`, how, { rows })
    }
    @Cache({ ...common, key: 'cart:{0}', ttl: outerTtl }) cart(id, how) {
      return load(`cart:${id}`, how, { inner: [ofCarts, [...ofCarts, 'item', 'list']] })
    }
    @Cache({ ...common, key: 'page:{0}', ttl: outerTtl, resultTags: ({ rows }) => rows }) page(id, how) {
      return load(`page:${id}`, how, { rows: [world.pick(ROWS)], inner: [['cart'], ['item', 'list']] })
    }
    @Cache({ ...common, key: 'report:{0}', when }) report(id, how) {
      return load(`report:${id}`, how, { declares: [world.pick(ROWS), world.pick(ROWS)] })
    }
    @Cache({ cache, invalidates: ['item:{0}'], invalidatesTags: ['{1.tag}', '{1.mark}'] }) async update(id, how) {
      const names = [`item:${id}`, how.tag]
      for (const _ of names) await partsOfSomeCall(['item', 'items', 'list', 'cart'], { writing: names })
      written(names, how)
    }
  }
  const service = new Service()

  /** Makes a call, and gives the loads that its outcome is built on. Inner calls are held to the promise too. */
  async function partsOfSomeCall(methods, { transaction, writing } = {}) {
    const [method, id] = [world.pick(methods), world.pick(mix.ids ?? [0, 0, 1, 2])]
    const how = { transaction, mark: newMark(), skips: world.chance(0.05) }
    if (method === 'transaction') return runTransaction()
    if (method === 'reading transaction')
      return aroundTransaction(() => partsOfSomeCall(['item', 'items'], { transaction }), { cachedReads })
    if (method === 'set') return set(id)
    if (method === 'update') return service.update(id, { ...how, tag: world.pick(ROWS) })

    const made = {
      started: world.moment(),
      process: name,
      mark: how.mark,
      transaction: transaction?.mark,
      cachedReads,
      written: writing ?? [...(transaction?.names ?? [])],
    }
    const outcomes = await (method === 'items' ? callItems(id, how) : callOne(method, id, how))
    log.calls.push(...outcomes.map((outcome) => ({ ...made, ...outcome })))
    return outcomes.flatMap(({ result }) => result.parts)
  }

  async function callOne(method, id, how) {
    const called = method === 'item' && world.chance(0.05) ? 'rebuild' : method
    const key = `${called === 'rebuild' || called === 'save' ? 'item' : called}:${id}`
    const result = await service[called](id, how).catch(resultOf)
    // The error of a list that it has joined is no one id's.
    return result.key === 'items' ? [] : [{ key, result }]
  }

  async function callItems(id, how) {
    const ids = [id, world.pick([0, 1, 2]), world.pick([0, 1, 2, 3])]
    const items = await service.items(ids, how).catch(resultOf)
    if (!Array.isArray(items)) return []
    const present = items.map(({ key }) => key)
    const absence = (key) => ({ key, parts: [{ absent: key, seen: world.moment() }] })
    let place = 0
    return [...new Set(ids)].map((each) => {
      const key = `item:${each}`
      return { key, result: present.includes(key) ? items[place++] : absence(key) }
    })
  }

  /** Another process's invalidation may be lost until the value has reached the store, so that is when it began. */
  async function set(id) {
    const [key, mark] = [`item:${id}`, newMark()]
    const invalidation = { name: key, began: world.moment(), spares: mark, process: name }
    const value = { key, rows: [], parts: [{ names: ['all', key, groupOf(id)], setBy: mark }] }
    await logged(invalidation, () => cacheOf(service, 'item').set(value, id, {}))
    return []
  }

  async function runTransaction() {
    const transaction = { mark: newMark(), names: [] }
    async function work() {
      await cache.invalidateTag(transaction.mark)
      for (let count = 0; count < 3; count++) {
        if (world.chance(0.3)) await aroundTransaction(() => invalidate(transaction))
        else await partsOfSomeCall(['save', 'item', 'items', 'cart'], { transaction })
      }
      await world.sleep(world.random() * 20)
      written(transaction.names, { mark: transaction.mark })
      if (world.chance(0.3)) throw new RangeError('the commit’s reply was lost')
    }
    await aroundTransaction(work, { cachedReads }).catch(resultOf)
    for (const invalidation of byMark.get(transaction.mark)) invalidation.failed = world.moment()
    return []
  }

  async function invalidate(transaction) {
    const ofKeys = mix.keys.length > 0 && world.chance(0.5)
    const [method, names] = world.chance(0.1)
      ? ['clear', ['all']]
      : ofKeys
        ? ['invalidate', mix.keys]
        : ['invalidateTag', mix.tags]
    const chosen = world.pick(names)
    if (transaction) return written([chosen], { transaction }) && cache[method](chosen)
    await logged({ name: chosen, began: world.moment(), process: name }, () => cache[method](chosen))
  }

  async function logged(invalidation, send) {
    log.invalidations.push(invalidation)
    try {
      await send()
      invalidation.confirmed = world.moment()
    } catch (error) {
      if (error.code !== 'INVALIDATION_FAILED') throw error
      invalidation.failed = world.moment()
      followUp?.()
    }
  }

  const step = () => (world.chance(invalidationRate) ? invalidate() : partsOfSomeCall(mix.methods))
  return { step, log, isLoading: () => loading > 0 }
}

/** Only the application's own errors are expected. */
function resultOf(error) {
  if (error instanceof RangeError) return error.result
  throw error
}
