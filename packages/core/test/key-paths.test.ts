import { compileArguments, compilePath, Decorator, defineDecorator, siteOf } from '@wrap/core'
import { describe, expect, test } from 'vitest'
import { compileMethod } from './support/compile-method.js'
import { runScript } from './support/run-script.js'
import { wrapError } from './support/warnings.js'

const siteFor = (parameters, body = ' {}') => siteOf(compileMethod(`find(${parameters})${body}`), 'find', 'Users')
const read = (parameters, path, args, params) =>
  compilePath(siteFor(parameters), path, { params })({ tenant: 't' }, args)
const Keyed = defineDecorator(Decorator, { prepare: (site, path) => void compilePath(site, path) })
const user = {
  id: 7,
  address: { zip: 'z' },
  getId() {
    return this.id
  },
}

describe('in code that is instrumented for coverage', () => {
  test.each([
    ['istanbul and SWC', 'cov_9vn73fe89().b[0][0]++'],
    ['Oxc', '++cov_2cd1f6.b[0][0]'],
  ])('by %s, a literal default is still one, and a computed one is not', (_, counter) => {
    const parameters = `page = (${counter}, -1), { sort = (${counter}, ['id']) } = (${counter}, {})`
    expect([read(parameters, 'page', []), read(parameters, 'sort', [])]).toEqual([-1, ['id']])
    for (const fallback of [`${counter}, PAGE`, `${counter}, other++, 1`]) {
      expect(() => read(`other, page = (${fallback})`, 'page', [0])).toThrow(wrapError('COMPUTED_DEFAULT', /page/))
    }
  })

  test('without white space, as by nyc, short names are not taken for a minifier’s', () => {
    const site = siteFor('a,b', '{cov_9vn73fe89().f[0]++;return a+b}')
    expect(compilePath(site, 'b')(undefined, [1, 2])).toBe(2)
  })
})

describe('a path reads', () => {
  test.each([
    ['page, id', 'id', [1, 2], 2],
    ['page, user', '1.id', [1, user], 7],
    ['', 'this.tenant', [], 't'],
    ['user', ' user.address.zip ', [user], 'z'],
    ['user', 'user.getId()', [user], 7],
    ['rows', 'rows[0]', [['a']], 'a'],
    ['headers', "headers['x-id']", [{ 'x-id': 1 }], 1],
    ['headers', 'headers["a.\\"]"]', [{ 'a."]': 1 }], 1],
    ['text', 'text.length', ['abc'], 3],
    ['user', 'user.address.zip', [null], undefined],
    ['user', 'user.address.zip', [{ address: undefined }], undefined],
    ['options', 'options.lang?', [{}], undefined],
    ['options', 'options.user?.getId()?', [{ user: {} }], undefined],
    ['{ id }', 'id', [user], 7],
    ['{ id }', 'id', [{}], undefined],
    ['{ id: userId }', 'id', [user], 7],
    ['{ id: userId }', 'userId', [user], 7],
    ['{ address: { zip } }', 'zip', [user], 'z'],
    ['{ id, ...others }', 'others', [{ id: 1, a: 2 }], { a: 2 }],
    ['[, second]', 'second', [[1, 2]], 2],
    ['first, ...ids', 'ids', [1, 2, 3], [2, 3]],
    ['...ids', '1', [1, 2, 3], 2],
    ['größe', 'größe', [1], 1],
    ['page = 1', 'page', [], 1],
    ['page = 1', '0', [undefined], 1],
    ['page = 1', 'page', [null], null],
    ["options = { lang: 'en' }", 'options.lang', [], 'en'],
    ['{ page = 1 } = {}', 'page', [], 1],
    ['{ page = 1 } = {}', '0.page', [{}], 1],
    ['{ id, now = Date.now() }', 'id', [user], 7],
    ['tenant = this.tenant', 'tenant', ['given'], 'given'],
  ])('(%s) %s', (parameters, path, args, expected) => {
    expect(read(parameters, path, args)).toEqual(expected)
  })

  test('through a function, which gets this and the defaults of the arguments it takes', () => {
    expect(
      read(
        '',
        function () {
          return this.tenant
        },
        [],
      ),
    ).toBe('t')
    expect(read('id, page = 1, now = Date.now()', (id, page) => [id, page], [7])).toEqual([7, 1])
    expect(read('id, page = 1', (...args) => args, [7])).toEqual([7, 1])
    expect(read('tenant = this.tenant', (tenant = 'own') => tenant, [])).toBe('own')
  })
})

describe('a call cannot be keyed', () => {
  test.each([
    [
      'user',
      'user.ID',
      [user],
      'MISSING_PROPERTY',
      "the path 'user.ID' reads ID, which does not exist. Correct it, or write ID?",
    ],
    [
      'date',
      'date.getTime',
      [new Date()],
      'MISSING_PROPERTY',
      'reads the method getTime. To call it, write getTime().',
    ],
    ['', 'this.tennant', [], 'MISSING_PROPERTY', 'reads tennant'],
    [
      'tenant = this.tenant',
      'tenant',
      [],
      'COMPUTED_DEFAULT',
      'tenant was left out, and a key cannot know its computed default. Pass it',
    ],
    ['tenant = this.tenant', (tenant) => tenant, [], 'COMPUTED_DEFAULT', 'tenant was left out'],
    ['{ tenant = this.tenant }', '0', [{}], 'COMPUTED_DEFAULT', 'tenant was left out'],
    ['{ tenant = this.tenant }', '0.tenant?', [{}], 'COMPUTED_DEFAULT', 'tenant was left out'],
    ['options = { at: Date.now() }', 'options', [], 'COMPUTED_DEFAULT', 'options was left out'],
    ['[first]', 'first', [new Set([1])], 'UNKEYABLE_VALUE', 'Pass an array'],
  ])('(%s) %s', (parameters, path, args, code, message) => {
    expect(() => read(parameters, path, args)).toThrow(wrapError(code, message))
  })
})

describe('compiling refuses', () => {
  test.each([
    '',
    'user.',
    '.id',
    'user..id',
    'user[id]',
    "user['id]",
    'user.get(1)',
    'user()',
    'a b',
    'user??',
    7,
    null,
  ])('the malformed path %j', (path) => {
    expect(() => compilePath(siteFor('user'), path)).toThrow(
      wrapError('INVALID_PATH', /^Users.find: the path .* is malformed. Write a path like 'user.id'/),
    )
  })

  test.each(['\\u{110000}', '\\uZZZZ', '\\u12zz', '\\u{zz}', '\\xZZ', 'C:\\users'])('the bad escape in %s', (name) => {
    expect(() => compilePath(siteFor('user'), `user['${name}']`)).toThrow(
      wrapError('INVALID_PATH', 'double a literal one'),
    )
  })

  test('a name that only starts another, however many digits follow', () => {
    const site = siteFor(`id${'1'.repeat(200)}x`)
    expect(() => compilePath(site, 'id')).toThrow(wrapError('UNKNOWN_PARAMETER', 'names id'))
  })

  test('a name that is no parameter, and names the three forms that survive a build', () => {
    expect(() => compilePath(siteFor('id, { page }'), 'userId')).toThrow(
      wrapError(
        'UNKNOWN_PARAMETER',
        "Users.find: the path 'userId' names userId, but the parameters are (id, {…}). If a build renamed them, use a position ('0'), a function, or params: ['userId'].",
      ),
    )
  })

  test('a name that is among the parameters, where those look minified', () => {
    expect(() => compilePath(siteFor('e,t', '{}'), 't')).toThrow(wrapError('UNKNOWN_PARAMETER', "may be a minifier's"))
  })

  test('a name that a build may have changed, and names the plugin', () => {
    expect(() => compilePath(siteFor('e,t', '{}'), 'id')).toThrow(
      wrapError('UNKNOWN_PARAMETER', /\(e, t\)\. If a build renamed them.* add @wrap\/plugin/),
    )
  })

  test.each([
    [
      'a function',
      (method) =>
        function (this: unknown, ...args) {
          return method.apply(this, args)
        },
    ],
    [
      'a function of one argument',
      (method) =>
        function (this: unknown, first) {
          return method.call(this, first)
        },
    ],
    [
      'an arrow',
      (method) =>
        async (...args) =>
          method(...args),
    ],
    [
      'a method',
      (method) =>
        ({
          find(...args) {
            return Reflect.apply(method, this, args)
          },
        }).find,
    ],
  ])('a name that another library’s decorator hides behind %s, and says so', (_, foreign) => {
    expect(() => {
      class Users {
        @Keyed('id') @foreign find(id) {}
      }
      return Users
    }).toThrow(wrapError('UNKNOWN_PARAMETER', /another library's decorator.* add @wrap\/plugin/))
  })

  test('a misspelt name, and blames no decorator for it', () => {
    const mistakes = [
      () =>
        class {
          @Keyed('idz') find(...ids) {}
        },
      () =>
        class {
          @Keyed('idz') #find(id) {}
        },
      () =>
        compilePath(
          siteOf((id) => id),
          'idz',
        ),
    ]
    for (const mistake of mistakes)
      expect(mistake).toThrow(wrapError('UNKNOWN_PARAMETER', /\(ids?\)\. If a build renamed/))
  })

  test('a position past the last parameter, unless the method reads arguments', () => {
    expect(() => compilePath(siteFor('id'), '1')).toThrow(wrapError('UNKNOWN_PARAMETER', 'names 1'))
    expect(compilePath(siteFor('', ' { return arguments[1] }'), '1')({}, ['a', 'b'])).toBe('b')
  })
})

describe('after a build has renamed parameters', () => {
  test.each(['user2', 'user$1', 'user_1', 'user2$1'])('%s is user', (renamed) => {
    expect(read(`page, ${renamed}`, 'user.id', [1, user])).toBe(7)
  })

  test('a name without a suffix is itself', () => {
    expect([read('id2, id', 'id', ['a', 'b']), read('id2, id', 'id2', ['a', 'b'])]).toEqual(['b', 'a'])
  })

  test.each([
    ['id2, id22', 'id2'],
    ['id2, id22', 'id'],
    ['id2, id3', 'id'],
    ['id, { id: other }', 'id'],
    ['{ id: first }, { id: second }', 'id'],
  ])('(%s) leaves %s in doubt', (parameters, path) => {
    expect(() => read(parameters, path, [])).toThrow(
      wrapError('AMBIGUOUS_PARAMETER', /fits several.*a position.*a function.*params/),
    )
  })

  test('a minified name is never trusted, but a destructured property, a position and params are', () => {
    const site = siteFor('t,e,{id:n}', '{}')
    const args = ['e', 't', { id: 7 }]
    expect(() => compilePath(site, 'e')).toThrow(wrapError('UNKNOWN_PARAMETER', 'names e'))
    const values = [compilePath(site, 'id'), compilePath(site, '1'), compilePath(site, 'e', { params: ['e', 't'] })]
    expect(values.map((reader) => reader({}, args))).toEqual([7, 't', 'e'])
  })

  test('under tsx, a parameter that shadows a top-level name resolves, or throws', async () => {
    expect(await runScript(new URL('scripts/shadowed-names.ts', import.meta.url))).toMatchObject({
      compiledName: 'user2',
      shadowing: 7,
      // tsx strips white space like a minifier, but keeps names, short ones too.
      decorated: [2, 1, 7],
      crowded: 'AMBIGUOUS_PARAMETER',
    })
  })
})

describe('params', () => {
  test('name parameters that another library’s decorator hides', () => {
    expect(read('...args', 'page', [user, 2], ['user', 'page'])).toBe(2)
    expect(read('...args', 'user.id', [user], ['user'])).toBe(7)
  })

  test('keep the defaults in the source', () => {
    expect(read('e, t = 1', 'page', [user], ['user', 'page'])).toBe(1)
  })

  test('never drop a rest argument from the key', () => {
    expect(read('...e', 'ids', [1, 2], ['...ids'])).toEqual([1, 2])
    expect(read('...ids', 'ids', [1, 2], ['ids'])).toEqual([1, 2])
    expect(read('e, ...t', 'ids', [0, 1, 2], ['page', '...ids'])).toEqual([1, 2])
    expect(read('first, ...rest', 'options.lang?', [0, { lang: 'en' }], ['first', 'options'])).toBe('en')
    expect(() => read('...e', 'ids', [1, 2], ['ids'])).toThrow(wrapError('UNKEYABLE_VALUE', "write '...ids'"))
  })

  test.each([['user'], [['user', 'user']], [[1]], [['page', 'user']]])('%j is refused', (params) => {
    expect(() => read('user, page', '0', [], params)).toThrow(
      wrapError('INVALID_OPTION', "params must be a list of the parameters' names, in their order"),
    )
  })
})

describe('compileArguments', () => {
  test.each([
    ["status = 'active', page = 1", [], ['active', 1]],
    ["status = 'active', page = 1", [undefined, 2], ['active', 2]],
    ['id, page', [1], [1, undefined]],
    ['id, ...rest', [1, 2, undefined], [1, 2, undefined]],
  ])('(%s) with %j', (parameters, args, expected) => {
    expect(compileArguments(siteFor(parameters))(args)).toStrictEqual(expected)
  })

  test('leaves the arguments of a method that counts them as they are', () => {
    expect(compileArguments(siteFor('id, fallback', ' { return arguments.length }'))([1])).toStrictEqual([1])
  })

  test.each(['tenant = this.tenant', '{ tenant = this.tenant } = {}'])(
    'refuses (%s) when it is left out',
    (parameters) => {
      expect(() => compileArguments(siteFor(parameters))([])).toThrow(wrapError('COMPUTED_DEFAULT', 'tenant'))
    },
  )
})
