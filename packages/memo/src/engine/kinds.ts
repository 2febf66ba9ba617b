/** A browser cannot tell. */
const isProxyInRuntime = /* @__PURE__ */ globalThis.process?.getBuiltinModule?.('node:util').types.isProxy

/** A proxy can show one content and act on another, so its content alone says too little. */
export function isProxy(value: object): boolean {
  return isProxyInRuntime?.(value) ?? false
}

/**
 * Names the built-in types that compare by content, also from another realm. Their subclasses are class instances. Only
 * the prototype is asked, so that a lazy object stays unbuilt.
 */
export function kindOf(value: object): string | undefined {
  const prototype = Object.getPrototypeOf(value)
  if (prototype === Object.prototype || !prototype) return 'Object'
  if (prototype === Array.prototype) return 'Array'
  // Fake timers replace Date with a subclass.
  if (prototype === Date.prototype) return 'Date'

  const type = Object.hasOwn(prototype, 'constructor') ? prototype.constructor : undefined
  if (type === globalThis.Buffer) return type?.name
  return /^(Object|\w*Array|Date|Map|Set)$/.test(type?.name) && `${type}`.includes('[native code]')
    ? type.name
    : undefined
}
