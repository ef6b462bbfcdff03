// Writes a workbook's XML a row at a time, which fflate zips. For a million rows, write-excel-file took nearly four times
// as long and 1.4 GB against 0.24 GB, since it needs them all at once. The streaming writer of exceljs was almost as quick
// and lean as this one, but it has had no release since 2023.
import type { Grid } from '../../grid/grid'
import { escapeMarkup } from '../../results/markup'
import { cellAt, rowCount, type Cell, type Table } from '../../results/tables/table'
import { zipChunks } from '../bytes/zip'
import { rowChunks, XML_DECLARATION } from '../export/markup'

/** Excel holds 1,048,576 rows a sheet, and 32,767 characters a cell. */
const ROWS_PER_SHEET = 1_000_000
export const LONGEST_CELL = 32_767
const SCHEMAS = 'http://schemas.openxmlformats.org'
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`

const STYLES =
  `<styleSheet ${MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
  '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
  '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>' +
  '<cellXfs count="2"><xf/><xf fontId="1" applyFont="1"/></cellXfs>' +
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'

const columnLetters = (column: number): string =>
  (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26))

/** Text is an inline string, which no spreadsheet runs as a formula. */
function cellXml(cell: Cell, opening: string): string {
  if (cell === null || cell === '') return ''
  if (typeof cell === 'boolean') return `${opening} t="b"><v>${Number(cell)}</v></c>`
  if (typeof cell === 'number' && Number.isFinite(cell)) return `${opening}><v>${cell}</v></c>`
  const text = String(cell)
    .slice(0, LONGEST_CELL)
    .replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_')
  return `${opening} t="inlineStr"><is><t xml:space="preserve">${escapeMarkup(text)}</t></is></c>`
}

function* sheetXml(table: Table, grid: Grid | undefined, start: number, title?: string): Iterable<string> {
  const names = table.columns.map((_, column) => columnLetters(column))
  const rowXml = (cells: Cell[], row: number, style = ''): string =>
    `<row r="${row}">${cells.map((cell, column) => cellXml(cell, `<c r="${names[column]}${row}"${style}`)).join('')}</row>`
  const headerRow = title ? 2 : 1
  const widths = table.columns.map(
    ({ key }, column) =>
      `<col min="${column + 1}" max="${column + 1}" width="${Math.min(40, Math.max(14, key.length + 3))}" customWidth="1"/>`,
  )
  yield `${XML_DECLARATION}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0"><pane ySplit="${headerRow}" topLeftCell="A${headerRow + 1}" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>${widths.join('')}</cols><sheetData>`
  if (title) yield rowXml([title], 1)
  const header = table.columns.map(({ key }) => key)
  const inBold = ' s="1"'
  yield rowXml(header, headerRow, inBold)
  yield* rowChunks(start, Math.min(rowCount(table), start + ROWS_PER_SHEET), (row) => {
    const cells = table.columns.map((column) => cellAt(column, row, grid))
    return rowXml(cells, headerRow + 1 + row - start)
  })
  yield '</sheetData></worksheet>'
}

/** A worksheet holds the rows of its table from `part * ROWS_PER_SHEET` on. */
interface Worksheet {
  table: Table
  part: number
  id: number
  path: string
}

function worksheetsOf(tables: Table[]): Worksheet[] {
  const sheets: Worksheet[] = []
  for (const table of tables) {
    const partCount = Math.ceil(rowCount(table) / ROWS_PER_SHEET) || 1
    for (let part = 0; part < partCount; part++) {
      const id = sheets.length + 1
      sheets.push({ table, part, id, path: `worksheets/sheet${id}.xml` })
    }
  }
  return sheets
}

/** Excel allows 31 characters, and few signs. */
function sheetName({ table, part }: Worksheet): string {
  const stem = table.id.replace(/[^\w -]/g, ' ').slice(0, 27)
  return part === 0 ? stem : `${stem} ${part + 1}`
}

function contentTypesXml(sheets: Worksheet[]): string {
  const override = (path: string, type: string): string =>
    `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`
  return [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    override('workbook.xml', 'sheet.main'),
    override('styles.xml', 'styles'),
    ...sheets.map(({ path }) => override(path, 'worksheet')),
    '</Types>',
  ].join('')
}

function relationsXml(relations: { id: number; type: string; path: string }[]): string {
  const elements = relations.map(
    ({ id, type, path }) => `<Relationship Id="rId${id}" Type="${RELATIONS}/${type}" Target="${path}"/>`,
  )
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${elements.join('')}</Relationships>`
}

function workbookXml(sheets: Worksheet[]): string {
  const elements = sheets.map(
    (sheet) => `<sheet name="${sheetName(sheet)}" sheetId="${sheet.id}" r:id="rId${sheet.id}"/>`,
  )
  return `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${elements.join('')}</sheets></workbook>`
}

/** A workbook with a sheet for each table, made as it is written. A long table goes on in further sheets. */
export function xlsxChunks(tables: Table[], grid: Grid | undefined, title?: string): Iterable<Uint8Array> {
  const sheets = worksheetsOf(tables)
  const fixed = {
    '[Content_Types].xml': contentTypesXml(sheets),
    '_rels/.rels': relationsXml([{ id: 1, type: 'officeDocument', path: 'xl/workbook.xml' }]),
    'xl/workbook.xml': workbookXml(sheets),
    'xl/_rels/workbook.xml.rels': relationsXml([
      ...sheets.map(({ id, path }) => ({ id, type: 'worksheet', path })),
      { id: 0, type: 'styles', path: 'styles.xml' },
    ]),
    'xl/styles.xml': STYLES,
  }
  return zipChunks([
    ...Object.entries(fixed).map(([path, xml]): [string, string[]] => [path, [XML_DECLARATION + xml]]),
    ...sheets.map(({ table, part, path }): [string, Iterable<string>] => [
      `xl/${path}`,
      sheetXml(table, grid, part * ROWS_PER_SHEET, title),
    ]),
  ])
}
