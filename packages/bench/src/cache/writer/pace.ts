/**
 * Starts an action so many times a second, by the clock: a slow action or a late timer does not lower the rate. The
 * function that it returns stops that, waits for the actions under way, and gives how many a second had ended by the stop.
 */
export function pace(perSecond: number, action: () => Promise<unknown>): () => Promise<number> {
  const start = performance.now()
  const seconds = (): number => (performance.now() - start) / 1000
  const started: Promise<unknown>[] = []
  let ended = 0
  const timer = setInterval(() => {
    while (started.length < Math.round(seconds() * perSecond)) started.push(action().then(() => ended++))
  }, 1)
  return async () => {
    clearInterval(timer)
    const rate = ended / seconds()
    await Promise.all(started)
    return rate
  }
}
