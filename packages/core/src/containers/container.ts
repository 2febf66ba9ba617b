declare const provides: unique symbol

/** A symbol that carries the type of what it stands for. */
export type TypedSymbol<Value> = symbol & { readonly [provides]?: Value }

/** What a container is asked for: a class, a string, or a symbol from `token()`. */
export type Token<Value = unknown> = (abstract new (...args: never) => Value) | TypedSymbol<Value> | string

/** What @wrap needs of a DI container. A `Map` is one. */
export interface Container {
  get(token: Token): unknown
  has(token: Token): boolean
}

/** A container as decorators see it: results are typed by their token, and an unknown token throws. */
export interface TypedContainer extends Container {
  get<Value>(token: Token<Value>): Value
}

/**
 * Makes a token for something that has no class. Two tokens with one name are different tokens.
 *
 * @example const CLOCK = token<() => Date>('clock')
 */
export function token<Value>(name: string): TypedSymbol<Value> {
  return Symbol(name)
}
