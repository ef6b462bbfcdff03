/** Numbers by rows. `lines` gives each row's line in the file, where it has one. */
export interface Matrix {
  rows: number
  columns: number
  values: Float64Array
  lines?: ArrayLike<number>
  /** The result of a comparison, which picks by position when it is an index. */
  logical?: boolean
}

/** Text and cell arrays are lists of strings. */
export type MatlabValue = Matrix | string[]

/** What is wrong with a statement; the reader adds where it is. */
export class ValueError extends Error {}

export const rowOf = (values: ArrayLike<number>): Matrix => ({
  rows: 1,
  columns: values.length,
  values: Float64Array.from(values),
})

export function numeric(value: MatlabValue): Matrix {
  if (Array.isArray(value)) throw new ValueError('Text stands where a number is needed.')
  return value
}

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => a ** b,
}

const TESTS: Record<string, (a: number, b: number) => boolean> = {
  '==': (a, b) => a === b,
  '~=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '&': (a, b) => a !== 0 && b !== 0,
  '|': (a, b) => a !== 0 || b !== 0,
}

/** `*`, `/` and `^` work element by element only beside a scalar. Otherwise they are linear algebra. */
function isMatrixAlgebra(operator: string, aIsScalar: boolean, bIsScalar: boolean): boolean {
  if (operator === '*') return !aIsScalar && !bIsScalar
  if (operator === '/') return !bIsScalar
  return operator === '^' && !(aIsScalar && bIsScalar)
}

/** Applies an operator element by element. Products and powers of whole matrices are refused. */
export function combine(operator: string, a: Matrix, b: Matrix): Matrix {
  const aIsScalar = a.values.length === 1
  const bIsScalar = b.values.length === 1
  if (isMatrixAlgebra(operator, aIsScalar, bIsScalar))
    throw new ValueError(`“${operator}” between matrices is not understood.`)
  if (!aIsScalar && !bIsScalar && (a.rows !== b.rows || a.columns !== b.columns))
    throw new ValueError(`The two sides of “${operator}” differ in size.`)
  // `.*` is `*`, and `&&` is `&`.
  const plain = operator.replace(/^\.|(?<=[&|])./, '')
  const apply = ARITHMETIC[plain] ?? TESTS[plain]
  const shape = aIsScalar ? b : a
  const values = shape.values.map((_, i) =>
    Number(apply(a.values[aIsScalar ? 0 : i], b.values[bIsScalar ? 0 : i])),
  )
  return { ...shape, values, logical: plain in TESTS }
}

const elementwise =
  (apply: (value: number) => number | boolean) =>
  (matrix: Matrix): Matrix => ({
    ...matrix,
    values: matrix.values.map((value) => Number(apply(value))),
    logical: typeof apply(0) === 'boolean',
  })

function find(matrix: Matrix): Matrix {
  if (matrix.rows > 1 && matrix.columns > 1)
    throw new ValueError('“find” in a whole matrix is not understood.')
  const found = rowOf([...matrix.values].flatMap((value, i) => (value === 0 ? [] : [i + 1])))
  return matrix.rows === 1 ? found : { ...found, rows: found.columns, columns: 1 }
}

const MATHS = ['sqrt', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'exp', 'log', 'abs'] as const

export const FUNCTIONS = new Map<string, (matrix: Matrix) => Matrix>([
  ...MATHS.map((name) => [name, elementwise(Math[name])] as const),
  ['isinf', elementwise((value) => Math.abs(value) === Infinity)],
  ['isnan', elementwise(Number.isNaN)],
  ['find', find],
])

/** An absent subscript is `:`. */
export type Subscripts = (Matrix | undefined)[]

function positions(subscript: Matrix | undefined, size: number): number[] {
  if (!subscript) return Array.from({ length: size }, (_, i) => i)
  return Array.from((subscript.logical ? find(subscript) : subscript).values, (index) => {
    if (Number.isInteger(index) && index >= 1 && index <= size) return index - 1
    throw new ValueError(`The index ${index} lies outside the matrix.`)
  })
}

/** The positions in `matrix.values` that the subscripts pick, in the shape of the selection. */
function cellsOf(matrix: Matrix, subscripts: Subscripts, mostCells: number): Matrix {
  if (subscripts.length !== 2) throw new ValueError('An index needs a row and a column.')
  const rows = positions(subscripts[0], matrix.rows)
  const columns = positions(subscripts[1], matrix.columns)
  if (rows.length * columns.length > mostCells) throw new ValueError('This index is too large.')
  const values = new Float64Array(rows.length * columns.length)
  let count = 0
  for (const row of rows) for (const column of columns) values[count++] = row * matrix.columns + column
  return { rows: rows.length, columns: columns.length, values }
}

export function select(matrix: Matrix, subscripts: Subscripts, mostCells: number): Matrix {
  const cells = cellsOf(matrix, subscripts, mostCells)
  return { ...cells, values: cells.values.map((cell) => matrix.values[cell]) }
}

export function replace(matrix: Matrix, subscripts: Subscripts, by: Matrix, mostCells: number): Matrix {
  const cells = cellsOf(matrix, subscripts, mostCells)
  const isVector = ({ rows, columns }: Matrix): boolean => rows === 1 || columns === 1
  const fits =
    by.values.length === cells.values.length && (by.rows === cells.rows || (isVector(by) && isVector(cells)))
  if (by.values.length !== 1 && !fits) throw new ValueError('The two sides of “=” differ in size.')
  const values = matrix.values.slice()
  for (let i = 0; i < cells.values.length; i++) values[cells.values[i]] = by.values[fits ? i : 0]
  return { ...matrix, values }
}
