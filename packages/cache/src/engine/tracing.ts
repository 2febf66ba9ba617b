import type { Key } from '../keys/key.js'
import type { LoadReason } from './event-types.js'
import type { Source } from './policy.js'

/** Absent in a browser. Node's types lack `hasSubscribers`, which all supported versions have. */
const channel:
  | { readonly hasSubscribers?: boolean; tracePromise(run: () => Promise<unknown>, context: object): unknown }
  | undefined = /* @__PURE__ */ globalThis.process
  ?.getBuiltinModule?.('node:diagnostics_channel')
  ?.tracingChannel?.('wrap:cache:load')

/** Traces one run of a method, if it is for any entries. */
export function traceLoad(
  entries: readonly { readonly key: Key }[],
  source: Source,
  reason: LoadReason,
  run: () => Promise<unknown>,
): Promise<unknown> {
  if (!channel?.hasSubscribers || !entries.length) return run()
  const keys = entries.map(({ key }) => key.text)
  return channel.tracePromise(run, { key: keys[0], keys, source: source.label, reason }) as Promise<unknown>
}
