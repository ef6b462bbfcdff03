import { LIMITS, tooDeep } from '../limits'
import { INDEX_FUNCTIONS } from './columns'
import { Expressions, NAME } from './expressions'
import { Scanner } from './scanner'
import { numeric, replace, rowOf, ValueError, type MatlabValue } from './values'

const KEYWORD = /(?:function|if|elseif|else|end(?:if|function)?|return|define_constants)\b/y

/** Reads the rest of `[PQ, PV, …] = idx_bus`, and gives the names with their values if the statement runs. */
function indexNames(scanner: Scanner, runs: boolean): [string, number][] {
  const names: string[] = []
  while (!scanner.take(/\]/y)) names.push(scanner.expect(/\w+|~|,/y))
  scanner.expect(/=/y)
  const source = scanner.expect(NAME)
  scanner.take(/\(\)/y)
  if (!runs) return []
  const outputs = INDEX_FUNCTIONS.get(source)
  const wanted = names.filter((name) => name !== ',')
  if (!outputs || wanted.length > outputs.length)
    throw new ValueError(`This use of “${source}” is not understood.`)
  return wanted.map((name, i) => [name, outputs[i][1]])
}

/** Evaluates a case file's statements, and gives the fields of the case. Anything not understood is refused. */
export function evaluateCase(text: string, file: string): (field: string) => MatlabValue | undefined {
  const scanner = new Scanner(text, file)
  const variables = new Map<string, MatlabValue>()
  const expressions = new Expressions(scanner, variables)
  /** The open `if` blocks: whether the present branch runs, and whether one has. */
  const blocks: { runs: boolean; done: boolean }[] = []
  /** What the names of the case's fields start with, such as `mpc.`, once the function's header has been read. */
  let prefix: string | undefined
  let returned = false
  const runs = (): boolean => !returned && blocks.every((block) => block.runs)

  function define(constants: [string, number][]): void {
    for (const [name, value] of constants) variables.set(name, rowOf([value]))
  }

  function header(): void {
    if (prefix !== undefined) throw scanner.refuse('A second function is not understood.')
    // A version 1 case returns its tables one by one.
    const outputs = scanner.expect(/\[[\w ,\t]*\]|\w+/y).match(/\w+/g) ?? []
    prefix = outputs.length === 1 ? `${outputs[0]}.` : ''
    scanner.expect(/=[ \t]*[^\s;,(%]+(?:[ \t]*\([ \t]*\))?/y)
  }

  function branch(keyword: string): void {
    const block = keyword === 'if' ? { runs: false, done: !runs() } : blocks.pop()
    if (!block) throw scanner.unexpected()
    const condition = keyword === 'else' ? () => rowOf([1]) : expressions.parse()
    const { values } = block.done ? rowOf([]) : numeric(condition())
    const holds = values.length > 0 && values.every((value) => value !== 0)
    blocks.push({ runs: holds, done: block.done || holds })
    if (blocks.length > LIMITS.nesting) throw tooDeep({ file, row: scanner.row })
  }

  function assignment(): void {
    const name = scanner.expect(NAME)
    const subscripts = scanner.take(/\(/y) ? expressions.subscripts() : undefined
    scanner.expect(/=/y)
    const expression = expressions.parse()
    if (!runs()) return
    const value = expression()
    if (`${name}.` === (prefix ?? 'mpc.'))
      throw new ValueError(`Replacing the whole of “${name}” is not understood.`)
    if (subscripts) {
      const target = numeric(expressions.valueOf(name))
      variables.set(name, replace(target, subscripts(target), numeric(value), expressions.mostCells))
    } else variables.set(name, value)
  }

  /** An `end` closes the innermost `if`, or else the function. */
  function end(): void {
    if (blocks.length > 0) blocks.pop()
    else returned = true
  }

  function statement(): void {
    const keyword = scanner.take(KEYWORD)
    if (keyword === 'if' || keyword?.startsWith('else')) return branch(keyword)
    if (keyword === 'function') header()
    else if (keyword === 'return') returned ||= runs()
    else if (keyword === 'define_constants') {
      if (runs()) define([...INDEX_FUNCTIONS.values()].flat())
    } else if (keyword?.startsWith('end')) end()
    else if (scanner.take(/\[/y)) define(indexNames(scanner, runs()))
    else assignment()
    scanner.expect(/[;,\n]|$/y)
  }

  while (scanner.take(/$/y) === undefined) {
    if (scanner.take(/[;,\n]/y)) continue
    const { row } = scanner
    try {
      statement()
    } catch (error) {
      throw error instanceof ValueError ? scanner.refuse(error.message, row) : error
    }
  }
  if (blocks.length > 0) throw scanner.unexpected()
  return (field) => variables.get((prefix ?? 'mpc.') + field)
}
