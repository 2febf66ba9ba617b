// The floor: a Keyv with default settings. A hit is one `get`.
import type { Keyv } from 'keyv'
import { openKeyv } from '../../peers/clients.js'
import { type Method, type Service, type Setup, TTL } from '../../peers/peer.js'
import type { Row } from '../rows.js'

export function open(setup: Setup): Promise<Keyv> {
  return openKeyv(setup)
}

export function define(keyv: Keyv, { name, load }: Method<Row>): Service<Row> {
  async function miss(id: number): Promise<Row> {
    const row = await load(id)
    await keyv.set(`${name}:${id}`, row, TTL)
    return row
  }
  return {
    get: async (id) => (await keyv.get<Row>(`${name}:${id}`)) ?? miss(id),
    forget: (id) => keyv.delete(`${name}:${id}`),
  }
}
