// Loaded with --import, this gives the workspace's own code Keyv 6 and its Redis adapter in place of 5.
import { register } from 'node:module'
import { isMainThread } from 'node:worker_threads'

if (isMainThread) register(import.meta.url)

export function resolve(specifier, context, next) {
  const redirected = ['keyv', '@keyv/redis'].includes(specifier) && !context.parentURL.includes('/node_modules/')
  const parentURL = new URL('../../../compat/package.json', import.meta.url).href
  return next(specifier, redirected ? { ...context, parentURL } : context)
}
