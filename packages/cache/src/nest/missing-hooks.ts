import { type ModuleRef, type ModulesContainer, NestApplicationContext } from '@nestjs/core'

/** What Nest has no hook for. */
export interface Listener {
  /** A provider was built after the start: for a request, by `resolve`, or in a lazy module. */
  built(instance: unknown, isForOneUse: boolean): void
  /** `close` has failed. A shutdown hook that throws may end it, and then no later hook runs. */
  stop(): Promise<void>
}

/** A module or an application, with what it keeps to itself. */
interface Part {
  readonly container?: { getModules(): ModulesContainer }
}
type AsyncMethod = (this: Part, ...args: unknown[]) => Promise<unknown>

const listeners = new WeakMap<ModulesContainer, Listener>()
const wrapped = new WeakSet<object>()

/** Wraps two methods of Nest's classes, once. For an application without a listener, they do as before. */
export function listenTo(modules: ModulesContainer, moduleRef: ModuleRef, listener: Listener): void {
  listeners.set(modules, listener)
  wrapOnce(Object.getPrototypeOf(Reflect.get(moduleRef, 'injector')), 'instantiateClass', reportingInstances)
  wrapOnce(NestApplicationContext.prototype, 'close', reportingFailure)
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

function reportingFailure(close: AsyncMethod): AsyncMethod {
  return async function (...args) {
    try {
      return await close.apply(this, args)
    } catch (error) {
      await listenerOf(this)?.stop()
      throw error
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
  if (!holder || wrapped.has(holder)) return
  wrapped.add(holder)
  Reflect.set(holder, name, wrap(Reflect.get(holder, name)))
}
