import { compileArguments, type Site } from '@wrap/core'
import { checkMemoOptions, createPlan, type MemoOptions, type Plan } from './plan.js'
import { byArguments } from './shortcuts.js'

/** Plans to key calls on all of their arguments. */
export function planForArguments(site: Site, options: MemoOptions): Plan {
  const ttl = checkMemoOptions(site.label, options)
  const fill = compileArguments(site)
  return createPlan(site, options, ttl, { select: (_, args) => fill(args), shortcut: byArguments })
}
