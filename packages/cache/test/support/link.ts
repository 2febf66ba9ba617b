import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { onTestFinished } from 'vitest'
import { gate } from '../../../core/test/support/gate.js'

/** A network between clients and any server on loopback, which fails on demand. */
export async function startLink(serverPort) {
  const pairs = new Set()
  let trap
  let reopened

  const server = createServer(async (client) => {
    const pair = { client, upstream: connect(link.serverPort, '127.0.0.1') }
    const { upstream } = pair
    pairs.add(pair)
    for (const socket of [client, upstream])
      socket.on('error', () => {}).on('close', () => pairs.delete(pair) && client.destroy() && upstream.destroy())
    await reopened?.promise
    client.on('data', (request) => {
      if (pair.isForgotten) return client.resetAndDestroy()
      if (trap?.pattern.test(request.toString('latin1'))) [pair.trap, trap] = [trap, undefined]
      upstream.write(request)
    })
    upstream.on('data', (reply) => {
      if (!pair.trap) return client.write(reply)
      reopened = pair.trap.released
      client.resetAndDestroy()
      pair.trap.reached.open()
    })
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => {
    server.close()
    for (const { client } of pairs) client.destroy()
  })

  const { port } = server.address()
  const link = {
    port,
    url: `redis://127.0.0.1:${port}`,
    /** Where new connections go. */
    serverPort,
    /** As a NAT does with idle connections: nobody is told, and the next request is answered by a reset. */
    forgetConnections() {
      for (const pair of pairs) pair.isForgotten = true
    },
    /** The server runs the next request that matches, but the connection ends. New ones are silent until `release`. */
    loseReply(pattern) {
      trap = { pattern, reached: gate(), released: gate() }
      return { reached: trap.reached.promise, release: trap.released.open }
    },
  }
  return link
}
