import { InputError } from '../../errors'
import { layoutOf, REVISIONS, rawSectionsOf, type SectionName } from './layouts'
import { placesOf, RawRecord, type RawData, type RecordLine } from './records'

const FIELD = /[ \t]*(?:'([^']*)'|"([^"]*)"|([^\s,/]*))[ \t]*(,?)/y
const QUIT = /^\s*Q\s*(\/|$)/i
const SECTION_END = /^\s*0\s*(,\s*)?(\/|$)/
const COMMENTED_REVISION = /PSS.{1,4}E[- ]*(\d\d)/i
const NO_FIELDS = placesOf([])

/** Commas or spaces separate fields, an empty one takes its default, and a slash starts a comment. */
function cellsOf(line: string): string[] {
  const cells: string[] = []
  FIELD.lastIndex = 0
  for (;;) {
    const [, single, double, bare, comma] = FIELD.exec(line) as string[]
    if (bare === '' && !comma) return cells
    cells.push((single ?? double ?? bare).trim())
  }
}

class RawLines {
  private readonly lines: string[]
  private at = 0
  /** A `Q` record ends the data early. */
  private quit = false

  constructor(
    text: string,
    readonly file: string,
  ) {
    this.lines = text.split(/\r\n?|\n/)
  }

  get ended(): boolean {
    return this.quit || this.peek() === undefined
  }

  /** Passes the title lines, which may hold anything. */
  skip(count: number): void {
    this.at += count
  }

  peek(): string | undefined {
    while (this.at < this.lines.length && /^\s*(@!|$)/.test(this.lines[this.at])) this.at++
    return this.lines.at(this.at)
  }

  next(placeOf = NO_FIELDS): RecordLine {
    const line = this.peek()
    if (line === undefined)
      throw new InputError('The file ends in the middle of its data, so it is cut short.', 'Copy it again.', {
        file: this.file,
        row: this.lines.length,
      })
    this.at++
    return { cells: cellsOf(line), placeOf, row: this.at }
  }

  /** Whether the section has another record. If not, this passes the 0 or Q that ends it. */
  hasRecord(): boolean {
    if (this.quit) return false
    const line = this.peek() ?? ''
    this.quit = QUIT.test(line)
    if (!this.quit && !SECTION_END.test(line)) return true
    this.at++
    return false
  }
}

const layoutPlaces = (...given: Parameters<typeof layoutOf>): Map<string, number>[] =>
  layoutOf(...given).map((names) => placesOf(names.split(/ +/)))

const POINT = placesOf(['itable', 'tap', 'refact', 'imfact'])

/** A record for each point, as RAWX has them. From revision 34 the factors are complex, and a table may run over several lines. */
function correctionPoints(lines: RawLines, revision: number): RawRecord[] {
  const { cells, row } = lines.next()
  const [table, ...values] = cells
  const width = revision >= 34 ? 3 : 2
  const isEnd = (point: string[]): boolean => point.slice(1).every((value) => Number(value) === 0)
  const continues = (line = ''): boolean =>
    !SECTION_END.test(line) && !QUIT.test(line) && cellsOf(line).length % 3 === 0
  while (width === 3 && !isEnd(values.slice(-3)) && continues(lines.peek()))
    values.push(...lines.next().cells)
  const points: RawRecord[] = []
  for (let at = 0; at < values.length && !isEnd(values.slice(at, at + width)); at += width)
    points.push(
      new RawRecord(lines.file, [{ cells: [table, ...values.slice(at, at + width)], placeOf: POINT, row }]),
    )
  return points
}

const CONVERTER = placesOf(['name', 'ib'])

/** Reads the lines that follow a multi-terminal DC line's first, and gives its converters as RAWX has them. */
function multiTerminalConverters(lines: RawLines, dcLine: RawRecord): RawRecord[] {
  const converters: RawRecord[] = []
  for (let left = dcLine.number('nconv'); left > 0; left--) {
    const { cells, row } = lines.next()
    converters.push(
      new RawRecord(lines.file, [{ cells: [dcLine.text('name'), ...cells], placeOf: CONVERTER, row }]),
    )
  }
  for (let left = dcLine.number('ndcbs') + dcLine.number('ndcln'); left > 0; left--) lines.next()
  return converters
}

/** `layout` gives the places of the fields in each of the record's lines. */
function nextRecord(lines: RawLines, section: SectionName, layout: Map<string, number>[]): RawRecord {
  const parts = [lines.next(layout[0])]
  const record = new RawRecord(lines.file, parts)
  // Some writers put a description between a rating set's name and its ratings.
  if (section === 'swdratset' && parts[0].cells.length > layout[0].size) parts[0].cells.splice(1, 1)
  const hasTwoWindings = section === 'transformer' && record.number('kbus', 0) === 0
  const lineCount = hasTwoWindings ? layout.length - 1 : layout.length
  while (parts.length < lineCount) parts.push(lines.next(layout[parts.length]))
  return record
}

function readSection(
  lines: RawLines,
  section: SectionName,
  revision: number,
  sections: RawData['sections'],
): void {
  const layout = layoutPlaces(section, revision)
  const records: RawRecord[] = []
  const converters: RawRecord[] = []
  while (lines.hasRecord()) {
    if (section === 'impcor') {
      records.push(...correctionPoints(lines, revision))
      continue
    }
    const record = nextRecord(lines, section, layout)
    records.push(record)
    if (section === 'ntermdc')
      for (const converter of multiTerminalConverters(lines, record)) converters.push(converter)
  }
  sections.set(section, records)
  if (section === 'ntermdc') sections.set('ntermdcconv', converters)
}

/** Writers differ in which of the last sections they give, and none is modelled, so they are read leniently. */
function readLastSections(lines: RawLines, revision: number, sections: RawData['sections']): void {
  for (const section of ['gne', 'indmach', 'sub'] as const) {
    const records: RawRecord[] = []
    const [places] = section === 'sub' ? [NO_FIELDS] : layoutPlaces(section, revision)
    while (!lines.ended) {
      if (!lines.hasRecord()) {
        if (section === 'sub') continue
        break
      }
      const line = lines.next(places)
      // The further lines of a GNE device hold numbers alone.
      const startsRecord =
        section === 'gne' ? Number.isNaN(Number(line.cells[1] ?? 0)) : /\w/.test(line.cells.join(''))
      if (startsRecord) records.push(new RawRecord(lines.file, [line]))
    }
    sections.set(section, records)
  }
}

export function parseRawText(text: string, file: string): RawData {
  const lines = new RawLines(text, file)
  // Before revision 31, only the comment on the first line may give it.
  const commented = COMMENTED_REVISION.exec(lines.peek() ?? '')?.[1]
  const header = new RawRecord(file, [lines.next(layoutPlaces('caseid', REVISIONS.first)[0])])
  const revision = Math.floor(header.number('rev', Number(commented ?? REVISIONS.first)))
  if (revision < REVISIONS.first || revision > REVISIONS.last)
    throw header.refuse(
      `This is revision ${revision} of the RAW format.`,
      `Save it as one of revisions ${REVISIONS.first} to ${REVISIONS.last}.`,
    )
  lines.skip(2)
  // From revision 34, solver settings may come before the buses.
  if (revision >= 34 && !/^\s*[1-9]/.test(lines.peek() ?? '')) while (lines.hasRecord()) lines.next()
  const sections: RawData['sections'] = new Map()
  for (const section of rawSectionsOf(revision)) readSection(lines, section, revision, sections)
  readLastSections(lines, revision, sections)
  return { header, sections, revisionAssumed: !header.text('rev') && !commented }
}
