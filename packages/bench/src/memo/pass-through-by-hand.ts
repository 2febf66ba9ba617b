/** In a module of its own, so that one wrapper serves all the classes, as the decorator does. */
export function wrapByHand<Args extends unknown[], Result>(method: (...args: Args) => Result): typeof method {
  return (...args) => method(...args)
}
