// Workbooks, read from saxes's events. read-excel-file gives an error cell, or a formula without its value, as an empty
// cell, and does not say which sheets are hidden.
import { posix } from 'node:path'
import { InputError } from '../../errors'
import { TextBuilder } from '../../grid/columns/text-builder'
import { textAt } from '../../grid/columns/text-column'
import { counted, listed } from '../../results/sentences/phrases'
import { unitsPerHourIn } from '../assemble/feeders/quantities'
import { hasGivenRoles, isNamed } from '../assemble/roles/roles'
import { allowanceFor, zipMembers } from '../bytes/archives'
import { memorySource, readBytes } from '../bytes/source'
import type { Content, InputFile } from '../format'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { LIMITS } from '../limits'
import { findHeading, holdsDate, isComment } from '../table/header'
import { SheetBuilder } from '../table/memory-sheet'
import { decimalMarks, UNSAVED_FORMULA } from '../table/numbers'
import type { SampleRow, Sheet } from '../table/sheet'
import { walkXml, type XmlVisitor } from '../text/xml'
import { clockText, styleOf, type CellStyle } from './number-formats'

const SAMPLE_ROWS = 200

interface SheetRow extends SampleRow {
  /** The cells that are stored as a number such as 1.234, which as text could also mean 1234. */
  ambiguous: number[]
  /** The cells that are shown as a time such as 4:30, and stored in days. */
  clocks: number[]
  /** The order of day and month in which the row's first date is shown. */
  dateOrder?: CellStyle['dateOrder']
}

/** The row's cells, with a fourth decimal on the ambiguous numbers of some columns, so that they read as decimals. */
function unambiguousCells({ cells, ambiguous }: SheetRow, isNeeded: (column: number) => boolean): string[] {
  if (ambiguous.length === 0) return cells
  return cells.map((cell, column) => (ambiguous.includes(column) && isNeeded(column) ? `${cell}0` : cell))
}

const unescapeText = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))

/** `AB12` is column 27. */
function columnOf(reference: string): number {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0] ?? 'A'
  let number = 0
  for (const letter of letters) number = 26 * number + letter.charCodeAt(0) - 64
  return number - 1
}

/** A worksheet whose header is known, with the rows so far. */
interface OpenTable {
  rows: SheetBuilder
  width: number
  /** For each column of repair or switching times, how many of its unit make an hour. */
  unitsPerHour: (number | undefined)[]
  hasDates: boolean
  facts: Pick<Sheet, 'headless' | 'marks' | 'synthetic' | 'dateOrder'>
}

/** A cell that is shown as a time. Beside dates it is a time of day or a duration, unless its column has a unit. */
function shownTime({ unitsPerHour, hasDates }: OpenTable, cell: string, column: number): string {
  const perHour = unitsPerHour[column]
  if (perHour) return String(Number((Number(cell) * 24 * perHour).toPrecision(12)))
  return hasDates ? clockText(cell) : cell
}

function addToTable(table: OpenTable, row: SheetRow): void {
  const { rows, width, facts } = table
  facts.dateOrder ??= row.dateOrder
  rows.addRow(row.row)
  const cells = unambiguousCells(row, (column) => Boolean(facts.marks[column]?.endsWith('comma')))
  cells.forEach((cell, column) => {
    const text = row.clocks.includes(column) ? shownTime(table, cell, column) : cell
    if (text) rows.set(column < width ? column : `Column ${column + 1}`, text)
  })
}

/** Finds the header and the decimal marks in a worksheet's first rows, and takes in the data among them. */
function startTable(name: string, firstRows: SheetRow[], context: ReadContext): OpenTable {
  const width = Math.max(...firstRows.map(({ cells }) => cells.length))
  const padded = firstRows.map((row) => ({
    ...row,
    cells: Array.from({ length: width }, (_, column) => row.cells[column] ?? ''),
  }))
  const { header, headless, firstData } = findHeading(padded, context)
  const data = padded.slice(firstData)
  const { decimal } = context.options
  const cells = data.map((row) => unambiguousCells(row, () => true))
  const marks = decimal ? header.map(() => decimal) : decimalMarks(cells, width, 'likely-point')
  const synthetic = padded
    .slice(0, firstData)
    .some(({ cells }) => isComment(cells) && /^. *synthetic:/i.test(cells[0]))
  const table = {
    rows: new SheetBuilder(name, header),
    width: header.length,
    unitsPerHour: header.map(unitsPerHourIn),
    hasDates: data.some(({ cells }) => holdsDate(cells)),
    facts: { headless, marks, synthetic },
  }
  for (const row of data) addToTable(table, row)
  return table
}

/** Takes a worksheet's rows one at a time, and finds its header once it has seen the first of them. */
function sheetCollector(
  name: string,
  context: ReadContext,
): { add(row: SheetRow): void; finish(): Sheet | undefined } {
  const firstRows: SheetRow[] = []
  let table: OpenTable | undefined
  return {
    add(row) {
      if (table) return addToTable(table, row)
      firstRows.push(row)
      if (firstRows.length === SAMPLE_ROWS) table = startTable(name, firstRows, context)
    },
    finish() {
      if (firstRows.length === 0) return undefined
      table ??= startTable(name, firstRows, context)
      return table.rows.finish(table.facts)
    },
  }
}

/** Visits the XML of one part of the workbook, if it has that part. */
type Walk = (path: string, visitor: XmlVisitor) => Promise<void>

/** What the cells of every sheet refer to. */
interface Workbook {
  sheets: { title: string; path: string; isHidden: boolean }[]
  styles: CellStyle[]
  strings: TextBuilder
}

/** The workbook's sheets, and the time from which its dates count. */
async function readContents(walk: Walk): Promise<{ sheets: Workbook['sheets']; epoch: number }> {
  const paths = new Map<string | undefined, string>()
  await walk('xl/_rels/workbook.xml.rels', {
    open(_, { Id, Target = '' }) {
      paths.set(Id, posix.resolve('/xl', Target).slice(1))
    },
  })
  const sheets: Workbook['sheets'] = []
  let epoch = Date.UTC(1899, 11, 30)
  await walk('xl/workbook.xml', {
    open(name, attributes) {
      if (name === 'workbookPr' && /1|true/.test(attributes.date1904 ?? '')) epoch = Date.UTC(1904, 0, 1)
      if (name !== 'sheet') return
      const relation = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]
      sheets.push({
        title: attributes.name ?? '',
        path: paths.get(relation) ?? '',
        isHidden: /hidden/i.test(attributes.state ?? ''),
      })
    },
  })
  return { sheets, epoch }
}

async function readStyles(walk: Walk, epoch: number): Promise<Workbook['styles']> {
  const codes = new Map<string | undefined, string>()
  let styles: Workbook['styles'] = []
  await walk('xl/styles.xml', {
    open(name, { numFmtId, formatCode = '' }) {
      if (name === 'numFmt') codes.set(numFmtId, formatCode.slice(0, 255))
      // The named styles come first and are `xf` elements too, but cells count from here.
      else if (name === 'cellXfs') styles = []
      else if (name === 'xf') styles.push(styleOf(Number(numFmtId), codes.get(numFmtId) ?? '', epoch))
    },
  })
  return styles
}

/** `rPh` holds the pronunciation of Japanese text, which is no part of the cell. */
const isCellText = (name: string, parent?: string): boolean => name === 't' && parent !== 'rPh'

async function readSharedStrings(walk: Walk): Promise<TextBuilder> {
  const strings = new TextBuilder()
  let text = ''
  await walk('xl/sharedStrings.xml', {
    close(name, content, parent) {
      if (isCellText(name, parent)) text += content
      if (name !== 'si') return
      strings.add(unescapeText(text))
      text = ''
    },
  })
  return strings
}

async function readWorkbook(walk: Walk): Promise<Workbook> {
  const { sheets, epoch } = await readContents(walk)
  const styles = await readStyles(walk, epoch)
  const strings = await readSharedStrings(walk)
  return { sheets, styles, strings }
}

/** Visits a worksheet's XML, and hands over each row that is not empty. */
function rowVisitor({ strings, styles }: Workbook, add: (row: SheetRow) => void): XmlVisitor {
  let current: SheetRow = { row: 0, cells: [], ambiguous: [], clocks: [] }
  let cell: Record<string, string | undefined> = {}
  let column = -1
  let text = ''
  let hasFormula = false
  // The type `t` is `s` for a shared string, `str` for a formula's text, `b` for a boolean and `n` for a number.
  const value = (): string => {
    const type = cell.t ?? 'n'
    if (hasFormula && text === '' && type !== 'str') return UNSAVED_FORMULA
    if (type === 's') return Number(text || NaN) < strings.count ? textAt(strings, Number(text)) : ''
    if (type === 'b') return String(text === '1')
    // A double would round an id of 16 digits or more.
    if (type !== 'n' || text === '' || /^\d{16,}$/.test(text)) return unescapeText(text)
    const { format = String, isClock, dateOrder } = styles[Number(cell.s)] ?? {}
    current.dateOrder ??= dateOrder
    if (isClock) current.clocks.push(column)
    const shown = format(Number(text))
    if (/^-?\d{1,3}\.\d{3}$/.test(shown)) current.ambiguous.push(column)
    return shown
  }
  return {
    open(name, attributes) {
      if (name === 'row') {
        current = { row: Number(attributes.r) || current.row + 1, cells: [], ambiguous: [], clocks: [] }
        column = -1
      } else if (name === 'c') {
        cell = attributes
        column = attributes.r ? columnOf(attributes.r) : column + 1
        text = ''
        hasFormula = false
      } else if (name === 'f') hasFormula = true
    },
    close(name, content, parent) {
      if (name === 'v' || isCellText(name, parent)) text += content
      else if (name === 'c' && column < LIMITS.columns) {
        const trimmed = value().trim()
        if (trimmed) current.cells[column] = trimmed
      } else if (name === 'row' && current.cells.length > 0) add(current)
    },
  }
}

/** Each worksheet that is not hidden is a table. A formula counts as the value that was saved with it. */
export default async function readXlsx({ source }: InputFile, context: ReadContext): Promise<Content> {
  const file = source.name
  const notWorkbook = new InputError(
    'This is no xlsx workbook, or it has a password.',
    'Save it as xlsx, without one.',
    { file },
  )
  if (readBytes(source, 0, 2).toString() !== 'PK') throw notWorkbook
  const members = new Map(zipMembers(source, allowanceFor(source)).map((member) => [member.name, member]))
  const walk: Walk = async (path, visitor) => {
    const bytes = members.get(path)?.extract()
    if (bytes) await walkXml(memorySource(file, bytes), context, visitor)
  }
  if (!members.has('xl/workbook.xml')) throw notWorkbook

  const workbook = await readWorkbook(walk)
  const hidden = workbook.sheets.filter(({ isHidden }) => isHidden).map(({ title }) => `“${title}”`)
  if (hidden.length > 0)
    context.report(
      warning(
        'hidden-sheets',
        { file },
        `Left out as hidden: ${listed(hidden, 10)}. Unhide a sheet to use it.`,
      ),
    )
  const sheets: Sheet[] = []
  for (const { title, path } of workbook.sheets.filter(({ isHidden }) => !isHidden)) {
    const name = `${file}[${title.replaceAll('/', ' ')}]`
    const collector = sheetCollector(name, context)
    const unsaved: number[] = []
    await walk(
      path,
      rowVisitor(workbook, (row) => {
        if (row.cells.includes(UNSAVED_FORMULA)) unsaved.push(row.row)
        collector.add(row)
      }),
    )
    if (unsaved.length > 0)
      context.report(
        warning(
          'unsaved-formulas',
          { file: name, row: unsaved[0] },
          `Formulas were saved without their values in ${counted(unsaved.length, 'row')}, and read as ${UNSAVED_FORMULA}. Open the workbook in a spreadsheet program, and save it again.`,
        ),
      )
    const sheet = collector.finish()
    if (sheet) sheets.push(sheet)
  }
  const isPandapower = ['bus', 'dtypes', 'parameters'].every((wanted) =>
    workbook.sheets.some(({ title }) => title === wanted),
  )
  if (!isPandapower || hasGivenRoles(sheets, context.options)) return { sheets }
  const used = sheets.filter(({ name }) => !context.options.skip?.some((wanted) => isNamed(name, wanted)))
  const { readPandapowerSheets } = await import('../pandapower/pandapower')
  return readPandapowerSheets(used, file, context)
}
