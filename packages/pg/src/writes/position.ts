/** A time on the server's clock, in seconds, and a transaction's id. */
export interface Moment {
  time: number
  xid: number
}

/** What `wrap_pg.poll` says of the log itself. Snapshots are `xmin:xmax:xip,…`. */
export interface LogState {
  /** Absent after a restart, a failover or a restore, until a tracker has renewed the log. */
  epoch: string | null
  snapshot: string
  /** The log no longer has the writes that this sees. */
  trimmed: string | null
  /** Writers log until either is past. */
  until: Moment
  now: Moment
}

/** How far one store is in step with one database: all that the snapshot sees has been invalidated in it. */
export interface Position {
  epoch: string
  snapshot: string
  until: Moment
  /** A transaction with a lower id may have written while nothing was logged. */
  doubtBelow: number
  /** The digest of the definitions. */
  definitions: string
}

/** A record that cannot be read is as good as none. */
export function parsePosition(text: string | undefined): Position | undefined {
  try {
    const position: Position = JSON.parse(text ?? '')
    return /^\d+:\d+:[\d,]*$/.test(position.snapshot) && position.until ? position : undefined
  } catch {
    return undefined
  }
}

const isPast = (one: Moment, other: Moment): boolean => one.time > other.time || one.xid > other.xid

export const hasLapsed = ({ epoch, now, until }: LogState): boolean => !epoch || isPast(now, until)

/** Whether the log has been kept all the time since a position, and still has all of that. */
export function reachesBackTo(position: Position, log: LogState): boolean {
  return (
    position.epoch === log.epoch &&
    !isPast(log.now, position.until) &&
    // A dump sets the bounds back to what they were.
    !isPast(position.until, log.until) &&
    !(log.trimmed && hasEnded(position.snapshot, log.trimmed, Number.POSITIVE_INFINITY))
  )
}

/** Whether a transaction with an id below a bound has ended in one snapshot, and had not in another. */
export function hasEnded(before: string, after: string, bound: number): boolean {
  const [old, recent] = [parseSnapshot(before), parseSnapshot(after)]
  const end = Math.min(bound, recent.xmax)
  if ([...old.open].some((xid) => xid < end && !recent.open.has(xid))) return true
  return end - old.xmax > [...recent.open].filter((xid) => xid >= old.xmax && xid < end).length
}

function parseSnapshot(snapshot: string): { xmax: number; open: Set<number> } {
  const [, xmax, open] = snapshot.split(':')
  return { xmax: Number(xmax), open: new Set(open ? open.split(',').map(Number) : []) }
}
