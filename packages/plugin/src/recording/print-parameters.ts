import type { Function as FunctionNode, Node } from 'oxc-parser'

/** Stands for an expression whose value only running it would tell. To core, any variable is one. */
const COMPUTED = '_'
const CONSTANTS = ['undefined', 'NaN', 'Infinity']

/**
 * Prints a method's parameters as plain JavaScript, for core's reader: `user, { lang } = {}, now = _, ...ids`. Names,
 * patterns and literal defaults stay. Types, decorators, comments and all other code go.
 */
export function printParameters({ params }: FunctionNode): string {
  // TypeScript's `this` parameter takes no argument.
  const taken = params.filter((parameter) => parameter.type !== 'Identifier' || parameter.name !== 'this')
  return taken.map(printPattern).join(', ')
}

function printPattern(node: Node | null): string {
  switch (node?.type) {
    case 'Identifier':
      return node.name
    case 'RestElement':
      return `...${printPattern(node.argument)}`
    case 'AssignmentPattern':
      return `${printPattern(node.left)} = ${printValue(node.right)}`
    default:
      // Or a hole, as in `[, second]`.
      return printParts(node, printPattern) ?? ''
  }
}

/** Arrays and objects read the same in a pattern and in a value. Gives nothing for any other node. */
function printParts(node: Node | null, print: (part: Node | null) => string): string | undefined {
  if (node?.type === 'Property') return `${printKey(node.key, node.computed)}: ${print(node.value)}`
  if (node?.type === 'ArrayPattern' || node?.type === 'ArrayExpression')
    return `[${node.elements.map(print).join(', ')}]`
  if (node?.type === 'ObjectPattern' || node?.type === 'ObjectExpression')
    return `{${node.properties.map(print).join(', ')}}`
  return undefined
}

function printKey(key: Node, computed: boolean): string {
  if (key.type === 'Literal') return JSON.stringify(String(key.value))
  return key.type === 'Identifier' && !computed ? key.name : `[${COMPUTED}]`
}

function printValue(node: Node | null): string {
  switch (node?.type) {
    case 'Literal':
      if ('regex' in node) return COMPUTED
      if ('bigint' in node) return `${node.bigint}n`
      return typeof node.value === 'string' ? JSON.stringify(node.value) : String(node.value)
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? JSON.stringify(node.quasis[0]?.value.cooked) : COMPUTED
    case 'Identifier':
      return CONSTANTS.includes(node.name) ? node.name : COMPUTED
    case 'UnaryExpression':
      return `${node.operator} ${printValue(node.argument)}`
    case 'TSAsExpression':
    case 'TSNonNullExpression':
    case 'TSSatisfiesExpression':
    case 'TSTypeAssertion':
      return printValue(node.expression)
    default:
      return printParts(node, printValue) ?? COMPUTED
  }
}
