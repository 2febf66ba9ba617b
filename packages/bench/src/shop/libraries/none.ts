import { Database } from '../database.js'
import type { Setup } from '../library.js'
import type { Shop } from '../shop.js'

export function open({ postgresUrl }: Setup): Promise<Shop> {
  return Database.open(postgresUrl)
}
