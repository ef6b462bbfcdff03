// The words of an OpenDSS script.

/** A value, with the property that it is for unless it is given by position. */
export interface Word {
  name?: string
  value: string
}

export interface Statement {
  row: number
  words: Word[]
}

const CLOSERS: Record<string, string | undefined> = { '"': '"', "'": "'", '(': ')', '[': ']', '{': '}' }

const BARE_VALUE = /(?:[^\s,=!/]|\/(?!\/))+/y

/** The value that starts at `at`, without its quotes or brackets, and where it ends. Undefined at a separator. */
function valueAt(line: string, at: number): { value: string; end: number } | undefined {
  const closer = CLOSERS[line[at]]
  if (closer) {
    const closedAt = line.indexOf(closer, at + 1)
    const valueEnd = closedAt < 0 ? line.length : closedAt
    return { value: line.slice(at + 1, valueEnd), end: valueEnd + 1 }
  }
  BARE_VALUE.lastIndex = at
  const value = BARE_VALUE.exec(line)?.[0]
  return value === undefined ? undefined : { value, end: BARE_VALUE.lastIndex }
}

const startsComment = (line: string, at: number): boolean => line[at] === '!' || line.startsWith('//', at)

function wordsOf(line: string): Word[] {
  const words: Word[] = []
  let name: string | undefined
  let at = 0
  while (at < line.length && !startsComment(line, at)) {
    // The word before an equals sign turns out to be the name of the next value.
    if (line[at] === '=') name = words.pop()?.value.toLowerCase()
    const found = valueAt(line, at)
    at = found?.end ?? at + 1
    if (!found) continue
    words.push({ name, value: found.value })
    name = undefined
  }
  return words
}

export function* statementsOf(text: string): Iterable<Statement> {
  let inComment = false
  for (const [at, line] of text.split(/\r\n?|\n/).entries()) {
    inComment ||= line.trimStart().startsWith('/*')
    const words = inComment ? [] : wordsOf(line.replace(/^\s*~/, '~ '))
    if (words.length > 0) yield { row: at + 1, words }
    if (line.includes('*/')) inComment = false
  }
}

export const itemsOf = (value: string): string[] => value.split(/[\s,"']+/).filter(Boolean)

const BINARY = new Map<string, (a: number, b: number) => number>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
  ['^', (a, b) => a ** b],
])

const UNARY = new Map<string, (a: number) => number>([
  ['sqr', (a) => a * a],
  ['sqrt', Math.sqrt],
  ['inv', (a) => 1 / a],
])

/** A number, or a sum in reverse Polish notation such as `8 1000 /`. NaN for anything else. */
export function numberOf(value: string): number {
  const plain = Number(value)
  if (plain) return plain
  const stack: number[] = []
  const pop = (): number => stack.pop() ?? NaN
  for (const item of itemsOf(value.toLowerCase())) {
    const binary = BINARY.get(item)
    const unary = UNARY.get(item)
    if (binary) {
      const right = pop()
      stack.push(binary(pop(), right))
    } else if (unary) stack.push(unary(pop()))
    else stack.push(item === 'pi' ? Math.PI : Number(item))
  }
  return stack.length === 1 ? stack[0] : NaN
}
