import type { CheckedPath } from '@wrap/core'

type Strings = readonly string[]
type ResultOrKey = [unknown] | 'key' | 'list key'

/**
 * `Template` itself when all of its paths pass, else the first complaint.
 *
 * @typeParam Result The method's result in a list of one, where `return` and `[*]` are allowed, or the kind of key.
 */
export type CheckedTemplate<
  Template,
  Args extends unknown[],
  Params extends Strings,
  Result extends ResultOrKey = 'key',
  Rest = Template,
> = Rest extends `${string}{${infer After}`
  ? After extends `{${infer Unread}`
    ? CheckedTemplate<Template, Args, Params, Result, Unread>
    : After extends `${infer Path}}${infer Unread}`
      ? MayPass<
          Path,
          CheckedPlaceholder<Path, Args, Params, Result> | `${string}${"'" | '"' | ' '}${string}`
        > extends true
        ? CheckedTemplate<Template, Args, Params, Result, Unread>
        : CheckedPlaceholder<Path, Args, Params, Result>
      : Template
  : Template

/** The same for the key of a list method, which needs `[*]` and cannot have `return`. */
export type CheckedListKey<Key, Args extends unknown[], Params extends Strings> = string extends Key
  ? Key
  : Key extends `${string}[*]${string}`
    ? CheckedTemplate<Key, Args, Params, 'list key'>
    : { error: "The key needs [*] on the list of ids, as in 'product:{ids[*]}'" }

/** The item is checked as if it were the only argument. */
export type CheckedBy<Path extends string, Item> = string extends Path
  ? Path
  : MayPass<`0.${Path}`, CheckedPath<`0.${Path}`, [Item]> | `0.[${string}`> extends true
    ? Path
    : { error: `The path '${Path}' does not exist in the method's items` }

/**
 * `Path extends Allowed`, but also true where that hangs on a type parameter of the class, as in `Repository<Row>`. The
 * compiler takes a condition that it cannot decide for the branch that is not `any`, and `any` is no `never`.
 */
// biome-ignore lint/suspicious/noExplicitAny: see above
type MayPass<Path, Allowed> = { fault: [Path] extends [Allowed] ? never : any } extends NoFault<Path> ? true : false

/** A condition, so that `MayPass` waits for a path instead of passing them all at once. */
type NoFault<Path> = Path extends string ? { fault: never } : never

type CheckedPlaceholder<
  Path extends string,
  Args extends unknown[],
  Params extends Strings,
  Result extends ResultOrKey,
> = Path extends 'return' | `return${'.' | '[' | '?'}${string}`
  ? CheckedReturn<Path, Result> | (true extends HasReturn<Required<Args>[number]> ? Path : never)
  : CheckedPath<Path, Args, Params, Result extends 'key' ? false : true>

/** The result is checked as if it were the only argument. */
type CheckedReturn<Path extends string, Result extends ResultOrKey> = Result extends unknown[]
  ? Path extends `return${infer Steps}`
    ? CheckedPath<`0${Steps}`, Result, [], true> extends string
      ? Path
      : { error: `The path '${Path}' does not exist in the method's result` }
    : never
  : { error: `A key is needed before there is a result. Put '${Path}' in tags` }

/** Whether a parameter has a property named `return`. If it is destructured, that is what the name means. */
type HasReturn<Argument> = Argument extends unknown
  ? string extends keyof Argument
    ? false
    : 'return' extends keyof Argument
      ? true
      : false
  : never
