import { createRequire } from 'node:module'
import { basename, join } from 'node:path'
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { startPostgres } from '../../../cache/test/support/postgres.ts'
import { docExamples } from '../support/doc-examples.ts'
import { createFolder, esbuild, project } from './support/outside.ts'

// The packages from their tarballs, as the recipes find them.
const require = createRequire(join(project, 'package.json'))
const { Cache, createCache } = require('@wrap/cache')
const { configure } = require('@wrap/core')
const { Keyv } = require('keyv')

const AS_RECIPE = 'as { type, encode, decode }'
const STORES = ['in process', 'through Keyv']

let postgres
const warnings = []
beforeAll(async () => {
  configure({ onWarning: ({ code, message }) => warnings.push(`${code} ${message}`) })
  postgres = await startPostgres()
})
afterAll(() => postgres.dispose())
afterEach(() => expect(warnings.splice(0)).toEqual([]))

/** The module in docs/recipes/values that imports `library`. */
async function loadRecipe(library, { edit = (code) => code, useDefineForClassFields = true } = {}) {
  const { code } = docExamples().find(({ title, packages }) => title.includes('values') && packages.includes(library))
  const folder = createFolder(undefined, {
    'recipe.ts': edit(code),
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true, useDefineForClassFields } },
  })
  // In node_modules, so that Node loads it and not Vitest.
  const outfile = join(project, 'node_modules', `${basename(folder.path)}.mjs`)
  await folder.run(...esbuild, 'recipe.ts', '--format=esm', '--keep-names', `--outfile=${outfile}`)
  return import(outfile)
}

let methods = 0
/** `load` as a `@Cache` method, in a cache of its own. */
function cachedMethod(load, classes, { store, ...options } = {}) {
  const cache = createCache({ classes, timeout: '60s', ...(store === 'through Keyv' && { store: new Keyv() }) })
  onTestFinished(() => cache.close())
  // A warning comes once for a method's name.
  const name = `load${++methods}`
  class Service {
    runs = 0
    @Cache({ cache, maxWait: Infinity, ...options }) async [name](argument) {
      this.runs++
      return load(argument)
    }
    async call(argument) {
      const result = await this[name](argument)
      await cache.idle()
      return result
    }
  }
  return new Service()
}

async function missAndHit(load, classes, store) {
  const method = cachedMethod(load, classes, { store })
  const [miss, hit] = [await method.call(1), await method.call(1)]
  expect([method.runs, warnings]).toEqual([1, []])
  expect(hit).not.toBe(miss)
  expect(Object.getPrototypeOf(hit)).toBe(Object.getPrototypeOf(miss))
  return [miss, hit]
}

async function expectRefusal(load, classes, advice, path = '') {
  const method = cachedMethod(async () => ({ value: await load() }), classes)
  for (const call of [1, 2]) expect([await method.call(1), method.runs]).toEqual([{ value: expect.anything() }, call])
  expect(warnings.splice(0)).toEqual([expect.toSatisfy(warns('UNSTORABLE_VALUE', advice, `result.value${path}`))])
}

const warns = (code, advice, path) => (text) =>
  text.startsWith(code) && text.includes(advice) && text.includes(`It is at ${path}`)

/** For each argument, the number of the run that answered it. */
async function runsFor(values, classes, options) {
  const method = cachedMethod(() => method.runs, classes, options)
  const runs = []
  for (const value of values) runs.push(await method.call(value))
  return runs
}

describe.each(['temporal-polyfill', '@js-temporal/polyfill'])('values, with %s', (polyfill) => {
  let recipe
  beforeAll(async () => {
    const edit = (code) =>
      `${code.replace("from 'temporal-polyfill'", `from '${polyfill}'`)}
      export { DateTime, Decimal, Decimal128, Instant, ObjectId, PlainDate, ZonedDateTime }`
    recipe = await loadRecipe('luxon', { edit })
  })

  const noon = (zone, day = 30) => recipe.DateTime.fromISO(`2024-03-${day}T12:00`, { zone, locale: 'fr' })
  const tomorrow = (value) => `${value.add({ hours: 24 })}`
  // For each class: a value for a digit, something to do with it, and what that gives for 1.
  const cases = Object.entries({
    Decimal: [(Type, n) => new Type(`0.${n}`), (value) => `${value.plus('0.2')}`, '0.3'],
    ObjectId: [(Type, n) => new Type(`0000000${n}`.repeat(3)), (value) => +value.getTimestamp(), 1000],
    Decimal128: [(Type, n) => new Type(`${n}.10`), (value) => value.toJSON(), { $numberDecimal: '1.10' }],
    DateTime: [
      (_, n) => noon('Europe/Paris', 31 - n),
      (value) => value.plus({ days: 1 }).toFormat('d MMMM HH:mm ZZ z'),
      '31 mars 12:00 +02:00 Europe/Paris',
    ],
    Instant: [(Type, n) => Type.from(`2024-03-30T12:00:00.00000000${n}Z`), tomorrow, '2024-03-31T12:00:00.000000001Z'],
    PlainDate: [(Type, n) => Type.from(`2024-03-0${n}`), tomorrow, '2024-03-02'],
    ZonedDateTime: [
      (Type, n) => Type.from(`2024-03-30T12:00[${n === 1 ? 'Europe/Paris' : 'Africa/Lagos'}]`),
      tomorrow,
      '2024-03-31T13:00:00+02:00[Europe/Paris]',
    ],
  })

  describe.each(cases)('%s', (name, [create, use, expected]) => {
    const make = (digit = 1) => create(recipe[name], digit)

    test.each(STORES)('a hit %s equals the miss, and works', async (store) => {
      const [miss, hit] = await missAndHit(make, recipe.classes, store)
      expect(hit).toStrictEqual(miss)
      expect([JSON.stringify(hit), use(hit)]).toEqual([JSON.stringify(miss), expected])
    })

    test('unlisted, it asks for a recipe, and by itself it does so or is right', async () => {
      await expectRefusal(make, [], `an instance of ${name}. List its class in the cache's classes ${AS_RECIPE}`)
      if (name === 'Decimal128') expect(use((await missAndHit(make, [recipe[name]]))[1])).toEqual(expected)
      else await expectRefusal(make, [recipe[name]], AS_RECIPE)
    })

    test('as an argument it goes by its content, however it is listed', async () => {
      for (const classes of [[], [recipe[name]], recipe.classes])
        expect(await runsFor([1, 1, 2].map(make), classes)).toEqual([1, 1, 2])
    })
  })

  test.each(['system', 'utc', 'UTC+5:30'])('a DateTime keeps the zone %s', async (zone) => {
    const [miss, hit] = await missAndHit(() => noon(zone), recipe.classes, 'through Keyv')
    expect(hit.equals(miss)).toBe(true)
  })

  test('a key tells zones of one offset apart, and locales, whether or not the class is listed', async () => {
    const [paris, used] = [noon('Europe/Paris'), noon('Europe/Paris')]
    used.toFormat('EEEE MMMM kkkk ZZZZ')
    const moments = [paris, used, noon('Africa/Lagos'), paris.setLocale('de')]
    for (const classes of [[], recipe.classes])
      for (const options of [{}, { key: 'day:{0}' }])
        expect(await runsFor(moments, classes, options)).toEqual([1, 1, 2, 3])
  })
})

describe('TypeORM', () => {
  let classes
  let Author
  let Book
  let source
  class Review {}
  const findBook = () => source.manager.findOne(Book, { where: { id: 1 }, relations: { author: true } })

  beforeAll(async () => {
    const { Column, DataSource, Entity, ManyToOne, PrimaryColumn } = require('typeorm')
    ;({ classes } = await loadRecipe('typeorm'))
    ;[Author, Book] = classes
    Entity()(Review)
    PrimaryColumn('int')(Review.prototype, 'id')
    Column('int')(Review.prototype, 'authorId')
    ManyToOne(() => Author, { lazy: true })(Review.prototype, 'author')
    source = new DataSource({ type: 'postgres', url: postgres.url, entities: [...classes, Review], synchronize: true })
    await source.initialize()
    await source.query(
      "INSERT INTO author VALUES (1, 'Ann'); INSERT INTO book VALUES (1, 1); INSERT INTO review VALUES (1, 1)",
    )
  })
  afterAll(() => source.destroy())

  test.each(STORES)('a hit %s has its relations, and can be saved', async (store) => {
    const [miss, hit] = await missAndHit(findBook, classes, store)
    expect(hit).toStrictEqual(miss)
    await Object.assign(hit.author, { name: store }).save()
    expect(await Author.find()).toEqual([{ id: 1, name: store }])
  })

  test.each(STORES)('a lazy relation of a hit %s queries, unless it was loaded', async (store) => {
    const find = () => source.manager.findOneBy(Review, { id: 1 })
    const findLoaded = () => find().then((review) => review.author.then(() => review))
    await Author.update(1, { name: 'old' })
    const [, unloaded] = await missAndHit(find, [...classes, Review], store)
    const [, loaded] = await missAndHit(findLoaded, [...classes, Review], store)
    await Author.update(1, { name: 'new' })
    expect([(await unloaded.author).name, (await loaded.author).name]).toEqual(['new', 'old'])
  })

  test('the warnings name each entity to list, and listed ones are keys', async () => {
    await expectRefusal(findBook, [], "an instance of Book. List its class in the cache's classes.")
    await expectRefusal(findBook, [Book], "an instance of Author. List its class in the cache's classes,", '.author')
    const other = Object.assign(await findBook(), { id: 2 })
    expect(await runsFor([await findBook(), await findBook(), other], classes)).toEqual([1, 1, 2])
  })
})

describe('Sequelize', () => {
  const { JSONB, Model, Sequelize, TEXT, VIRTUAL } = require('sequelize')
  class User extends Model {}
  class Post extends Model {}
  let classes
  let sequelize
  const withPosts = () => User.findByPk(1, { include: 'posts' })

  beforeAll(async () => {
    classes = [User, Post].map((await loadRecipe('sequelize')).recipeOf)
    sequelize = new Sequelize(postgres.url, { logging: false })
    const exclaimed = (type) => ({
      type,
      get() {
        return `${this.getDataValue('name')}!`
      },
    })
    User.init({ name: exclaimed(TEXT), greeting: exclaimed(VIRTUAL), settings: JSONB }, { sequelize })
    Post.init({ title: TEXT }, { sequelize })
    User.hasMany(Post, { as: 'posts' })
    Post.belongsTo(User, { as: 'user' })
    await sequelize.sync()
    await User.create({ name: 'Ann', settings: { dark: true }, posts: [{ title: 'First' }] }, { include: 'posts' })
    await Promise.all([User.create({ name: 'Bob' }), Post.create({ title: 'Orphan' })])
  })
  afterAll(() => sequelize.close())

  describe.each(STORES)('a hit %s', (store) => {
    test.each([
      ['a row', () => User.findByPk(1)],
      ['some columns', () => User.findByPk(1, { attributes: ['id', [Sequelize.literal('5'), 'five']] })],
      ['nested includes', () => Post.findByPk(1, { include: { association: 'user', include: ['posts'] } })],
      ['an include with no rows', () => User.findByPk(2, { include: 'posts' })],
      ['an include that is null', () => Post.findByPk(2, { include: 'user' })],
    ])('equals the miss for %s', async (_, find) => {
      const [miss, hit] = await missAndHit(find, classes, store)
      expect([hit.toJSON(), hit.changed(), hit.isNewRecord]).toStrictEqual([miss.toJSON(), false, false])
    })

    test('can be updated and reloaded, with what it includes', async () => {
      const [, hit] = await missAndHit(withPosts, classes, store)
      await hit.posts[0].update({ title: store })
      await hit.update({ name: store })
      expect((await withPosts()).toJSON()).toMatchObject({ name: `${store}!`, posts: [{ title: store }] })
      expect([(await hit.reload()).toJSON(), await hit.countPosts()]).toEqual([(await withPosts()).toJSON(), 1])
    })
  })

  test('a model by itself is right until there is an include, and then asks for a recipe', async () => {
    await expectRefusal(withPosts, [], `an instance of User. List its class in the cache's classes ${AS_RECIPE}`)
    await expectRefusal(withPosts, [User, Post], `User: list that class ${AS_RECIPE}`, '._options.include[0]')
    const [miss, hit] = await missAndHit(() => User.findByPk(1), [User], 'through Keyv')
    expect(hit).toStrictEqual(miss)
    expect(await hit.countPosts()).toBe(1)
  })

  test('a row is a key, and with an include it needs its recipe', async () => {
    expect(await runsFor(await Promise.all([1, 1, 2].map((id) => User.findByPk(id))), [])).toEqual([1, 1, 2])
    const rows = [await withPosts(), await withPosts()]
    expect(await runsFor(rows, [])).toEqual([1, 2])
    expect(warnings.splice(0)).toEqual([expect.stringMatching(/^UNKEYABLE_VALUE .*encode, decode.* at arguments\[0\]/)])
    expect(await runsFor(rows, classes)).toEqual([1, 1])
  })
})

describe('MikroORM', () => {
  const { EntitySchema, MikroORM, wrap } = require('@mikro-orm/postgresql')
  class Shop {}
  class Item {}
  let orm

  beforeAll(async () => {
    const id = { type: 'number', primary: true }
    const entities = [
      new EntitySchema({ class: Shop, properties: { id, name: { type: 'string' } } }),
      new EntitySchema({ class: Item, properties: { id, shop: { kind: 'm:1', entity: () => Shop } } }),
    ]
    orm = await MikroORM.init({ clientUrl: postgres.url, entities })
    await orm.schema.createSchema()
    await orm.em.fork().insert(Shop, { id: 1, name: 'old' })
    await orm.em.fork().insert(Item, { id: 1, shop: 1 })
  })
  afterAll(() => orm.close())

  test.each(STORES)('an entity from a hit %s is not managed, and one that is loaded anew is', async (store) => {
    const storedName = async () => (await orm.em.fork().findOne(Shop, 1)).name
    const em = orm.em.fork()
    const [miss, hit] = await missAndHit(() => em.findOne(Shop, 1), [Shop], store)
    expect({ ...hit }).toStrictEqual({ ...miss })
    hit.name = 'lost'
    await em.flush()
    expect(await storedName()).toBe(miss.name)
    await expect(orm.em.fork().persist(hit).flush()).rejects.toThrow('duplicate key')

    const next = orm.em.fork()
    Object.assign(await next.findOne(Shop, hit.id), { name: store })
    await next.flush()
    expect(await storedName()).toBe(store)
  })

  test.each(STORES)('one with relations is cached %s as an object', async (store) => {
    const find = async () => wrap(await orm.em.fork().findOne(Item, 1, { populate: ['shop'] })).toObject()
    const [miss, hit] = await missAndHit(find, [], store)
    expect([hit, hit.shop.id]).toStrictEqual([miss, 1])
  })
})

describe.each([true, false])('a Nest DTO, where useDefineForClassFields is %s', (useDefineForClassFields) => {
  let recipe
  beforeAll(async () => {
    recipe = await loadRecipe('class-transformer', { useDefineForClassFields })
  })

  function dtos(...queries) {
    const pipe = new (require('@nestjs/common').ValidationPipe)({ transform: true })
    return Promise.all(queries.map((query) => pipe.transform(query, { type: 'query', metatype: recipe.Search })))
  }
  const [byName, byId] = [{ sort: { name: 'asc', id: 'desc' } }, { sort: { id: 'desc', name: 'asc' } }]

  test.each(STORES)('is a key %s, also when empty or sorted', async (store) => {
    const values = await dtos({}, {}, { sort: {} }, byName, byName, byId)
    // Defined fields have the order of their class, so the method too sees one sort.
    const last = useDefineForClassFields ? 3 : 4
    expect(Object.keys(values[5].sort)).toEqual(useDefineForClassFields ? ['name', 'id'] : ['id', 'name'])
    expect(await runsFor(values, recipe.classes, { store })).toEqual([1, 1, 2, 3, 3, last])
    const [miss, hit] = await missAndHit(() => values[3], recipe.classes, store)
    expect(hit).toStrictEqual(miss)
  })

  test('the warnings name each class to list, and ask for a recipe for an empty one', async () => {
    const [Search, Sort] = recipe.classes.map(({ type }) => type)
    async function expectUncached(query, classes, advice, path) {
      expect(await runsFor(await dtos(query, query), classes)).toEqual([1, 2])
      expect(warnings.splice(0)).toEqual([expect.toSatisfy(warns('UNKEYABLE_VALUE', advice, path))])
    }
    await expectUncached(byName, [], 'an instance of Search', 'arguments[0].')
    await expectUncached(byName, [Search], 'an instance of Sort', 'arguments[0].sort.')
    expect(await runsFor(await dtos(byName, byName), [Search, Sort])).toEqual([1, 1])
    if (useDefineForClassFields) expect(await runsFor(await dtos({}, {}), [Search])).toEqual([1, 1])
    else await expectUncached({}, [Search], AS_RECIPE, 'arguments[0].')
  })
})
