// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are source code
import { runInThisContext } from 'node:vm'
import { compilePath, siteOf } from '@wrap/core'
import { parseExpressionAt } from 'acorn'
import { transformSync } from 'esbuild'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compileMethod } from './support/compile-method.js'
import { wrapError } from './support/warnings.js'

const blank = fc.constantFrom('', '', ' ', '\n', '/* a, b) */', '/** "` */', "// it's (x,\n")
const spaced = (...parts) =>
  fc
    .tuple(...parts.flatMap((part) => [blank, typeof part === 'string' ? fc.constant(part) : part]))
    .map((texts) => texts.join(''))
const listOf = (item) => fc.array(item, { maxLength: 3 }).map((items) => items.join(','))

const text = fc.string({ unit: fc.constantFrom(...'a,)(}{][\'"`/\\*$=\né😀'), maxLength: 6 })
const scalar = fc.oneof(
  text.map((value) => JSON.stringify(value)),
  fc.constantFrom(
    ...[
      "'it\\'s, )'",
      "'\\x41\\u0042\\u{1F600}\\0\\t'",
      "'a\\\nb'",
      '`a, \\` \\${ $ )`',
      'true',
      'null',
      'undefined',
      '!0',
      'void 0',
    ],
    ...['0', '-1', '1_000', '.5', '1e-3', '0xff', '10n', '-5n', 'NaN', '-Infinity'],
  ),
)
const { literal } = fc.letrec((tie) => ({
  literal: fc.oneof(
    { maxDepth: 2 },
    scalar,
    spaced('[', listOf(tie('literal')), ']'),
    spaced('{', listOf(spaced(fc.constantFrom('a', '"b,"', '1', 'é'), ':', tie('literal'))), '}'),
  ),
}))
const { computed } = fc.letrec((tie) => ({
  computed: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      ...[
        'outer',
        'this.tenant',
        " /[/)\\]],\\/'/g",
        ' /=,"/',
        'outer / 2 / outer',
        'outer++ / 2',
        'outer.in / 2',
        '(outer) / 2',
      ],
      ...[
        'outer[0] / 2',
        '1 / 2',
        '"a" / 2',
        '`a` / 2',
        'typeof /,\\)/',
        'outer.if(1) / 2',
        '1. / 2',
        'outer ? .5 : /\\(/',
      ],
      ...[
        '(() => { if (outer) /\\)/.test(1); {} /\\(/; return /`/ })',
        '((a, b) => a)',
        'class { m(a, b) {} }',
        '[...outer]',
        '{ outer }',
      ],
    ),
    spaced('outer(', listOf(fc.oneof(literal, tie('computed'))), ')'),
    spaced('`,)${', fc.oneof(literal, tie('computed')), '}}`'),
    spaced('[', literal, ',', tie('computed'), ']'),
    spaced('(', tie('computed'), ') + ', literal),
  ),
}))

/** `§` stands for a variable. Each gets a name of its own afterwards. */
const fallback = fc.oneof(fc.constant(''), spaced('=', literal), spaced('=', computed))
const { element } = fc.letrec((tie) => ({
  element: spaced(tie('target'), fallback),
  target: fc.oneof(
    { maxDepth: 2 },
    fc.constant('§'),
    spaced('[', listOf(fc.oneof(tie('element'), fc.constant(''))), ']'),
    spaced(
      '{',
      listOf(
        fc.oneof(spaced('§', fallback), spaced(fc.constantFrom('§', '"§"', '[outer(1, 2)]'), ':', tie('element'))),
      ),
      '}',
    ),
  ),
}))
const stems = ['name', '$né', '_größe', '名前', '\\u0061bc', 'a\\u{62}c', '𠮷name']
const method = fc
  .tuple(
    fc.constantFrom('m', 'async m', '*m', 'async *m', '"a(b"', '[String("(", `)`)]', 'größe', '/* (x) */ m /* (y) */'),
    fc.array(element, { maxLength: 4 }),
    fc.constantFrom('', ',', ', ...§'),
    fc.nat(stems.length),
  )
  .map(([head, elements, tail, offset]) => {
    let count = 0
    const list = (elements.join(',') + (elements.length ? tail : '')).replaceAll(
      '§',
      () => `${stems[(offset + count) % stems.length]}${count++}x`,
    )
    return `${head}(${list}) { return (a, b) => 1 }`
  })

const parse = (source) => parseExpressionAt(`({${source}\n})`, 0, { ecmaVersion: 'latest' }).properties[0].value.params
const targetOf = (node) => node.left ?? node.argument ?? node

function isLiteral(node) {
  if (node.type === 'ArrayExpression') return node.elements.every(isLiteral)
  if (node.type === 'ObjectExpression') return node.properties.every(({ value }) => isLiteral(value))
  if (node.type === 'UnaryExpression') return node.operator !== 'typeof' && isLiteral(node.argument)
  if (node.type === 'TemplateLiteral') return node.expressions.length === 0
  return node.type === 'Literal' ? !node.regex : ['undefined', 'NaN', 'Infinity'].includes(node.name)
}

/** Each variable that the parser found, with arguments that put `value` in it. */
function* variablesOf(node, place) {
  const target = targetOf(node)
  if (target.type === 'Identifier') yield { name: target.name, place, node }
  for (const [index, item] of (target.elements ?? []).entries()) {
    if (item) yield* variablesOf(item, (value) => place([...Array(index), value]))
  }
  for (const { computed, key, value: item } of target.properties ?? []) {
    if (!computed) yield* variablesOf(item, (value) => place({ [key.name ?? key.value]: value }))
  }
}

function compareWithParser(source) {
  const site = siteOf(compileMethod(source))
  const parameters = parse(source)
  expect(site.parameters).toEqual(parameters.map((node) => targetOf(node).name))

  for (const { name, place, node } of variablesOf({ elements: parameters }, (args) => args)) {
    const read = (value) => compilePath(site, name)(undefined, place(value))
    expect(read('given')).toEqual(node.type === 'RestElement' ? ['given'] : 'given')
    if (!node.right) continue
    if (isLiteral(node.right)) {
      expect(read(undefined)).toStrictEqual(
        runInThisContext(`(${`({${source}`.slice(node.right.start, node.right.end)})`),
      )
    } else {
      expect(() => read(undefined)).toThrow(wrapError('COMPUTED_DEFAULT', name))
    }
  }
}

test('names, places and defaults agree with a real parser', () => {
  fc.assert(fc.property(method, compareWithParser), { seed: 1, numRuns: 1500 })
})

test('they agree on what esbuild prints too', () => {
  fc.assert(
    fc.property(method, (source) => {
      const { code } = transformSync(`x = {${source}\n}`, { minifyWhitespace: true, legalComments: 'none' })
      compareWithParser(code.trim().slice('x={'.length, -'};'.length))
    }),
    { seed: 2, numRuns: 200 },
  )
})

test.each([
  ['id => (id, 1)', ['id']],
  ['async id => id', ['id']],
  ['async (id, page) => id', ['id', 'page']],
  ['function* named(id) {}', ['id']],
  ['Math.max', []],
])('the parameters of %s', (source, names) => {
  expect(siteOf(runInThisContext(`(${source})`)).parameters).toEqual(names)
})
