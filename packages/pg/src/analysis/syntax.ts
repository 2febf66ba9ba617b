import type { Node } from 'libpg-query'

type Bodies = { [Each in Node as keyof Each]: Each[keyof Each] }

/** The body of a node, if it is of this type. */
export function as<Type extends keyof Bodies>(node: Node | undefined, type: Type): Bodies[Type] | undefined {
  return (node as Partial<Bodies> | undefined)?.[type]
}

/** The parts of a dotted name, or the names in a list. A `*` is empty, which no name can be. */
export const namesOf = (nodes: Node[] = []): string[] => nodes.map((node) => as(node, 'String')?.sval ?? '')

export const lastName = (nodes: Node[] | undefined): string => namesOf(nodes).at(-1) ?? ''

/** Visits all in a tree, whether or not this package knows its type. Return `false` to skip what is inside a node. */
export function walk(tree: unknown, visit: (node: Node) => boolean | undefined): void {
  if (typeof tree !== 'object' || !tree || visit(tree as Node) === false) return
  for (const part of Object.values(tree)) walk(part, visit)
}
