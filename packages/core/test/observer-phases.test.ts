import { observe, registerObserver } from '@wrap/core/observers'
import { withAccessors } from '@wrap/core/wrappers'
import { describe, expect, test, vi } from 'vitest'
import { Product } from './support/product.js'
import { wrapError } from './support/warnings.js'

const PHASES = ['alterRequest', 'notifyBefore', 'alterResponse', 'notifyAfter']
const raise = (error) => {
  throw error
}
const attempt = (fn) => {
  try {
    return { value: fn() }
  } catch (error) {
    return { error }
  }
}

/** Each kind of method, with a way to read its outcome that fails unless the call was of that kind too. */
const kinds = [
  ['a synchronous method', (body) => ({ run: (...args) => body(...args) }), attempt],
  [
    'an async method',
    (body) => ({ run: async (...args) => body(...args) }),
    (fn) =>
      fn().then(
        (value) => ({ value }),
        (error) => ({ error }),
      ),
  ],
]

describe.each(kinds)('%s', (_, serviceOf, outcomeOf) => {
  const run = (body, observers, ...args) => outcomeOf(() => observe(serviceOf(body), observers).run(...args))

  test('each phase runs over all observers in order', async () => {
    const log = []
    const observerNamed = (name) =>
      Object.fromEntries(PHASES.map((phase) => [phase, () => log.push(`${phase} ${name}`)]))
    await run(() => log.push('service'), [observerNamed('a'), observerNamed('b')])
    expect(log.join()).toBe(
      'alterRequest a,alterRequest b,notifyBefore a,notifyBefore b,service,' +
        'alterResponse a,alterResponse b,notifyAfter a,notifyAfter b',
    )
  })

  test('request and response can be altered, and attributes and info carry state', async () => {
    const observer = {
      alterRequest({ request, info }) {
        request.args[0] += '!'
        request.attributes.user = 'ann'
        info.set('method', request.method)
      },
      alterResponse({ request, response, info }) {
        response.value = [response.value, request.attributes.user, info.get('method')]
      },
    }
    expect(await run((name) => `hi ${name}`, [observer], 'Bart')).toEqual({ value: ['hi Bart!', 'ann', 'run'] })
  })

  test.each([
    ['notifyBefore', (call) => call.request.args.push(1)],
    ['notifyBefore', (call) => Object.assign(call.request, { args: [] })],
    ['alterResponse', (call) => Object.assign(call.request.attributes, { late: true })],
    ['notifyAfter', (call) => Object.assign(call.response, { value: 1 })],
    ['notifyAfter', (call) => Object.assign(call, { response: {} })],
  ])('a write too late, in %s, throws', async (phase, write) => {
    expect(await run(() => 0, [{ [phase]: write }])).toEqual({ error: expect.any(TypeError) })
  })

  test('a list given as the arguments is not frozen', async () => {
    const args = [2]
    const outcome = await run((n) => n, [{ alterRequest: (call) => Object.assign(call.request, { args }) }])
    expect([outcome, Object.isFrozen(args)]).toEqual([{ value: 2 }, false])
  })

  test('the method cannot be changed', async () => {
    const outcome = await run(() => 0, [{ alterRequest: (call) => Object.assign(call.request, { method: 'other' }) }])
    expect(outcome).toEqual({ error: wrapError('INVALID_REQUEST', 'request.method') })
  })

  test.each(['alterRequest', 'notifyBefore'])('cancelling in %s skips only the service', async (phase) => {
    const body = vi.fn()
    const around = vi.fn()
    const notifyAfter = vi.fn()
    const guard = {
      [phase](call) {
        call.cancel()
        call.response.value = 'instead'
      },
    }
    const later = { around, notifyAfter, notifyBefore: (call) => call.cancel('later') }
    expect(await run(body, [guard, later])).toEqual({ value: 'instead' })
    expect([body.mock.calls, around.mock.calls]).toEqual([[], []])
    expect(notifyAfter.mock.calls[0][0].cancelledBy).toBe(guard)
  })

  test('a cancelled call may answer with an error', async () => {
    const alterRequest = (call) => {
      call.cancel('guard')
      call.response.error = `denied by ${call.cancelledBy}`
    }
    expect(await run(() => 1, [{ alterRequest }])).toEqual({ error: 'denied by guard' })
  })

  test('cancelling after the service is an error', async () => {
    const outcome = await run(() => 1, [{ alterResponse: (call) => call.cancel() }])
    expect(outcome).toEqual({ error: wrapError('CANCELLED_TOO_LATE', 'run') })
  })

  test('the service’s error lands on the response, to be kept, replaced or cleared', async () => {
    const altered = (change) =>
      run(() => raise('down'), [{ alterResponse: ({ response }) => Object.assign(response, change(response)) }])
    expect(await altered(() => ({}))).toEqual({ error: 'down' })
    expect(await altered(({ error }) => ({ error: `very ${error}` }))).toEqual({ error: 'very down' })
    expect(await altered(() => ({ error: undefined, value: 1 }))).toEqual({ value: 1 })
    expect(await altered(() => ({ error: null, value: 1 }))).toEqual({ value: 1 })
  })

  test.each([undefined, null, 0])('a thrown %s is still a failure', async (error) => {
    expect(await run(() => raise(error), [{ notifyAfter() {} }])).toStrictEqual({ error })
  })

  test.each(PHASES)('an observer’s error in %s stops the call', async (phase) => {
    const body = vi.fn()
    const notifyAfter = vi.fn()
    expect(await run(body, [{ [phase]: () => raise('broken') }, { notifyAfter }])).toEqual({ error: 'broken' })
    expect(body).toHaveBeenCalledTimes(PHASES.indexOf(phase) < 2 ? 0 : 1)
    expect(notifyAfter).not.toHaveBeenCalled()
  })

  test('around hooks nest about the service, the first outermost', async () => {
    const log = []
    const aroundNamed = (name) => ({
      around(call, proceed) {
        log.push(`in ${name}`)
        const result = proceed()
        log.push(`out ${name}`)
        return result
      },
    })
    const others = { notifyBefore: () => log.push('before'), alterResponse: () => log.push('alter') }
    await run((word) => log.push(word), [aroundNamed('a'), others, aroundNamed('b')], 'service')
    expect(log).toEqual(['before', 'in a', 'in b', 'service', 'out b', 'out a', 'alter'])
  })

  test('what around returns or throws lands on the response', async () => {
    const alterResponse = (call) =>
      Object.assign(call.response, { value: [call.response.error, call.serviceRan], error: null })
    expect(await run(() => 1, [{ around: () => 2 }])).toEqual({ value: 2 })
    expect(await run(() => 1, [{ around: () => raise('no'), alterResponse }])).toEqual({ value: ['no', false] })
  })

  test('proceed gives the raw result, also after the call has ended', async () => {
    let later
    const observer = {
      alterRequest: (call) => call.request.args.push(3),
      around(call, proceed) {
        later = proceed
        return 0
      },
      alterResponse: vi.fn(),
    }
    expect(await run((a, b) => a * b, [observer], 2)).toEqual({ value: 0 })
    expect(await later()).toBe(6)
    expect(observer.alterResponse).toHaveBeenCalledOnce()
  })
})

test('a call knows its object, and all calls of a method share one site', () => {
  class Gift extends Product {}
  const calls = []
  const products = [new Gift(), new Product()]
  for (const product of products) observe(product, [{ notifyAfter: (call) => calls.push(call) }]).cost(1)
  expect(calls[0].target).toBe(products[0])
  expect(calls[0].site).toBe(calls[1].site)
  expect([calls[0].site.label, calls[0].site.parameters]).toEqual(['Product.cost', ['count']])
})

test('printing, serializing and iterating are no calls', () => {
  const notifyBefore = vi.fn()
  const date = observe(new Date(0), [{ notifyBefore }])
  expect([JSON.stringify(date), +date, [...observe(new Set([1]), [{ notifyBefore }])]]).toEqual([
    expect.any(String),
    0,
    [1],
  ])
  expect(notifyBefore).not.toHaveBeenCalled()
})

test('registerObserver adds to one wrapper, also through others, until that registration is removed', () => {
  const product = new Product()
  const service = observe(product)
  const { cost } = service
  const double = { alterResponse: ({ response }) => Object.assign(response, { value: response.value * 2 }) }
  const remove = registerObserver(service, double)
  registerObserver(withAccessors(service), double)
  expect([cost(1), observe(product).cost(1)]).toEqual([8, 2])
  remove()
  remove()
  expect(cost(1)).toBe(4)
})

test('a call keeps the observers it started with', async () => {
  const service = observe(new Product())
  const [early, late] = [vi.fn(), vi.fn()]
  const remove = registerObserver(service, { notifyAfter: early })
  const running = service.fetchStock()
  remove()
  registerObserver(service, { notifyAfter: late })
  await running
  expect([early.mock.calls.length, late.mock.calls.length]).toEqual([1, 0])
})

test.each([
  [() => observe(7, []), 'INVALID_ARGUMENT', 'Received 7'],
  [() => observe({}, { notifyAfter() {} }), 'INVALID_ARGUMENT', 'as a list'],
  [() => observe({}, [() => {}]), 'INVALID_OBSERVER', 'an observer is an object'],
  [() => observe({}, [{ notifyAfter: true }]), 'INVALID_OBSERVER', 'methods'],
  [() => observe({}, [{ notifyafter() {} }]), 'INVALID_OBSERVER', "'notifyafter' is no hook"],
  [() => registerObserver(observe({}), [{}]), 'INVALID_OBSERVER', 'registerObserver'],
  [() => registerObserver(new Product(), {}), 'NOT_OBSERVED', 'Product'],
  [() => registerObserver(undefined, {}), 'NOT_OBSERVED', 'undefined'],
])('bad input %# is refused', (misuse, code, message) => {
  expect(misuse).toThrow(wrapError(code, message))
})
