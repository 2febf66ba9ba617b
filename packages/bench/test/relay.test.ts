import { once } from 'node:events'
import { type AddressInfo, connect, createServer, type Socket } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { TripCounter } from '../src/network/trip-counter.js'

/** A relay before a server that echoes, with two clients. `accepted` has the server's ends of their connections. */
async function openRelay(): Promise<{ relay: TripCounter; first: Socket; second: Socket; accepted: Socket[] }> {
  const accepted: Socket[] = []
  const server = createServer((socket) => accepted.push(socket.pipe(socket)))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  const relay = new TripCounter()
  const url = await relay.standBefore(`redis://127.0.0.1:${(server.address() as AddressInfo).port}`)
  async function join(): Promise<Socket> {
    const client = connect(Number(new URL(url).port), '127.0.0.1')
    onTestFinished(() => void client.destroy())
    await ask(client)
    return client
  }
  return { relay, first: await join(), second: await join(), accepted }
}

function ask(client: Socket): Promise<unknown> {
  client.write('?')
  return once(client, 'data')
}

test('requests count as round trips only when one waits for the reply to another', async () => {
  const { relay, first, second } = await openRelay()
  expect(await relay.tripsDuring(() => ask(first).then(() => ask(second)))).toBe(2)
  expect(await relay.tripsDuring(() => Promise.all([ask(first), ask(second)]))).toBe(1)
})

test('a notice that nobody asked for is no round trip', async () => {
  const { relay, first, accepted } = await openRelay()
  const trips = await relay.tripsDuring(() => {
    accepted[0]?.write('!')
    return once(first, 'data')
  })
  expect(trips).toBe(0)
})
