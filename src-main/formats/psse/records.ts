import { InputError } from '../../errors'

const FIELD = /[ \t]*(?:'([^']*)'|"([^"]*)"|([^\s,/]*))[ \t]*(,?)/y

/** Commas or spaces separate fields, an empty one takes its default, and a slash starts a comment. */
function fieldsOf(line: string): string[] {
  const fields: string[] = []
  for (FIELD.lastIndex = 0; ;) {
    const [, single, double, bare, comma] = FIELD.exec(line) as string[]
    if (bare === '' && !comma) return fields
    fields.push((single ?? double ?? bare).trim())
  }
}

/** One line of a RAW file. */
export class RawRecord {
  private readonly fields: string[]

  constructor(
    readonly line: string,
    readonly file: string,
    readonly row: number,
  ) {
    this.fields = fieldsOf(line)
  }

  text(field: number): string {
    return this.fields[field] ?? ''
  }

  /** Without a default, the field is required. */
  number(field: number, byDefault?: number): number {
    const text = this.text(field)
    const value = text === '' ? byDefault : Number(text.replace(/d/i, 'e'))
    if (value !== undefined && Number.isFinite(value)) return value
    throw this.refuse(
      `Field ${field + 1} ${text ? `is “${text.slice(0, 40)}”, which is not a number` : 'is missing'}.`,
    )
  }

  refuse(
    cause: string,
    remedy = 'Correct the record, and check that the first line gives the right revision.',
  ): InputError {
    return new InputError(cause, remedy, { file: this.file, row: this.row })
  }
}

/** The records of a file, section by section. */
export class RawFile {
  private readonly lines: string[]
  private at = 0
  /** A `Q` record ends the data early. */
  private quit = false

  constructor(
    text: string,
    private readonly file: string,
  ) {
    this.lines = text.split(/\r\n?|\n/)
  }

  get ended(): boolean {
    return this.quit || !this.peek()
  }

  /** Passes the title lines, which may hold anything. */
  skipLines(count: number): void {
    this.at += count
  }

  peek(): RawRecord | undefined {
    while (this.at < this.lines.length && /^\s*(@!|$)/.test(this.lines[this.at])) this.at++
    return this.at < this.lines.length
      ? new RawRecord(this.lines[this.at], this.file, this.at + 1)
      : undefined
  }

  next(): RawRecord {
    const record = this.peek()
    if (!record)
      throw new InputError('The file ends in the middle of its data, so it is cut short.', 'Copy it again.', {
        file: this.file,
        row: this.lines.length,
      })
    this.at++
    return record
  }

  /** The first record of each item, up to the 0 that ends the section. The caller takes an item's other records. */
  *section(): Iterable<RawRecord> {
    while (!this.quit) {
      const record = this.next()
      this.quit = /^\s*Q\s*(\/|$)/i.test(record.line)
      if (this.quit || /^\s*0\s*(,\s*)?(\/|$)/.test(record.line)) return
      yield record
    }
  }
}
