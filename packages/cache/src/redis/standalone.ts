import { createNodeClient, type Options } from './client.js'
import type { Deployment } from './deployment.js'
import type { Lifetime } from './lifetime.js'

const MASTERS = ['the server']

/** One endpoint, whatever may be behind it. */
export function standalone(options: Options, lifetime: Lifetime): Deployment {
  const client = createNodeClient(options, lifetime)
  return {
    isOneEndpoint: true,
    connect(onLost) {
      client.on('error', () => onLost())
      return client.connect()
    },
    send: (_, args) => client.sendCommand(args),
    masters: () => MASTERS,
    keyOn: (_, start) => start,
  }
}
