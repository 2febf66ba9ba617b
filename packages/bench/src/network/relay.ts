import { once } from 'node:events'
import { type AddressInfo, connect, createServer, type Socket } from 'node:net'

export interface Passage {
  readonly client: Socket
  readonly isReply: boolean
  deliver(): void
}

/**
 * Stands before a server on loopback, and resolves with the URL to use instead of the server's. `carry` decides when each
 * chunk goes on. The end of a stream is carried too, so that it cannot overtake the data.
 */
export async function openRelay(target: string, carry: (passage: Passage) => void): Promise<string> {
  const url = new URL(target)
  const address = { host: url.hostname, port: Number(url.port), noDelay: true }
  const relay = createServer({ noDelay: true }, (client) => {
    function forward(from: Socket, to: Socket): void {
      const isReply = to === client
      from.on('data', (chunk) => carry({ client, isReply, deliver: () => to.write(chunk) }))
      from.on('close', () => carry({ client, isReply, deliver: () => to.end() }))
      // Workers are stopped with their connections open. A reset at any other time reaches the client, which reports it.
      from.on('error', () => to.destroy())
    }
    const server = connect(address)
    forward(client, server)
    forward(server, client)
  })
  await once(relay.listen(0, '127.0.0.1').unref(), 'listening')
  url.port = `${(relay.address() as AddressInfo).port}`
  return url.href
}
