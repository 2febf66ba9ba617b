import { once } from 'node:events'
import { createRequire } from 'node:module'
import { Module } from '@nestjs/common'
import { NestFactory } from '@nestjs/core'
import { WsAdapter } from '@nestjs/platform-ws'
import { SubscribeMessage, WebSocketGateway } from '@nestjs/websockets'
import { createCache } from '@wrap/cache'
import { WrapModule } from '@wrap/cache/nest'
import { currentScope } from '@wrap/core'
import { describe, expect, test } from 'vitest'
import { WebSocket } from 'ws'
import { describeGraphql } from '../../cache/test/nest/graphql.ts'
import { closedAfterTest, loadNest, QUIET } from '../../cache/test/nest/load-nest.ts'
import { describeWrapModule } from '../../cache/test/nest/suite.ts'

// The suite runs from here because it needs most of Nest, and an install from git downloads cache's devDependencies.
// compat's slow tests run it on older versions of Nest, with the module from its tarball.
const require = createRequire(import.meta.url)
describeWrapModule(require)

describe.each([
  ['Express', '@nestjs/apollo'],
  ['Fastify', '@nestjs/mercurius'],
])('WrapModule on %s with %s', (platform, driver) => {
  describeGraphql(loadNest(require), { ...require('@nestjs/graphql'), ...require(driver) }, platform)
})

// Not in the suite: before Nest 12, gateways ignore global interceptors.
test('each message to a WebSocket gateway has its own scope', async () => {
  const scopes = new Set([undefined])
  class Gateway {
    count() {
      return scopes.add(currentScope()).size - 1
    }
  }
  SubscribeMessage('count')(Gateway.prototype, 'count', Object.getOwnPropertyDescriptor(Gateway.prototype, 'count'))
  WebSocketGateway()(Gateway)
  class Root {}
  Module({ imports: [WrapModule.forRoot({ cache: createCache() })], providers: [Gateway] })(Root)
  const app = closedAfterTest(await NestFactory.create(Root, QUIET))
  await app.useWebSocketAdapter(new WsAdapter(app)).listen(0, '127.0.0.1')

  const socket = new WebSocket((await app.getUrl()).replace('http', 'ws'))
  await once(socket, 'open')
  for (const expected of ['1', '2']) {
    socket.send(JSON.stringify({ event: 'count' }))
    expect(String(await once(socket, 'message').then(([answer]) => answer))).toBe(expected)
  }
  socket.close()
})
