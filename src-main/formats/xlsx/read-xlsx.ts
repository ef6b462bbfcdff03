import { posix } from 'node:path'
import { InputError } from '../../errors'
import { TextBuilder } from '../../grid/text-builder'
import { textAt } from '../../grid/text-column'
import { allowanceFor, zipMembers } from '../archives'
import type { Content, InputFile } from '../format'
import { LIMITS } from '../limits'
import type { ReadContext } from '../read-context'
import { memorySource, readBytes } from '../source'
import { findHeading, isComment } from '../table/header'
import { SheetBuilder } from '../table/memory-sheet'
import { decimalMarks } from '../table/numbers'
import type { SampleRow, Sheet } from '../table/sheet'
import { walkXml, type XmlVisitor } from '../xml'

const SAMPLE_ROWS = 200
const DAY_MS = 86_400_000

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
): { add(row: SampleRow): void; finish(): Sheet | undefined } {
  const first: SampleRow[] = []
  let table: { rows: SheetBuilder; width: number; more: Partial<Sheet> } | undefined
  const store = ({ row, cells }: SampleRow, own: NonNullable<typeof table>): void => {
    own.rows.addRow(row)
    cells.forEach(
      (cell, column) => cell && own.rows.set(column < own.width ? column : `Column ${column + 1}`, cell),
    )
  }
  const start = (): NonNullable<typeof table> => {
    const width = Math.max(...first.map(({ cells }) => cells.length))
    const padded = first.map(({ row, cells }) => ({
      row,
      cells: Array.from({ length: width }, (_, column) => cells[column] ?? ''),
    }))
    const { header, headless, firstData } = findHeading(padded, context)
    const data = padded.slice(firstData)
    const { decimal } = context.options
    const marks = decimal
      ? header.map(() => decimal)
      : decimalMarks(
          data.map(({ cells }) => cells),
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

/** A workbook: each worksheet is a table. A formula counts as the value that was saved with it. */
export default async function readXlsx({ source }: InputFile, context: ReadContext): Promise<Content> {
  const file = source.name
  const notWorkbook = new InputError(
    'This is no xlsx workbook, or it has a password.',
    'Save it as xlsx, without one.',
    { file },
  )
  if (readBytes(source, 0, 2).toString() !== 'PK') throw notWorkbook
  const members = new Map(zipMembers(source, allowanceFor(source)).map((member) => [member.name, member]))
  const walk = async (path: string, visitor: XmlVisitor): Promise<void> => {
    const bytes = members.get(path)?.extract()
    if (bytes) await walkXml(memorySource(file, bytes), context, visitor)
  }
  if (!members.has('xl/workbook.xml')) throw notWorkbook

  const listed: { title: string; id?: string }[] = []
  let epoch = Date.UTC(1899, 11, 30)
  await walk('xl/workbook.xml', {
    open(name, attributes) {
      if (name === 'workbookPr' && /1|true/.test(attributes.date1904 ?? '')) epoch = Date.UTC(1904, 0, 1)
      if (name === 'sheet')
        listed.push({
          title: attributes.name ?? '',
          id: Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1],
        })
    },
  })
  const paths = new Map<string | undefined, string>()
  await walk('xl/_rels/workbook.xml.rels', {
    open: (_, { Id, Target = '' }) => void paths.set(Id, posix.resolve('/xl', Target).slice(1)),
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

  const sheets: Sheet[] = []
  for (const { title, id } of listed) {
    const collector = sheetCollector(`${file}[${title.replaceAll('/', ' ')}]`, context)
    let [row, column, cells] = [0, -1, [] as string[]]
    let cell: Record<string, string | undefined> = {}
    const value = (): string => {
      if (cell.t === 's') return Number(text || NaN) < strings.count ? textAt(strings, Number(text)) : ''
      if (cell.t === 'b') return String(text === '1')
      if ((cell.t ?? 'n') !== 'n' || text === '') return unescaped(text)
      const shown = (formatters[Number(cell.s)] ?? String)(Number(text))
      // A stored number is never in doubt, as the text 1.234 can be.
      return /^-?\d{1,3}\.\d{3}$/.test(shown) ? `${shown}0` : shown
    }
    await walk(paths.get(id) ?? '', {
      open(name, attributes) {
        if (name === 'row') [row, column, cells] = [Number(attributes.r) || row + 1, -1, []]
        else if (name === 'c')
          [cell, column, text] = [attributes, attributes.r ? columnOf(attributes.r) : column + 1, '']
      },
      close(name, content, parent) {
        if (name === 'v' || (name === 't' && parent !== 'rPh')) text += content
        else if (name === 'c' && column < LIMITS.columns) {
          const trimmed = value().trim()
          if (trimmed) cells[column] = trimmed
        } else if (name === 'row' && cells.length > 0) collector.add({ row, cells })
      },
    })
    const sheet = collector.finish()
    if (sheet) sheets.push(sheet)
  }
  return { sheets }
}
