import { type ModuleRef, type ModulesContainer, NestApplicationContext } from '@nestjs/core'

/** What Nest has no hook for. */
export interface Listener {
  /** A provider was built after the start: for a request, by `resolve`, or in a lazy module. */
  built(instance: unknown, isForOneUse: boolean): void
  /** The last shutdown hook has run, or one has thrown and so ended `close`. It may be called twice. */
  stop(): Promise<void>
}

/** A module or an application, with what it keeps to itself. */
interface Part {
  readonly container?: { getModules(): ModulesContainer }
}
type AsyncMethod = (this: Part, ...args: unknown[]) => Promise<unknown>

const listeners = new WeakMap<ModulesContainer, Listener>()
const wrappers = new WeakSet<AsyncMethod>()

/** Wraps three methods of Nest's classes, once. For an application without a listener, they do as before. */
export function listenTo(modules: ModulesContainer, moduleRef: ModuleRef, listener: Listener): void {
  listeners.set(modules, listener)
  wrapOnce(Object.getPrototypeOf(Reflect.get(moduleRef, 'injector')), 'instantiateClass', reportingInstances)
  // At a signal, Nest runs the hooks without `close`.
  for (const name of ['callShutdownHook', 'close']) wrapOnce(NestApplicationContext.prototype, name, reportingEnd)
}

function reportingInstances(instantiate: AsyncMethod): AsyncMethod {
  return async function (...args) {
    const instance = await instantiate.apply(this, args)
    const provider = args[1] as { host?: Part; isTransient?: boolean; isDependencyTreeStatic?(): boolean } | undefined
    const isForOneUse = !!provider?.isTransient || provider?.isDependencyTreeStatic?.() === false
    listenerOf(provider?.host)?.built(instance, isForOneUse)
    return instance
  }
}

function reportingEnd(shutDown: AsyncMethod): AsyncMethod {
  return async function (...args) {
    try {
      return await shutDown.apply(this, args)
    } finally {
      await listenerOf(this)?.stop()
    }
  }
}

function listenerOf(part: Part | undefined): Listener | undefined {
  return part?.container && listeners.get(part.container.getModules())
}

/** A later Nest may lack the method. It then goes without. */
function wrapOnce(prototype: object, name: string, wrap: (method: AsyncMethod) => AsyncMethod): void {
  let holder = prototype
  while (holder && !Object.hasOwn(holder, name)) holder = Object.getPrototypeOf(holder)
  if (!holder || wrappers.has(Reflect.get(holder, name))) return
  const wrapper = wrap(Reflect.get(holder, name))
  wrappers.add(wrapper)
  Reflect.set(holder, name, wrapper)
}
