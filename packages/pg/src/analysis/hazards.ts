import {
  type CreateFunctionStmt,
  type Node,
  parseSync,
  type SelectStmt,
  type TransactionStmt,
  type VariableSetStmt,
} from 'libpg-query'
import type { Catalog, Routine } from '../reads/catalog.js'
import { as, lastName, namesOf, walk } from './syntax.js'

/** Thrown when a query's result can change with no write to a tracked table. The message says why. */
export class Untrackable extends Error {
  /** Whether a newer catalog may well have no such obstacle. */
  readonly mayPass: boolean
  /** Whether knowing the session's path may help. */
  readonly needsPath: boolean

  constructor(message: string, { mayPass = false, needsPath = false } = {}) {
    super(message)
    this.mayPass = mayPass
    this.needsPath = needsPath
  }
}

const CLOCK_KEYWORD = /^SVFOP_(CURRENT_(DATE|TIME)|LOCALTIME)/
const CLOCK_FUNCTION = /^(now|(statement|transaction)_timestamp)$/
const HARMLESS_SETTING = /^(\w+_timeout|application_name|client_min_messages|work_mem|enable_\w+|jit\w*|transaction)$/i

/** Whether the server would take the time from the clock, if it read this value as a date. */
export function mayMeanNow(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(mayMeanNow)
  if (typeof value !== 'string' || value.length > 64 || value.includes('%')) return false
  return /(?<![a-z])(now|today|tomorrow|yesterday)(?![a-z])/i.test(value)
}

const statementsOf = (text: string): (Node | undefined)[] =>
  text.trim() ? (parseSync(text).stmts ?? []).map(({ stmt }) => stmt) : []

/** Finds what a query depends on besides tables: in its own text, its views and the functions that they call. */
export class Hazards {
  readsClock = false
  /** Whether it uses an extension's operator that may go by a setting, as the `%` of pg_trgm does. */
  heedsSettings = false
  /** Those that it changes, but for those that change no answer, and for a path that ends with its transaction. */
  readonly settings: string[] = []
  /** The first schema of such a path. */
  localSchema: string | undefined
  statements = 0
  /** Whether it begins a transaction. */
  begins = false
  readonly #checked = new Set<Routine>()

  constructor(private readonly catalog: Catalog) {}

  /** Parses a text whose statements only read, and only from tables. It leaves out those that give no result. */
  parseQuery(text: string): SelectStmt[] {
    const statements = statementsOf(text)
    this.statements = statements.length
    return statements.flatMap((statement) => {
      if (statement && 'VariableSetStmt' in statement) this.#noteSetting(statement.VariableSetStmt)
      else if (statement && 'TransactionStmt' in statement) this.#noteTransaction(statement.TransactionStmt)
      else return this.#checkSelect(statement)
      return []
    })
  }

  parseView(definition: string): SelectStmt {
    return this.#checkSelect(statementsOf(definition)[0])
  }

  #noteSetting({ name = 'all', is_local, args }: VariableSetStmt): void {
    if (name === 'TRANSACTION SNAPSHOT') throw new Untrackable("it takes another transaction's snapshot")
    if (is_local && name === 'search_path') this.localSchema = as(args?.[0], 'A_Const')?.sval?.sval
    else if (!HARMLESS_SETTING.test(name)) this.settings.push(name.toLowerCase())
  }

  #noteTransaction({ kind }: TransactionStmt): void {
    if (kind?.includes('PREPARE')) throw new Untrackable('it is part of a two-phase commit')
    this.begins ||= kind === 'TRANS_STMT_BEGIN' || kind === 'TRANS_STMT_START'
  }

  #checkSelect(statement: Node | undefined): SelectStmt {
    const select = as(statement, 'SelectStmt')
    if (!select) throw new Untrackable('it is no SELECT. Keep writes and commands out of cached methods')
    this.#checkRoutine('cast ')
    walk(select, (node) => void this.#check(node))
    return select
  }

  #check(node: Node): void {
    const cte = as(node, 'CommonTableExpr')
    if ('intoClause' in node || (cte && !as(cte.ctequery, 'SelectStmt')))
      throw new Untrackable('it writes. Keep writes out of cached methods')
    if ('lockingClause' in node) throw new Untrackable('it locks rows, which a hit would not')
    if ('RangeTableSample' in node) throw new Untrackable('it takes a random sample')
    if ('SQLValueFunction' in node && !CLOCK_KEYWORD.test(node.SQLValueFunction.op ?? ''))
      throw new Untrackable('it depends on the session. Pass the value as a parameter')

    const call = as(node, 'FuncCall')
    const name = lastName(call?.funcname)
    if (call && !this.catalog.isFunction(name))
      throw new Untrackable(`the function ${name} is unknown`, { mayPass: true })
    this.readsClock ||= 'SQLValueFunction' in node || mayMeanNow(as(node, 'A_Const')?.sval?.sval)
    this.readsClock ||= CLOCK_FUNCTION.test(name) || (name === 'age' && call?.args?.length === 1)
    for (const routine of routinesOf(node)) this.#checkRoutine(routine)
  }

  #checkRoutine(routine: Routine): void {
    if (this.#checked.has(routine)) return
    this.#checked.add(routine)
    this.heedsSettings ||= this.catalog.heedsSettings(routine)
    if (this.catalog.doubtsAbout(routine).every((definition) => definition && this.#readsNoTable(definition))) return
    throw new Untrackable(`${describe(routine)} may read more than its arguments, so its result can change unseen`)
  }

  /** Also checks all that the function calls, in its body and its defaults. */
  #readsNoTable(definition: string): boolean {
    const { parameters, options, sql_body } = as(
      statementsOf(definition)[0],
      'CreateFunctionStmt',
    ) as CreateFunctionStmt
    const source = options?.map((option) => as(option, 'DefElem')).find((option) => option?.defname === 'as')
    const body = sql_body ?? statementsOf(lastName(as(source?.arg, 'List')?.items))
    let isPure = true
    walk([parameters, body], (node) => {
      isPure &&= !('relname' in node) && Object.keys(node).every((type) => !/(?<!Select|Return)Stmt$/.test(type))
      if (isPure) this.#check(node)
      return isPure
    })
    return isPure
  }
}

function routinesOf(node: Node): Routine[] {
  if ('FuncCall' in node) return [`function ${lastName(node.FuncCall.funcname)}`]
  if ('A_Indirection' in node) return namesOf(node.A_Indirection.indirection).map((name) => `function ${name}` as const)
  if ('ColumnRef' in node) return [`field ${namesOf(node.ColumnRef.fields).slice(1).at(-1) ?? ''}`]
  if ('typeName' in node) return [`cast ${lastName((node.typeName as { names?: Node[] }).names)}`]
  if (Object.keys(node).some((type) => /^(Json|MergeSupportFunc)/.test(type))) return ['keyword ']
  return operatorsOf(node).map((name) => `operator ${name}` as const)
}

/** Also those that the server looks up for syntax which names none. */
function operatorsOf(node: Node): string[] {
  if ('A_Expr' in node)
    return node.A_Expr.kind?.includes('BETWEEN') ? ['<', '<=', '>', '>='] : [lastName(node.A_Expr.name)]
  if ('SubLink' in node) return [lastName(node.SubLink.operName) || '=']
  if ('SortBy' in node) return [lastName(node.SortBy.useOp)]
  return 'CaseExpr' in node || 'JoinExpr' in node ? ['='] : []
}

function describe(routine: Routine): string {
  if (routine === 'cast ') return 'an implicit cast in this database'
  if (routine === 'keyword ') return "a function that has the name of one of SQL's JSON keywords"
  return `the ${routine.replace(/^field/, 'function').replace(/^cast/, 'cast to')}`
}
