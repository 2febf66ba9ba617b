import { loggerObserver, observe } from '@wrap/core/observers'
import { pino } from 'pino'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { collectWarnings, wrapError } from './support/warnings.js'

const warnings = collectWarnings()
beforeEach(() => vi.useFakeTimers({ toFake: ['performance'] }))
afterEach(() => vi.useRealTimers())

class Api {
  take(milliseconds) {
    vi.advanceTimersByTime(milliseconds)
    return 'secret'
  }
  async fail() {
    await vi.advanceTimersByTimeAsync(5)
    throw new RangeError('down')
  }
}

function logged(options, ...others) {
  const records = []
  const logger = pino(
    { base: null, timestamp: false, formatters: { level: (level) => ({ level }) } },
    { write: (line) => records.push(JSON.parse(line)) },
  )
  return { records, api: observe(new Api(), [loggerObserver({ logger, ...options }), ...others]) }
}

test('one record for each call, with neither arguments nor result', () => {
  const { records, api } = logged()
  api.take(12, 'password')
  expect(records).toEqual([{ level: 'info', method: 'take', duration: 12, msg: 'Api.take returned in 12 ms' }])
})

test('the level rises with slowness and errors', async () => {
  const { records, api } = logged({ slow: '50ms' })
  api.take(49)
  api.take(50)
  await expect(api.fail()).rejects.toThrow('down')
  expect(records.map(({ level }) => level)).toEqual(['info', 'warn', 'error'])
  expect(records[2]).toMatchObject({ duration: 5, err: { type: 'RangeError', message: 'down' } })
})

test('arguments are logged when asked, whole or as chosen', () => {
  const logs = [logged({ args: true }), logged({ args: (call) => call.request.args[0] })]
  for (const { api } of logs) api.take(1, 'password')
  expect(logs.map(({ records }) => records[0].args)).toEqual([[1, 'password'], 1])
})

class Guard {
  alterRequest(call) {
    call.cancel()
  }
}

test.each([
  [new Guard(), 'Guard'],
  [{ alterRequest: (call) => call.cancel('quota') }, 'quota'],
  [{ name: 'dry run', alterRequest: (call) => call.cancel() }, 'dry run'],
  [{ password: 'secret', alterRequest: (call) => call.cancel() }, 'an observer'],
])('who cancelled is logged by name: %#', (observer, name) => {
  const { records, api } = logged({}, observer)
  api.take(1)
  expect(records).toMatchObject([{ cancelledBy: name, msg: `Api.take was cancelled by ${name} in 0 ms` }])
})

test('a call that an around hook answered is marked as skipped', () => {
  const { records, api } = logged({}, { around: () => 'kept' })
  api.take(1)
  expect(records).toMatchObject([{ skipped: true }])
})

test('the console is the default, and gets the message first', () => {
  const info = vi.spyOn(console, 'info').mockImplementation(() => {})
  observe(new Api(), [loggerObserver()]).take(3)
  expect(info.mock.calls).toEqual([['Api.take returned in 3 ms', { method: 'take', duration: 3 }]])
  info.mockRestore()
})

test('a failure to log is a warning, and the caller gets the result', () => {
  expect(logged({ args: () => JSON.parse('') }).api.take(1)).toBe('secret')
  expect(warnings).toEqual([wrapError('CALLBACK_FAILED', /Api.take.*not logged/)])
})

test.each([
  [{ logger: { info() {} } }, 'INVALID_OPTION', 'info, warn, error'],
  [{ slow: 'soon' }, 'INVALID_DURATION', 'slow'],
  [{ args: 'yes' }, 'INVALID_OPTION', 'args'],
  [{ level: 'debug' }, 'UNKNOWN_OPTION', 'level'],
])('bad options %# are refused', (options, code, message) => {
  expect(() => loggerObserver(options)).toThrow(wrapError(code, message))
})
