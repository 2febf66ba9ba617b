import type { Job } from '../cases/case.js'
import { answer } from '../run/child.js'
import type { Trial } from './trial.js'

/** Imports only what the job needs: nothing of any other library is in this process. */
async function prepare({ work, ...job }: Job): Promise<Trial> {
  if (work.family === 'memo') return (await import('../memo/trials.js')).prepareMemoTrial(work, job)
  if (work.family === 'sql') return (await import('../sql/trials.js')).prepareSqlTrial(work, job)
  return (await import('../cache/trials.js')).prepareCacheTrial(work, job)
}

answer('ready', await prepare(JSON.parse(process.argv[2] as string)))
