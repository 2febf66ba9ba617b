import { Chance } from './chance.js'

const { setImmediate } = globalThis

/** An event doubles as the timer that `setTimeout` gives. */
class Event {
  isTimer = false

  constructor(time, action, process) {
    this.time = time
    this.action = action
    this.process = process
  }
  ref() {
    return this
  }
  unref() {
    return this
  }
}

/**
 * Simulated time for several processes, each with a clock that is off in its own way. An event belongs to one process
 * and runs with all the promise callbacks that it sets off, so the clock can tell who is asking.
 */
export class World extends Chance {
  time = 0
  /** Whose event is running. */
  process
  #events = new Set()
  #lastMoment = 0
  #realWork

  /** The time, but never the same twice. */
  moment = () => (this.#lastMoment = Math.max(this.#lastMoment + 1e-7, this.time))
  sleep = (delay) => new Promise((resolve) => this.after(delay, resolve))

  after(delay, action, process = this.process) {
    const event = new Event(this.time + Math.max(0, delay), action, process)
    this.#events.add(event)
    return event
  }

  /** For an event outside the processes, such as a real server's work. Time stands still until it has ended. */
  outside(delay, action) {
    this.after(delay, () => (this.#realWork = action()), { skew: 0 })
  }

  /** Nothing happens in a process for a while. A machine that is suspended may not count that time as having passed. */
  freeze(process, duration, stopsClock) {
    if (process.thaws > this.time) return
    process.thaws = this.time + duration
    if (!stopsClock) return
    process.uncounted = (process.uncounted ?? 0) + duration
    for (const event of this.#events) if (event.process === process && event.isTimer) event.time += duration
  }

  /** Runs until `isDone`, or until nothing is left to happen. */
  async run(isDone) {
    const timer = (action, delay = 0, ...args) => {
      const event = this.after(delay, () => action(...args))
      event.isTimer = true
      return event
    }
    const cancel = (event) => this.#events.delete(event)
    const hex = (length) => Array.from({ length }, () => this.pick('0123456789abcdef')).join('')
    const restore = replaceAll([
      [globalThis, 'setTimeout', timer],
      [globalThis, 'setImmediate', (action, ...args) => timer(action, 0, ...args)],
      [globalThis, 'clearTimeout', cancel],
      [globalThis, 'clearImmediate', cancel],
      [Date, 'now', () => Math.floor(1.8e12 + this.time + this.process.skew)],
      [performance, 'now', () => this.time - (this.process.uncounted ?? 0)],
      [Math, 'random', this.random],
      [crypto, 'randomUUID', () => [8, 4, 4, 4, 12].map(hex).join('-')],
    ])
    try {
      while (this.#events.size && !isDone()) {
        const next = this.#takeNext()
        this.process = next.process
        next.action()
        await (this.#realWork ?? new Promise(setImmediate))
        this.#realWork = undefined
      }
    } finally {
      restore()
    }
  }

  #takeNext() {
    let [next, soonest] = [undefined, Infinity]
    for (const event of this.#events) {
      const time = Math.max(event.time, event.process.thaws ?? 0)
      if (!next || time < soonest || (time === soonest && event.time < next.time)) [next, soonest] = [event, time]
    }
    this.#events.delete(next)
    this.time = soonest
    return next
  }
}

/** @returns A function that puts the real ones back. */
export function replaceAll(replacements) {
  const real = replacements.map(([owner, name]) => owner[name])
  for (const [owner, name, replacement] of replacements) owner[name] = replacement
  return () => {
    for (const [index, [owner, name]] of replacements.entries()) owner[name] = real[index]
  }
}
