import { answer } from '../../run/child.js'
import { MEASURED } from '../../worker/copies.js'
import { describeMethod, invalidate } from '../library.js'
import { importLibrary, MEASURED_NAME } from '../subject.js'
import { pace } from './pace.js'
import { createWriter } from './writer.js'
import type { Order, WriterJob } from './writer-process.js'

const job: WriterJob = JSON.parse(process.argv[2] as string)
const library = await importLibrary(job.module, MEASURED)
const method = describeMethod(MEASURED_NAME, job, () => Promise.reject(new Error('the writing process never loads')))
const service = library.define(await library.open(job.setup), { ...method, readThrough: true })
const writer = createWriter((id) => invalidate(service, method, id))

/** Above every id that is read. */
let unrelatedId = 1_000_000
let stop: (() => Promise<number>) | undefined

answer('ready', (order: Order) => {
  if (order.to === 'read') return writer.read()
  if (order.to === 'write') return writer.write(order.id)
  if (order.to !== 'start') return stop?.()
  stop = pace(order.perSecond, () => invalidate(service, method, unrelatedId++))
  return 0
})
