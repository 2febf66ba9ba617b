import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { setImmediate } from 'node:timers/promises'
import { onTestFinished } from 'vitest'
import { gate } from '../../../core/test/support/gate.js'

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

/** Stands between clients and a Redis on loopback, to count round trips and to hold replies back. */
export async function startRelay(redis, { hasLongPipelines } = {}) {
  const sockets = []
  let roundTrips = 0
  let trap

  const server = createServer((client) => {
    const upstream = connect(redis.port, '127.0.0.1')
    sockets.push(client, upstream)
    let isAnswered = true
    let replies = Promise.resolve()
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
      replies = replies.then(() => {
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
  onTestFinished(() => {
    server.close()
    for (const socket of sockets) socket.destroy()
  })

  return {
    url: `redis://127.0.0.1:${server.address().port}`,
    roundTrips: () => roundTrips,
    async roundTripsOf(act) {
      const before = roundTrips
      await act()
      return roundTrips - before
    },
    /** Redis runs the next request that matches, but its connection gets no reply until `release`. */
    holdReply(pattern) {
      trap = { pattern, reached: gate(), released: gate() }
      return { reached: trap.reached.promise, release: trap.released.open }
    },
  }
}
