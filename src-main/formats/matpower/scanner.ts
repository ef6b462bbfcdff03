import { InputError } from '../../errors'
import { quickNumber } from '../table/numbers'

const BLOCK_COMMENT = /^[ \t]*%\{[ \t]*$|^[ \t]*%\}[ \t]*$/gm
const BLANKS = /[ \t\u00a0]+|[%#].*|\.\.\..*\n?/y
/** Nearly every cell: a number that no operator follows. */
const PLAIN_CELL = /[ \t]*[-+]?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?(?=[ \t]+-?\d|[ \t]*[;,\n\]])/y

const LINE_FEED = 10
const SPACE = 32
const FULL_STOP = 46

/** Blanks out `%{ … %}` comments, which may nest, and keeps their lines. */
function withoutBlockComments(text: string): string {
  let kept = ''
  let from = 0
  let depth = 0
  for (const { 0: mark, index } of text.matchAll(BLOCK_COMMENT)) {
    const opens = mark.includes('{')
    if (!opens && depth === 0) continue
    depth += opens ? 1 : -1
    const isOutermost = depth === (opens ? 1 : 0)
    if (!isOutermost) continue
    const piece = text.slice(from, index)
    kept += opens ? piece : piece.replace(/.+/g, '')
    from = index
  }
  return depth > 0 ? kept : kept + text.slice(from)
}

/** A position in MATLAB text. */
export class Scanner {
  readonly text: string
  at = 0
  /** The low byte of each character. */
  private readonly bytes: Uint8Array
  private countedTo = 0
  private lines = 1

  constructor(
    text: string,
    readonly file: string,
  ) {
    this.text = withoutBlockComments(text.replace(/\r\n?/g, '\n'))
    this.bytes = Buffer.from(this.text, 'latin1')
  }

  get row(): number {
    for (; this.countedTo < this.at; this.countedTo++)
      if (this.text.charCodeAt(this.countedTo) === LINE_FEED) this.lines++
    return this.lines
  }

  /** Passes spaces, a comment and continuations, but not the end of a line. True if there were any. */
  skipBlanks(): boolean {
    const start = this.at
    while (this.takeHere(BLANKS) !== undefined);
    return this.at > start
  }

  /** The pattern must be sticky. */
  takeHere(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at
    if (!pattern.test(this.text)) return undefined
    const start = this.at
    this.at = pattern.lastIndex
    return this.text.slice(start, this.at)
  }

  /** A matrix's cell if it is only a number, and otherwise NaN. */
  takePlainCell(): number {
    let start = this.at
    PLAIN_CELL.lastIndex = start
    if (!PLAIN_CELL.test(this.text)) return NaN
    this.at = PLAIN_CELL.lastIndex
    while (this.bytes[start] <= SPACE) start++
    const value = quickNumber(this.bytes, start, this.at, FULL_STOP)
    return Number.isNaN(value) ? Number(this.text.slice(start, this.at)) : value
  }

  take(pattern: RegExp): string | undefined {
    this.skipBlanks()
    return this.takeHere(pattern)
  }

  expect(pattern: RegExp): string {
    const found = this.take(pattern)
    if (found === undefined) throw this.unexpected()
    return found
  }

  unexpected(): InputError {
    const where = { file: this.file, row: this.row }
    if (this.at >= this.text.length)
      return new InputError(
        'The file ends in the middle of a statement, so it is cut short.',
        'Copy it again.',
        where,
      )
    const start = this.text.lastIndexOf('\n', this.at - 1) + 1
    const [line] = this.text.slice(Math.max(start, this.at - 60), this.at + 60).split('\n')
    return this.refuse(`“${line.trim().replace(/\s+/g, ' ')}” is not understood.`)
  }

  refuse(cause: string, row = this.row): InputError {
    const remedy =
      'A case is read as data and never run: correct the line, or save the case again with savecase.'
    return new InputError(cause, remedy, { file: this.file, row })
  }
}
