/**
 * An object from which to infer `Target`, whose members are then known also when it is `this`. Before TypeScript 7, one
 * with private members does not fit the mapped type that was inferred from it, hence `object`.
 */
export type MembersOf<Target> = { [Name in keyof Target]: Target[Name] } | object
