/** Mixed into a type, it shows up in the result of just those methods that return `this`. */
interface Probe {
  readonly '@wrap/probe': true
}

type ReturnsThis<Type, Key extends keyof Type> = Type[Key] extends (...args: never) => Probe
  ? false
  : (Type & Probe)[Key] extends (...args: never) => Probe
    ? true
    : false

type ArgumentsOf<Member> = Member extends (...args: infer Args) => unknown ? Args : never

/** The public members of `Part` but for `Without`, with chainable methods returning the whole wrapper. */
type MembersOf<Part, Without, Under, Over> = {
  [Key in keyof Part as Exclude<Key, Without>]: ReturnsThis<Part, Key> extends true
    ? (...args: ArgumentsOf<Part[Key]>) => Replaced<Under, Over>
    : Part[Key]
}

type Replaced<Under, Over> = MembersOf<Under, keyof Over, Under, Over> & MembersOf<Over, never, Under, Over>

type Shared<Type, Other> = Pick<Type, keyof Type & keyof Other>

/** Whether `Type` has a private or protected member under one of `Other`'s keys. No `keyof` would show it. */
type Hides<Type, Other> = [Type] extends [Pick<Type, keyof Type> & { [Key in keyof Other]?: unknown }] ? false : true

/**
 * `Under` with the members of `Over` on top. Where that still is an `Under`, it is an intersection, since only that
 * can be passed for a class with private members.
 */
export type Overlaid<Under, Over> = true extends Hides<Under, Over> | Hides<Over, Under>
  ? Replaced<Under, Over>
  : Shared<Over, Under> extends Shared<Under, Over>
    ? Over & Under
    : Replaced<Under, Over>
