export type { TrackOptions } from './options.js'
export { removalSql } from './setup/removal-sql.js'
export { type SetupOptions, setupSql } from './setup/setup-sql.js'
export { createTracker, Tracker, trackPostgres } from './tracker.js'
