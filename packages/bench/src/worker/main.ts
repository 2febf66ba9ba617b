import type { Job } from '../cases/case.js'
import type { Trial } from './trial.js'

/** Imports only what the job needs: nothing of any other library is in this process. */
async function prepare({ work, ...job }: Job): Promise<Trial> {
  if (work.family === 'memo') return (await import('../memo/trials.js')).prepareMemoTrial(work, job)
  return (await import('../cache/trials.js')).prepareCacheTrial(work, job)
}

// A failed check is an uncaught error: the process ends, and its parent reports what it printed.
process.on('disconnect', () => process.exit())
const trial = await prepare(JSON.parse(process.argv[2] as string))
process.on('message', async (order) => (order === 'round' ? process.send?.(await trial()) : process.exit()))
process.send?.('ready')
