import { LIMITS, tooDeep } from '../limits'
import type { Scanner } from './scanner'
import {
  combine,
  FUNCTIONS,
  numeric,
  rowOf,
  select,
  ValueError,
  type Matrix,
  type Subscripts,
  type MatlabValue,
} from './values'

/** Parsed, and evaluated only if its statement is reached. */
export type Expression<Result = MatlabValue> = () => Result

/** A matrix as written. A cell that is more than a number is NaN, and is in `computed` under its position. */
interface Literal {
  cells: number[]
  computed: Map<number, Expression>
  rows: { line: number; start: number }[]
}

export const NAME = /[A-Za-z]\w*(?:\.[A-Za-z]\w*)*/y
const DIGITS = String.raw`(?:\d+(?:\.(?![*/^]|\.\.)\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?`
const NUMBER = new RegExp(DIGITS, 'y')
const TEXT = /'(?:[^'\n]|'')*'|"(?:[^"\n]|"")*"/y
/** The binary operators, from the loosest binding to the tightest. `:` makes a range. */
const OPERATORS = [/\|\|?/y, /&&?/y, /[=~<>]=|[<>]/y, /:/y, /[-+]/y, /\.?[*/]/y]

const CONSTANTS = new Map(
  Object.entries({ pi: Math.PI, Inf: Infinity, inf: Infinity, NaN, nan: NaN, true: 1, false: 0 }),
)

/** The arithmetic, indexing and literals of MATLAB that case files use. */
export class Expressions {
  /** No matrix that a file computes needs to be much larger than the file. */
  readonly mostCells: number
  private depth = 0
  /** What `end` means in the subscript that is being evaluated. */
  private lastIndex = NaN

  constructor(
    private readonly scanner: Scanner,
    private readonly variables: Map<string, MatlabValue>,
  ) {
    this.mostCells = 1e5 + scanner.text.length
  }

  /** `inCell` is set between brackets, where a space ends a cell unless an operator stands alone. */
  parse(inCell = false, level = 0): Expression {
    if (level === OPERATORS.length) return this.parseSigned(inCell)
    const first = this.parse(inCell, level + 1)
    const rest = this.parseOperands(OPERATORS[level], inCell, () => this.parse(inCell, level + 1))
    if (rest.length === 0) return first
    if (rest[0][0] === ':') return () => this.range([first, ...rest.map(([, term]) => term)])
    return () =>
      rest.reduce((sum, [operator, term]) => combine(operator, sum, numeric(term())), numeric(first()))
  }

  /** Parses a list of subscripts or arguments, whose opening parenthesis has been read. */
  subscripts(): (matrix: Matrix) => Subscripts {
    const list: (Expression | undefined)[] = []
    do list.push(this.scanner.take(/:(?=\s*[,)])/y) ? undefined : this.parse())
    while (this.scanner.expect(/[,)]/y) === ',')
    return ({ rows, columns }) =>
      list.map((subscript, axis) => {
        const outer = this.lastIndex
        this.lastIndex = axis === 0 ? rows : columns
        const value = subscript && numeric(subscript())
        this.lastIndex = outer
        return value
      })
  }

  valueOf(name: string): MatlabValue {
    const constant = name === 'end' ? this.lastIndex : CONSTANTS.get(name)
    const value = this.variables.get(name) ?? (constant === undefined ? undefined : rowOf([constant]))
    if (!value)
      throw new ValueError(`“${name}” is not understood: it is no value or function that a case may use.`)
    return value
  }

  /** Each further operand with the operator before it, for as long as `operators` matches. */
  private parseOperands(
    operators: RegExp,
    inCell: boolean,
    parseOperand: () => Expression,
  ): [string, Expression][] {
    const operands: [string, Expression][] = []
    for (;;) {
      const operator = this.takeOperator(operators, inCell)
      if (!operator) return operands
      operands.push([operator, parseOperand()])
    }
  }

  private takeOperator(pattern: RegExp, inCell: boolean): string | undefined {
    const { scanner } = this
    const start = scanner.at
    const spaced = scanner.skipBlanks()
    const found = scanner.takeHere(pattern)
    const isSign =
      inCell && spaced && (found === '-' || found === '+') && !/\s/.test(scanner.text[scanner.at])
    if (found && !isSign) return found
    scanner.at = start
    return undefined
  }

  private range(terms: Expression[]): Matrix {
    const [first, ...others] = terms.map((term) => numeric(term()).values[0])
    const [step, last] = others.length === 1 ? [1, others[0]] : others
    const length = Math.max(0, Math.floor((last - first) / step + 1e-10) + 1)
    if (!(length <= this.mostCells) || others.length > 2) throw new ValueError('This range is too large.')
    return rowOf(Array.from({ length }, (_, i) => first + i * step))
  }

  /** A value with its sign and its powers. An exponent takes no powers, since `2^3^2` is `(2^3)^2`. */
  private parseSigned(inCell: boolean, isExponent = false): Expression {
    const { scanner } = this
    this.depth++
    if (this.depth > LIMITS.nesting) throw tooDeep({ file: scanner.file, row: scanner.row })
    const sign = scanner.take(/[-+~]/y)
    const base = sign ? this.parseSigned(inCell, isExponent) : this.parsePrimary(inCell)
    const powers =
      sign || isExponent ? [] : this.parseOperands(/\.?\^/y, inCell, () => this.parseSigned(inCell, true))
    this.depth--
    if (sign) return () => combine(sign === '~' ? '==' : sign, rowOf([0]), numeric(base()))
    return () =>
      powers.reduce((value, [operator, power]) => combine(operator, numeric(value), numeric(power())), base())
  }

  private parsePrimary(inCell: boolean): Expression {
    const { scanner } = this
    const number = scanner.take(NUMBER)
    if (number) return () => rowOf([Number(number.replace(/d/i, 'e'))])
    const text = scanner.takeHere(TEXT)
    if (text) return () => [text.slice(1, -1).replaceAll(text[0] + text[0], text[0])]
    const name = scanner.takeHere(NAME)
    if (name) return this.parseName(name, inCell)
    const opening = scanner.expect(/[([{]/y)
    if (opening === '[') return this.parseMatrix()
    if (opening === '{') return this.parseCellArray()
    const inner = this.parse()
    scanner.expect(/\)/y)
    return inner
  }

  /** A variable, a part of one, or a function's call. */
  private parseName(name: string, inCell: boolean): Expression {
    if (!this.scanner.takeHere(inCell ? /\(/y : /[ \t]*\(/y)) return () => this.valueOf(name)
    const subscripts = this.subscripts()
    return () => {
      const apply = this.variables.has(name) ? undefined : FUNCTIONS.get(name)
      if (!apply) {
        const matrix = numeric(this.valueOf(name))
        return select(matrix, subscripts(matrix), this.mostCells)
      }
      const given = subscripts(rowOf([]))
      if (given.length !== 1 || !given[0]) throw new ValueError(`“${name}” takes one value.`)
      return apply(given[0])
    }
  }

  private parseCellArray(): Expression {
    const cells: Expression[] = []
    for (;;) {
      const mark = this.scanner.take(/[,;\n}]/y)
      if (mark === '}') break
      if (!mark) cells.push(this.parse(true))
    }
    return () =>
      cells.map((cell) => cell()).map((value) => (Array.isArray(value) ? value : value.values).join(' '))
  }

  private parseMatrix(): Expression {
    const { scanner } = this
    const literal: Literal = { cells: [], computed: new Map(), rows: [] }
    const { cells, computed, rows } = literal
    let inRow = false
    for (;;) {
      const plain = scanner.takePlainCell()
      const mark = Number.isNaN(plain) ? scanner.take(/[,;\n\]]/y) : undefined
      if (mark === ']') return () => this.evaluateMatrix(literal)
      if (mark === ';' || mark === '\n') inRow = false
      if (mark) continue
      if (!inRow) rows.push({ line: scanner.row, start: cells.length })
      inRow = true
      cells.push(plain)
      if (Number.isNaN(plain)) computed.set(cells.length - 1, this.parseComputedCell())
    }
  }

  private parseComputedCell(): Expression {
    const { scanner } = this
    const cell = this.parse(true)
    const following = scanner.text.slice(scanner.at, scanner.at + 3)
    if (!/^(?:[\s,;\]%#]|\.\.\.)/.test(following)) throw scanner.unexpected()
    return cell
  }

  private evaluateMatrix(literal: Literal): Matrix {
    const values: number[] = []
    const lines: number[] = []
    let columns = 0
    literal.rows.forEach(({ line }, row) => {
      const start = values.length
      const height = this.appendRow(literal, row, values)
      const width = (values.length - start) / height
      if (!(width > 0)) return
      columns ||= width
      if (width !== columns)
        throw this.scanner.refuse(`This row has ${width} values, and the rows above have ${columns}.`, line)
      for (let i = 0; i < height; i++) lines.push(line)
    })
    return { rows: lines.length, columns, values: new Float64Array(values), lines }
  }

  /** Adds one row of a literal, and returns its height: a matrix that stands alone brings all its rows. */
  private appendRow({ cells, computed, rows }: Literal, row: number, values: number[]): number {
    const { start } = rows[row]
    const end = rows[row + 1]?.start ?? cells.length
    let height = 1
    for (let at = start; at < end; at++) {
      const expression = Number.isNaN(cells[at]) && computed.get(at)
      if (!expression) values.push(cells[at])
      else {
        const part = numeric(expression())
        if (part.rows > 1 && end - start > 1)
          throw new ValueError('Matrices side by side are not understood.')
        if (values.length + part.values.length > this.mostCells)
          throw new ValueError('This matrix is too large.')
        for (const value of part.values) values.push(value)
        height = Math.max(1, part.rows)
      }
    }
    return height
  }
}
