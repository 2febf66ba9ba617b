// biome-ignore-all lint/suspicious/noExplicitAny: these signatures have to accept any method of any class
import type { Method } from './decorator.js'

type AnyClass = abstract new (...args: any[]) => unknown
type Name = string | symbol

/** What a decorator may be put on besides a method. */
export type Extra = 'getter' | 'class' | 'bare class'

// Aliases, not interfaces: a user's declaration files can spell out an alias that is not exported.
type OnMethod<Result> = {
  (method: (...args: any[]) => Result, context: ClassMethodDecoratorContext<any, any>): void
  (holder: object, name: Name, descriptor: { value?: (...args: any[]) => Result }): void
}

type OnGetter = {
  (getter: Method, context: ClassGetterDecoratorContext<any, any>): void
  (holder: object, name: Name, descriptor: PropertyDescriptor): void
}

type OnClass = (type: AnyClass, context: ClassDecoratorContext<any>) => void

/** A decorator used as `@X`, without a call, in either decorator mode. It never changes its member's type. */
export type BareDecorator<Also extends Extra = never, Result = unknown> = OnMethod<Result> &
  ('getter' extends Also ? OnGetter : unknown) &
  ('class' extends Also ? OnClass : unknown) &
  ('bare class' extends Also ? (type: AnyClass) => void : unknown)

/**
 * What `@X(…)` returns, in either decorator mode. Make a factory generic over `This`, `Args` and `Result` and return
 * this type, and the compiler infers them from the decorated method, to type the factory's callbacks with. Wrap those
 * callbacks in `NoInfer`, or one that takes fewer parameters than the method is rejected.
 */
// One signature, not overloads: the compiler would infer from all overloads at once.
export type AppliedDecorator<
  This = any,
  Args extends unknown[] = any[],
  Result = any,
  Also extends Extra = never,
> = 'class' extends Also
  ? (value: unknown, context?: Context<This, Args, Result, Also>, descriptor?: Descriptor<Args, Result, Also>) => void
  : (value: unknown, context: Context<This, Args, Result, Also>, descriptor?: Descriptor<Args, Result, Also>) => void

type Context<This, Args extends unknown[], Result, Also> =
  | { kind: 'method'; access: { get(object: This): (...args: Args) => Result } }
  | ('getter' extends Also ? { kind: 'getter'; access: { get(object: This): unknown } } : never)
  | ('class' extends Also ? { kind: 'class' } : never)
  | Name

type Descriptor<Args extends unknown[], Result, Also> =
  { value?: (...args: Args) => Result } | ('getter' extends Also ? { get?: unknown } : never)

/** What `defineDecorator` returns. It works without a call when it needs no arguments. */
export type DecoratorFactory<Args extends unknown[], Also extends Extra = never> = ([] extends Args
  ? BareDecorator<Also>
  : unknown) &
  ((...args: Args) => AppliedDecorator<any, any[], any, Also>)
