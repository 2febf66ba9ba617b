import type { Column, Contender, Group } from './case.js'

/** A module here is one of the shop's `libraries`. */
const byHand: Contender = { name: '@wrap', role: 'ours', module: 'wrap' }
const tracked: Contender = { ...byHand, name: '@wrap/pg', module: 'wrap-pg' }

function sqlCase(measure: 'write' | 'miss', column: string): Column {
  return {
    id: `sql/${measure}`,
    title: `PostgreSQL and Redis, ${column}`,
    column,
    unit: 'time',
    work: { family: 'sql', measure },
    contenders: [byHand, tracked],
    targets: [{ of: tracked, atMost: 1.7, times: byHand }],
  }
}

export const sqlGroups: readonly Group[] = [
  {
    title: "The shop's requests by themselves, on PostgreSQL and Redis",
    cases: [sqlCase('write', 'a write of one row'), sqlCase('miss', 'a miss')],
  },
]
