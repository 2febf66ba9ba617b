import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { setImmediate, setTimeout } from 'node:timers/promises'
import { onTestFinished } from 'vitest'
import { gate } from '../../../core/test/support/gate.js'
import { messageReader } from './resp.js'

const END = 'the end of a round trip'
const END_REPLY = `$${END.length}\r\n${END}\r\n`
/** Enough for a client in this process to send all that it has, however slow the machine is. */
const QUIET_TURNS = 50

/**
 * Passes on a server's replies only once the client has stopped sending, and all of it is answered. A long pipeline is
 * then one round trip, as over a real network, and not one for each packet.
 */
function gatherReplies(client, upstream, pass) {
  let [requests, asked, answered, replies] = [0, 0, 0, '']
  client.on('data', async () => {
    const request = ++requests
    for (let turn = 0; turn < QUIET_TURNS && request === requests; turn++) await setImmediate()
    if (request !== requests) return
    asked++
    upstream.write(`ECHO "${END}"\r\n`)
  })
  upstream.on('data', (reply) => {
    const parts = (replies + reply.toString('latin1')).split(END_REPLY)
    answered += parts.length - 1
    replies = parts.join('')
    if (parts.length === 1 || answered < asked) return
    pass(Buffer.from(replies, 'latin1'))
    replies = ''
  })
}

/** Stands between clients and a Redis on loopback, to count what passes and to hold replies back. */
export async function startRelay(redis, { hasLongPipelines, onFinished = onTestFinished } = {}) {
  const sockets = []
  const commands = []
  let [roundTrips, bytes] = [0, 0]
  let trap

  const server = createServer((client) => {
    const upstream = connect(redis.port, '127.0.0.1')
    sockets.push(client, upstream)
    let isAnswered = true
    let replies = Promise.resolve()
    client.on(
      'data',
      messageReader(([name]) => commands.push(name)),
    )
    client.on('data', (request) => {
      if (isAnswered) roundTrips++
      isAnswered = false
      if (trap?.pattern.test(`${request}`)) {
        const { reached, released } = trap
        trap = undefined
        upstream.once('data', reached.open)
        replies = replies.then(() => released.promise)
      }
      upstream.write(request)
    })
    function pass(reply) {
      const delayed = relay.delay && setTimeout(relay.delay)
      bytes += reply.length
      replies = replies.then(async () => {
        await delayed
        isAnswered = true
        client.write(reply)
      })
    }
    if (hasLongPipelines) gatherReplies(client, upstream, pass)
    else upstream.on('data', pass)
    for (const socket of [client, upstream])
      socket.on('error', () => {}).on('close', () => client.destroy() && upstream.destroy())
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onFinished(() => {
    server.close()
    for (const socket of sockets) socket.destroy()
  })

  const relay = {
    /** How long each reply takes from now on. */
    delay: 0,
    url: `redis://127.0.0.1:${server.address().port}`,
    roundTrips: () => roundTrips,
    /** The commands that clients sent meanwhile, not those inside scripts, and the bytes of the replies. */
    async trafficOf(act) {
      const before = { roundTrips, bytes, commands: commands.length }
      await act()
      return {
        roundTrips: roundTrips - before.roundTrips,
        bytes: bytes - before.bytes,
        commands: commands.slice(before.commands),
      }
    },
    roundTripsOf: async (act) => (await relay.trafficOf(act)).roundTrips,
    /** Redis runs the next request that matches, but its connection gets no reply until `release`. */
    holdReply(pattern) {
      trap = { pattern, reached: gate(), released: gate() }
      return { reached: trap.reached.promise, release: trap.released.open }
    },
  }
  return relay
}
