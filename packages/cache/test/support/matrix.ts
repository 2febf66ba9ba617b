/** `pnpm test:full` tests every combination of stores, tiers and tools. Other runs test each of them once. */
export const isFullMatrix = process.env.WRAP_MATRIX === 'full'

/** Items that only the full matrix has. */
export const inFullMatrix = (...items) => (isFullMatrix ? items : [])

/** The items to test under one of several settings: all in the full matrix, and otherwise each under just one setting. */
export function shareOf(items, setting, settings) {
  return items.filter((_, index) => isFullMatrix || settings[index % settings.length] === setting)
}
