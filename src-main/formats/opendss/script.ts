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

/** A value in quotes or brackets, which the end of the line closes too. */
const ENCLOSED = String.raw`"([^"]*)"?|'([^']*)'?|\(([^)]*)\)?|\[([^\]]*)\]?|\{([^}]*)\}?`
const BARE = String.raw`(?:[^\s,=!/]|/(?!/))+`

/** The next value, with the separators before it and any equals sign after it. It stops short of a comment. */
const NEXT_VALUE = new RegExp(String.raw`[\s,=]*(?:${ENCLOSED}|(${BARE}))([\s,]*=)?`, 'y')

function wordsOf(line: string): Word[] {
  const words: Word[] = []
  let name: string | undefined
  NEXT_VALUE.lastIndex = 0
  for (let found = NEXT_VALUE.exec(line); found; found = NEXT_VALUE.exec(line)) {
    // Groups 1 to 5 are the enclosed forms, 6 is a bare value, and 7 the equals sign.
    const value = found[6] ?? found[1] ?? found[2] ?? found[3] ?? found[4] ?? found[5]
    const namesNext = found[7] !== undefined
    if (!namesNext) words.push({ name, value })
    name = namesNext ? value.toLowerCase() : undefined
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
  // Most values are plain numbers. An empty one also converts to 0, so a 0 takes the long way.
  if (plain && Number.isFinite(plain)) return plain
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
