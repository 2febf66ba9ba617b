import { processWide } from '../process-wide.js'

type Name = string | symbol

const watching = /* @__PURE__ */ processWide('setters', () => new WeakSet<object>())

/** Has each setter of a name call back, on an object and its prototypes. A getter's decorator is not given its setter. */
export function watchSetters(target: object, name: Name, changed: (target: object, name: Name) => void): void {
  for (let holder = target; holder; holder = Object.getPrototypeOf(holder)) {
    const original = Object.getOwnPropertyDescriptor(holder, name)?.set
    if (!original || watching.has(original)) continue
    const set = function (this: object, value: unknown): void {
      // The setter may read the getter, before or after its change.
      changed(this, name)
      try {
        original.call(this, value)
      } finally {
        changed(this, name)
      }
    }
    watching.add(set)
    Reflect.defineProperty(holder, name, { set })
  }
}
