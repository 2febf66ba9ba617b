/** For each wrapper of a single object, how to get that object. A function, since a lazy one has yet to build it. */
export const standsFor = new WeakMap<object, () => object>()

/** The object behind any number of wrappers: the one that its methods run on, and so its decorators belong to. */
export function realObject(object: object): object {
  const behind = standsFor.get(object)
  return behind ? realObject(behind()) : object
}
