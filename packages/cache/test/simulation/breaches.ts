/**
 * The calls that got another key's result, another call's private one, one from the wrong side of a transaction or of the
 * write that they are in, or one built on a load which began before an invalidation that binds them.
 */
export function findBreaches(logs) {
  const invalidations = logs.flatMap((log) => log.invalidations)
  const absences = logs.flatMap((log) => log.absences)

  function binds({ confirmed, failed, process }, call) {
    // One that failed still binds the process that made it.
    if (process === call.process) return (confirmed ?? failed) < call.started
    return confirmed < call.started
  }
  const predates = (part, { name, began, spares }) =>
    part.began < began && (part.setBy ?? part.began) !== spares && part.names.includes(name)

  const mayCross = ({ uncommitted }, call) => uncommitted === call.transaction || (call.cachedReads && !uncommitted)
  const predatesOwnWrite = ({ began, names }, call) =>
    began < call.started && names.some((name) => call.written.includes(name))

  /** Two kinds of result cannot say when they began. Each is taken to have done so as late as it can have. */
  function dated(part, call) {
    if (part.setBy) {
      const { confirmed, failed } = invalidations.find(({ spares }) => spares === part.setBy)
      return { ...part, began: confirmed ?? failed }
    }
    if (!part.absent) return part
    const candidates = absences
      .filter(({ key }) => key === part.absent)
      .map(({ parts }) => parts[0])
      .filter((load) => load.began < part.seen && mayCross(load, call))
    return (
      candidates.toSorted((first, second) => second.began - first.began)[0] ?? {
        uncommitted: 'never loaded',
        names: [],
      }
    )
  }

  return logs
    .flatMap((log) => log.calls)
    .flatMap((call) => {
      const parts = call.result.parts.map((part) => dated(part, call))
      const missed = invalidations.filter((each) => binds(each, call) && parts.some((part) => predates(part, each)))
      const isWrong =
        call.result.key !== call.key ||
        parts.some(
          (part) =>
            !mayCross(part, call) || predatesOwnWrite(part, call) || (part.isPrivate && parts[0].by !== call.mark),
        )
      return missed.length || isWrong ? [{ call, missed }] : []
    })
}

/** How many calls were served without a load of their own time: by the first word of their key, and by what stored it. */
export function countReuses(logs, counts = {}) {
  const spared = new Set(
    logs.flatMap((log) => log.invalidations).flatMap(({ name, spares }) => (name.startsWith('item:') ? spares : [])),
  )
  for (const { key, started, result } of logs.flatMap((log) => log.calls)) {
    const [{ began, setBy }] = result.parts
    if (!(began < started || setBy)) continue
    const origin = setBy ? 'set' : spared.has(began) ? 'save' : 'id' in result ? 'items' : []
    for (const kind of [key.split(':')[0], origin].flat()) counts[kind] = (counts[kind] ?? 0) + 1
  }
  return counts
}
