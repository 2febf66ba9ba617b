import { once } from 'node:events'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import pg from 'pg'
import copyStreams from 'pg-copy-streams'
import { describe, expect, onTestFinished, test } from 'vitest'
import { gate } from '../../core/test/support/gate.js'
import { connect, OF_PROJECT, retitle, skipPostgres, startApp, usePostgres } from './support/database.js'

describe.skipIf(skipPostgres)('tracker.pg, beside pg', () => {
  const createDatabase = usePostgres()

  async function start() {
    const { url } = await createDatabase()
    return { url, ...(await startApp(url)) }
  }

  test('a pool uses the Client that it is given, and tracks it too', async () => {
    const { url, cache, tracker } = await start()
    for (const Base of [pg.Client, tracker.pg.Client]) {
      const seen = []
      class Logging extends Base {
        query(...call) {
          seen.push(call[0])
          return super.query(...call)
        }
      }
      const pool = new tracker.pg.Pool({ connectionString: url, Client: Logging })
      onTestFinished(() => pool.end())
      const read = () => cache.remember('title', async () => (await pool.query(OF_PROJECT, [1])).rows[0].title)
      await cache.clear()
      await read()
      expect(await cache.peek('title')).toBeDefined()
      await pool.query(retitle(seen.length))
      expect(seen).toEqual(expect.arrayContaining([OF_PROJECT, retitle(seen.length - 1)]))
      expect(await read()).toBe(`${seen.length - 2}`)
    }
    expect(() => new tracker.pg.Pool({ Client: class Native {} })).toThrow("must be pg's JavaScript client")
  })

  test('application_name is as it was given', async () => {
    const { url, tracker } = await start()
    const client = await connect({ connectionString: url, application_name: 'shöp' }, tracker.pg)
    const plain = await connect({ connectionString: url, application_name: 'shöp' })
    const ask = async (each) =>
      (await each.query("SELECT current_setting('application_name') AS name, 'ü€' AS text")).rows
    expect(await ask(client)).toEqual(await ask(plain))
  })

  test('values are sent as they were at the call', async () => {
    const { url, cache, tracker } = await start()
    const text = 'SELECT $1::timestamptz AS date, $2::json AS object, $3::int[] AS nested FROM issues WHERE id = $4'
    async function ask(client) {
      const values = [new Date(0), { n: 1 }, [[1]], 1]
      const answer = client.query(text, values)
      values[0].setTime(1e12)
      values[1].n = values[2][0][0] = values[3] = 2
      return (await answer).rows
    }
    const client = await connect(url, tracker.pg)
    expect(await cache.remember('key', () => ask(client))).toEqual(await ask(await connect(url)))
    expect((await cache.explain('key')).dependsOn.tags).toContain('pg:public.issues.id=1')
  })

  test('a query may be an object with getters, and is left as it was', async () => {
    const { cache, pool } = await start()
    class Template {
      #project = 1
      get text() {
        return OF_PROJECT
      }
      get values() {
        return [this.#project]
      }
    }
    const query = Object.freeze(new Template())
    expect(await cache.remember('key', async () => (await pool.query(query)).rows)).toEqual([{ title: 'a' }])
    expect((await cache.explain('key')).dependsOn.tags).toContain('pg:public.issues.project_id=1')
  })

  test.for(['in a load', 'outside one'])("callbacks and events keep pg's order, %s", async (where) => {
    const { url, cache, tracker } = await start()
    async function play(module) {
      const client = await connect(url, module)
      const order = []
      await client.query('LISTEN news')
      for (const event of ['notice', 'notification', 'drain', 'end']) client.on(event, () => order.push(event))
      client.on('drain', () => client.end(() => order.push('ended')))
      for (const [index, text] of [
        'TABLE issues',
        retitle('new'),
        "DO $$ BEGIN RAISE INFO 'hello'; END $$",
        'SELEC',
        `${retitle('newer')}; NOTIFY news`,
        'SELECT 1',
      ].entries())
        client.query(text, (error) => order.push(error ? `${index} failed` : index))
      await once(client, 'end')
      return order
    }
    const tracked = await (where === 'in a load' ? cache.remember('key', () => play(tracker.pg)) : play(tracker.pg))
    expect(tracked).toEqual(await play(pg))
  })

  test('a client keeps the order and the errors of its queries', async () => {
    const { url, cache, tracker } = await start()
    const client = await connect({ connectionString: url, pipeline: true }, tracker.pg)
    const asked = gate()
    const loaded = cache.remember('key', async () => {
      const read = client.query(OF_PROJECT, [1])
      asked.open()
      return (await read).rows
    })
    await asked.promise
    await client.query('DELETE FROM issues')
    expect(await loaded).toEqual([{ title: 'a' }])
    expect(await cache.peek('key')).toBeUndefined()

    await expect(cache.remember('wrong', () => client.query('SELEC'))).rejects.toMatchObject({ code: '42601' })
    expect(() => client.query(null)).toThrow('null or undefined query')
    const plain = await connect(url, tracker.pg)
    const circular = {}
    circular.self = circular
    await expect(cache.remember('wrong', () => plain.query('SELECT $1::json', [circular]))).rejects.toThrow('circular')
    await expect(plain.query({ text: 'SELECT pg_sleep(0.2)', query_timeout: 1 })).rejects.toThrow('timeout')
  })

  test('a COPY stream ends once it is invalidated', async () => {
    const { url } = await createDatabase()
    const app = await startApp(url)
    const client = await connect(url, app.tracker.pg)
    await app.prime(OF_PROJECT, 1)
    await pipeline(Readable.from(['3\t1\tc\n']), client.query(copyStreams.from('COPY issues FROM STDIN')))
    expect(await app.titles(1)).toBe('a,c')
  })
})
