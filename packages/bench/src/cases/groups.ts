import { cacheGroups } from './cache-cases.js'
import type { Case, Group } from './case.js'
import { countGroups } from './count-cases.js'
import { memoGroups } from './memo-cases.js'
import { sqlGroups } from './sql-cases.js'

export const groups: readonly Group[] = [...countGroups, ...cacheGroups, ...sqlGroups, ...memoGroups]
export const cases: readonly Case[] = groups.flatMap((group) => group.cases)
