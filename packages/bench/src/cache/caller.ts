import type { Service } from '../peers/peer.js'
import type { Row } from './rows.js'

/**
 * Makes so many calls, from that many callers at once, and counts the wrong results. It looks at two fields only, to
 * stay out of the figure. `Subject.verify` compares whole rows.
 */
export async function callMany(
  service: Pick<Service<Row>, 'get'>,
  nextId: () => number,
  calls: number,
  callers: number,
): Promise<number> {
  let left = calls
  let wrong = 0
  async function caller(): Promise<void> {
    while (left-- > 0) {
      const id = nextId()
      const row = await service.get(id)
      if (row.id !== id || row.balance !== id + 0.25) wrong++
    }
  }
  await Promise.all(Array.from({ length: callers }, caller))
  return wrong
}
