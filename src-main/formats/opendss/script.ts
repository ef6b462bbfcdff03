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

function wordsOf(line: string): Word[] {
  const words: Word[] = []
  let name: string | undefined
  const plain = /(?:[^\s,=!/]|\/(?!\/))+/y
  for (let at = 0; at < line.length && line[at] !== '!' && !line.startsWith('//', at);) {
    const closer = CLOSERS[line[at]]
    plain.lastIndex = at
    if (line[at] === '=') name = words.pop()?.value.toLowerCase()
    const end = closer && line.indexOf(closer, at + 1)
    const value =
      typeof end === 'number' ? line.slice(at + 1, end < 0 ? undefined : end) : plain.exec(line)?.[0]
    at += value === undefined ? 1 : value.length + (closer ? 2 : 0)
    if (value === undefined) continue
    words.push({ name, value })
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
  const stack: number[] = []
  const pop = (): number => stack.pop() ?? NaN
  for (const item of itemsOf(value.toLowerCase())) {
    const binary = BINARY.get(item)
    const last = binary || UNARY.has(item) ? pop() : NaN
    stack.push(binary?.(pop(), last) ?? UNARY.get(item)?.(last) ?? (item === 'pi' ? Math.PI : Number(item)))
  }
  return stack.length === 1 ? stack[0] : NaN
}
