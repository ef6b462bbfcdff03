// Workbooks, read from saxes's events. read-excel-file gives an error cell, or a formula without its value, as an empty
// cell, and does not say which sheets are hidden.
import { posix } from 'node:path'
import { InputError } from '../../errors'
import { TextBuilder } from '../../grid/columns/text-builder'
import { textAt } from '../../grid/columns/text-column'
import { counted, listed } from '../../results/sentences/phrases'
import { hasGivenRoles, isNamed } from '../assemble/roles/roles'
import { allowanceFor, zipMembers } from '../bytes/archives'
import { memorySource, readBytes } from '../bytes/source'
import type { Content, InputFile } from '../format'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { LIMITS } from '../limits'
import { findHeading, isComment } from '../table/header'
import { SheetBuilder } from '../table/memory-sheet'
import { decimalMarks, UNSAVED_FORMULA } from '../table/numbers'
import type { SampleRow, Sheet } from '../table/sheet'
import { walkXml, type XmlVisitor } from '../text/xml'

const SAMPLE_ROWS = 200
const DAY_MS = 86_400_000

/** `stored` lists the cells that hold a number such as 1.234, which as text could also mean 1234. */
type StoredRow = SampleRow & { stored: number[] }

/** A fourth decimal takes away the doubt. */
const beyondDoubt = (
  { cells, stored }: StoredRow,
  isNeeded = (column: number): boolean => column >= 0,
): string[] =>
  stored.length
    ? cells.map((cell, column) => (stored.includes(column) && isNeeded(column) ? `${cell}0` : cell))
    : cells

const unescaped = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))

/** `AB12` is column 27. */
const columnOf = (reference: string): number =>
  [...(/^[A-Z]{1,3}/.exec(reference)?.[0] ?? 'A')].reduce(
    (sum, letter) => 26 * sum + letter.charCodeAt(0) - 64,
    0,
  ) - 1

/** What a number format does to a value, where that matters: dates, and ids padded as `007`. */
function formatterOf(id: number, code: string, epoch: number): ((value: number) => string) | undefined {
  if (/^00+$/.test(code))
    return (value) =>
      Number.isInteger(value) && value >= 0 ? String(value).padStart(code.length, '0') : String(value)
  if (!((id >= 14 && id <= 17) || id === 22 || /[dy]/i.test(code.replace(/"[^"]*"|\[[^[\]]*\]|\\./g, ''))))
    return undefined
  return (value) =>
    new Date(Math.round(epoch + value * DAY_MS)).toJSON()?.replace(/(T00:00:00)?\.000Z$/, '') ?? String(value)
}

/** Takes a worksheet's rows one at a time, and finds its header once it has seen the first of them. */
function sheetCollector(
  name: string,
  context: ReadContext,
): { add(row: StoredRow): void; finish(): Sheet | undefined } {
  const first: StoredRow[] = []
  let table: { rows: SheetBuilder; width: number; more: Partial<Sheet> } | undefined
  const store = (row: StoredRow, own: NonNullable<typeof table>): void => {
    own.rows.addRow(row.row)
    beyondDoubt(row, (column) => Boolean(own.more.marks?.[column]?.endsWith('comma'))).forEach(
      (cell, column) => cell && own.rows.set(column < own.width ? column : `Column ${column + 1}`, cell),
    )
  }
  const start = (): NonNullable<typeof table> => {
    const width = Math.max(...first.map(({ cells }) => cells.length))
    const padded = first.map(({ row, cells, stored }) => ({
      row,
      stored,
      cells: Array.from({ length: width }, (_, column) => cells[column] ?? ''),
    }))
    const { header, headless, firstData } = findHeading(padded, context)
    const data = padded.slice(firstData)
    const { decimal } = context.options
    const marks = decimal
      ? header.map(() => decimal)
      : decimalMarks(
          data.map((row) => beyondDoubt(row)),
          width,
          'likely-point',
        )
    const synthetic = padded
      .slice(0, firstData)
      .some(({ cells }) => isComment(cells) && /^. *synthetic:/i.test(cells[0]))
    const own = {
      rows: new SheetBuilder(name, header),
      width: header.length,
      more: { headless, marks, synthetic },
    }
    for (const row of data) store(row, own)
    return own
  }
  return {
    add(row) {
      if (table) store(row, table)
      else if (first.push(row) === SAMPLE_ROWS) table = start()
    },
    finish: () => (first.length ? (table ??= start()).rows.finish(table.more) : undefined),
  }
}

type Walk = (path: string, visitor: XmlVisitor) => Promise<void>

/** What the cells of every sheet refer to. */
interface Workbook {
  sheets: { title: string; path: string; isHidden: boolean }[]
  formatters: ReturnType<typeof formatterOf>[]
  strings: TextBuilder
}

async function readWorkbook(walk: Walk): Promise<Workbook> {
  const paths = new Map<string | undefined, string>()
  await walk('xl/_rels/workbook.xml.rels', {
    open: (_, { Id, Target = '' }) => void paths.set(Id, posix.resolve('/xl', Target).slice(1)),
  })
  const sheets: Workbook['sheets'] = []
  let epoch = Date.UTC(1899, 11, 30)
  await walk('xl/workbook.xml', {
    open(name, attributes) {
      if (name === 'workbookPr' && /1|true/.test(attributes.date1904 ?? '')) epoch = Date.UTC(1904, 0, 1)
      if (name === 'sheet')
        sheets.push({
          title: attributes.name ?? '',
          path: paths.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]) ?? '',
          isHidden: /hidden/i.test(attributes.state ?? ''),
        })
    },
  })
  const codes = new Map<string | undefined, string>()
  let formatters: ReturnType<typeof formatterOf>[] = []
  await walk('xl/styles.xml', {
    open(name, { numFmtId, formatCode = '' }) {
      if (name === 'numFmt') codes.set(numFmtId, formatCode.slice(0, 255))
      else if (name === 'cellXfs') formatters = []
      else if (name === 'xf') formatters.push(formatterOf(Number(numFmtId), codes.get(numFmtId) ?? '', epoch))
    },
  })
  const strings = new TextBuilder()
  let text = ''
  await walk('xl/sharedStrings.xml', {
    close(name, content, parent) {
      if (name === 't' && parent !== 'rPh') text += content
      if (name !== 'si') return
      strings.add(unescaped(text))
      text = ''
    },
  })

  return { sheets, formatters, strings }
}

/** Visits a worksheet's XML, and hands over each row that is not empty. */
function rowVisitor({ strings, formatters }: Workbook, add: (row: StoredRow) => void): XmlVisitor {
  let current: StoredRow = { row: 0, cells: [], stored: [] }
  let cell: Record<string, string | undefined> = {}
  let column = -1
  let text = ''
  let hasFormula = false
  const value = (): string => {
    if (hasFormula && text === '' && cell.t !== 'str') return UNSAVED_FORMULA
    if (cell.t === 's') return Number(text || NaN) < strings.count ? textAt(strings, Number(text)) : ''
    if (cell.t === 'b') return String(text === '1')
    if ((cell.t ?? 'n') !== 'n' || text === '' || /^\d{16,}$/.test(text)) return unescaped(text)
    const shown = (formatters[Number(cell.s)] ?? String)(Number(text))
    if (/^-?\d{1,3}\.\d{3}$/.test(shown)) current.stored.push(column)
    return shown
  }
  return {
    open(name, attributes) {
      if (name === 'row') {
        current = { row: Number(attributes.r) || current.row + 1, cells: [], stored: [] }
        column = -1
      } else if (name === 'c') {
        cell = attributes
        column = attributes.r ? columnOf(attributes.r) : column + 1
        text = ''
        hasFormula = false
      } else if (name === 'f') hasFormula = true
    },
    close(name, content, parent) {
      if (name === 'v' || (name === 't' && parent !== 'rPh')) text += content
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
  return (await import('../pandapower/pandapower')).readPandapowerSheets(used, file, context)
}
