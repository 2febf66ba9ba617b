import { AsyncLocalStorage } from 'node:async_hooks'
import type { IncomingMessage } from 'node:http'
import { UnauthorizedException } from '@nestjs/common'

const users = new AsyncLocalStorage<string>()

/** Middleware that takes the `x-user` header at its word. A real application verifies a session or a token here. */
export function identifyUser(request: IncomingMessage, _response: unknown, next: () => void): void {
  const user = request.headers['x-user']
  if (typeof user !== 'string') throw new UnauthorizedException()
  users.run(user, next)
}

/** Throws outside a request, so that such calls run uncached and never share an entry. */
export function currentUser(): string {
  const user = users.getStore()
  if (user === undefined) throw new Error('There is no user outside a request.')
  return user
}
