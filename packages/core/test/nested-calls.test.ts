import { observe } from '@wrap/core/observers'
import { expect, test } from 'vitest'
import { gate } from './support/gate.js'
import { runScript } from './support/run-script.js'

/** Runs any function as an observed call, and notes each call's parent by name as the call ends. */
function tracer() {
  const parents = []
  const observer = {
    alterRequest: (call) => call.info.set('name', call.request.args[0]),
    notifyAfter: (call) => parents.push([call.info.get('name'), call.parent?.info.get('name')]),
  }
  return { parents, run: observe({ run: (name, body) => body?.() }, [observer]).run }
}

test('a call made inside another has it as parent, and the next one does not', () => {
  const { parents, run } = tracer()
  expect(() => run('outer', () => run('inner', () => JSON.parse('')))).toThrow(SyntaxError)
  run('next')
  expect(parents).toEqual([
    ['inner', 'outer'],
    ['outer', undefined],
    ['next', undefined],
  ])
})

test('overlapping calls keep their own parent and info', async () => {
  const { parents, run } = tracer()
  const [first, second] = [gate(), gate()]
  const a = run('a', () => first.promise.then(() => run('in a')))
  const b = run('b', () => second.promise.then(() => run('in b')))
  run('between')
  second.open()
  await b
  first.open()
  await a
  expect(Object.fromEntries(parents)).toEqual({ 'in a': 'a', 'in b': 'b' })
})

test('a call that has ended is no parent of what it left behind', async () => {
  const { parents, run } = tracer()
  let leftBehind
  await run('outer', async () => {
    run('ended', () => {
      leftBehind = Promise.resolve().then(() => run('late'))
    })
    await leftBehind
  })
  expect(parents).toContainEqual(['late', 'outer'])
})

test('dropped objects are collected, though their promises and timers live on', async () => {
  expect(await runScript(new URL('scripts/dropped-wrappers.ts', import.meta.url))).toEqual([true, true, true])
})
