import { warn } from '../errors/warn.js'
import { isObject } from '../is-object.js'
import { checkOptions } from '../options/check-options.js'
import { type Duration, parseDuration } from '../options/duration.js'
import type { Call, Observer } from './observer.js'

const LEVELS = ['info', 'warn', 'error'] as const

type Logger = Record<(typeof LEVELS)[number], (record: object, message: string) => unknown>

export interface LoggerOptions {
  /**
   * `console`, or a logger that is called as pino is: `logger.info(record, message)`.
   * @default console
   */
  logger?: Logger | undefined
  /**
   * A call that takes this long is logged at `warn`, not `info`. One that fails is logged at `error`.
   * @default '1s'
   */
  slow?: Duration | undefined
  /**
   * Whether to log arguments, which may hold secrets. A function returns what to log in their place.
   * @default false
   */
  args?: boolean | ((call: Call) => unknown) | undefined
}

interface CallRecord {
  method: string
  /** In milliseconds. */
  duration: number
  /** Under the name that pino serializes errors by. */
  err?: unknown
  cancelledBy?: string
  /** Set when an `around` hook, such as a cache's, answered in the service's place. */
  skipped?: true
  args?: unknown
}

/**
 * Makes an observer that writes one record for each call: its method, duration, error, and who cancelled it.
 *
 * A call that an observer's error stopped is not logged. If the logger throws, that is a warning, and the caller still
 * gets the result.
 *
 * @example observe(client, [loggerObserver({ logger: pino(), slow: '250ms' })])
 */
export function loggerObserver(options: LoggerOptions = {}): Observer {
  checkOptions('loggerObserver', options, {
    logger: [`an object with the methods ${LEVELS.join(', ')}`, isLogger],
    slow: 'any',
    args: ['a boolean or a function', (value) => typeof value === 'boolean' || typeof value === 'function'],
  })
  const { logger = console, args } = options
  const slow = parseDuration(options.slow ?? '1s', 'loggerObserver: slow')
  const starts = new WeakMap<Call, number>()

  function write(call: Call, duration: number): void {
    const record = recordOf(call, duration)
    if (args) record.args = args === true ? call.request.args : args(call)
    const level = levelOf(record, duration >= slow)
    const message = `${call.site.label} ${outcomeOf(record)} in ${record.duration} ms`
    if (logger === console) console[level](message, record)
    else logger[level](record, message)
  }

  return {
    alterRequest(call) {
      starts.set(call, performance.now())
    },
    notifyAfter(call) {
      try {
        write(call, performance.now() - (starts.get(call) as number))
      } catch (error) {
        // The service has done its work by now, and a lost log line is no reason to tell the caller otherwise.
        warn(call.site, error, 'The call was not logged.')
      }
    },
  }
}

function isLogger(value: unknown): boolean {
  return isObject(value) && LEVELS.every((level) => typeof (value as Logger)[level] === 'function')
}

function recordOf({ request, response, cancelledBy, serviceRan }: Call, duration: number): CallRecord {
  const record: CallRecord = { method: String(request.method), duration: Math.round(duration * 100) / 100 }
  if (response.error !== undefined && response.error !== null) record.err = response.error
  if (cancelledBy) record.cancelledBy = nameOf(cancelledBy)
  else if (!serviceRan) record.skipped = true
  return record
}

function levelOf(record: CallRecord, isSlow: boolean): keyof Logger {
  if ('err' in record) return 'error'
  return isSlow ? 'warn' : 'info'
}

function outcomeOf(record: CallRecord): string {
  if (record.cancelledBy) return `was cancelled by ${record.cancelledBy}`
  if ('err' in record) return 'failed'
  return record.skipped ? 'was answered by an observer' : 'returned'
}

/** An observer may hold connections and secrets, so only its name is logged. */
function nameOf(canceller: unknown): string {
  if (!isObject(canceller)) return String(canceller)
  const { name, constructor: type } = canceller as { name?: unknown; constructor?: { name: string } }
  if (typeof name === 'string' && name) return name
  return (type !== Object && type?.name) || 'an observer'
}
