export { removalSql, type SetupOptions, setupSql } from './setup/setup-sql.js'
export { type Tracker, type TrackOptions, trackPostgres } from './track-postgres.js'
