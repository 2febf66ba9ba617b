import { CallAfter, CallBefore } from '@wrap/core'
import { expect, test, vi } from 'vitest'
import { gate } from './support/gate.js'
import { collectWarnings, wrapError } from './support/warnings.js'

const warnings = collectWarnings()

test('callbacks run around a method with its this, arguments and result', () => {
  class Maths {
    log = []
    @CallBefore(function (a, b) {
      this.log.push(['before', a, b])
    })
    @CallAfter(function (sum, a, b) {
      this.log.push(['after', sum, a, b])
    })
    add(a, b) {
      this.log.push('add')
      return a + b
    }
  }
  const maths = new Maths()
  expect(maths.add(1, 2)).toBe(3)
  expect(maths.log).toEqual([['before', 1, 2], 'add', ['after', 3, 1, 2]])
})

test('after means after the promise fulfils, and never after a rejection', async () => {
  const after = vi.fn()
  class Job {
    @CallAfter(after) run(promise) {
      return promise
    }
  }
  const { promise, open } = gate()
  const running = new Job().run(promise)
  await expect(new Job().run(Promise.reject(new Error('no')))).rejects.toThrow('no')
  expect(after).not.toHaveBeenCalled()
  open('done')
  expect(await running).toBe('done')
  expect(after.mock.calls).toEqual([['done', promise]])
})

test('an async method waits for the callback, which can stop it', async () => {
  const body = vi.fn()
  class Job {
    @CallBefore((permission) => permission) async run(permission) {
      body()
    }
  }
  await expect(new Job().run(Promise.reject(new Error('denied')))).rejects.toThrow('denied')
  expect(body).not.toHaveBeenCalled()
})

test('so does a method that returns a promise without being async', async () => {
  const body = vi.fn(() => Promise.resolve('done'))
  class Job {
    @CallBefore((permission) => permission) run(permission) {
      return body()
    }
  }
  await expect(new Job().run(Promise.reject(new Error('denied')))).rejects.toThrow('denied')
  expect(body).not.toHaveBeenCalled()
  expect(await new Job().run(Promise.resolve())).toBe('done')
})

test('a synchronous method cannot wait for a callback before it, and is not run past one that rejects', async () => {
  const body = vi.fn()
  class Job {
    @CallBefore((permission) => permission) run(permission) {
      body()
    }
  }
  await expect(new Job().run(Promise.reject(new Error('denied')))).rejects.toThrow('denied')
  expect(body).not.toHaveBeenCalled()
  await expect(new Job().run(Promise.resolve())).rejects.toEqual(wrapError('NOT_ASYNC', /Job.run: .*Make the method/))
})

test('a synchronous method stays so, and the rejection of a callback after it is a warning', async () => {
  class Job {
    @CallAfter(() => Promise.reject(new Error('late'))) run() {
      return 1
    }
  }
  expect(new Job().run()).toBe(1)
  await expect.poll(() => warnings).toEqual([wrapError('CALLBACK_FAILED', /Job.run: .*late.*did not wait/)])
})

test('a missing callback throws when the class is defined', () => {
  expect(
    () =>
      class {
        @CallAfter run() {}
      },
  ).toThrow(wrapError('INVALID_OPTION', /run: .*take the function to call/))
})
