import type { Grid } from '../../grid/grid'
import { escapeMarkup } from '../../results/markup'
import { cellAt, rowCount, type Cell, type Table } from '../../results/tables/table'
import { zipChunks } from '../bytes/zip'
import { rowChunks, XML_DECLARATION } from '../export/markup'

/** Excel holds 1,048,576 rows a sheet, and 32,767 characters a cell. */
const ROWS_PER_SHEET = 1_000_000
const LONGEST_CELL = 32_767
const SCHEMAS = 'http://schemas.openxmlformats.org'
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`

const STYLES =
  `<styleSheet ${MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
  '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
  '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>' +
  '<cellXfs count="2"><xf/><xf fontId="1" applyFont="1"/></cellXfs>' +
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'

const letters = (column: number): string =>
  (column >= 26 ? letters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26))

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
  const names = table.columns.map((_, column) => letters(column))
  const rowXml = (cells: Cell[], row: number, style = ''): string =>
    `<row r="${row}">${cells.map((cell, column) => cellXml(cell, `<c r="${names[column]}${row}"${style}`)).join('')}</row>`
  const top = title ? 2 : 1
  const widths = table.columns.map(
    ({ key }, column) =>
      `<col min="${column + 1}" max="${column + 1}" width="${Math.min(40, Math.max(14, key.length + 3))}" customWidth="1"/>`,
  )
  yield `${XML_DECLARATION}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0"><pane ySplit="${top}" topLeftCell="A${top + 1}" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>${widths.join('')}</cols><sheetData>`
  if (title) yield rowXml([title], 1)
  yield rowXml(
    table.columns.map(({ key }) => key),
    top,
    ' s="1"',
  )
  yield* rowChunks(start, Math.min(rowCount(table), start + ROWS_PER_SHEET), (row) =>
    rowXml(
      table.columns.map((column) => cellAt(column, row, grid)),
      top + 1 + row - start,
    ),
  )
  yield '</sheetData></worksheet>'
}

/** A workbook with a sheet for each table, made as it is written. A long table goes on in further sheets. */
export function xlsxChunks(tables: Table[], grid: Grid | undefined, title?: string): Iterable<Uint8Array> {
  const sheets = tables
    .flatMap((table) =>
      Array.from({ length: Math.ceil(rowCount(table) / ROWS_PER_SHEET) || 1 }, (_, part) => ({
        table,
        part,
      })),
    )
    .map((sheet, index) => ({ ...sheet, id: index + 1, path: `worksheets/sheet${index + 1}.xml` }))
  const each = (xml: (sheet: (typeof sheets)[number]) => string): string => sheets.map(xml).join('')
  const relation = (id: string, type: string, target: string): string =>
    `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`
  const relations = (xml: string): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${xml}</Relationships>`
  const part = (path: string, type: string): string =>
    `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`
  const nameOf = ({ table, part }: (typeof sheets)[number]): string =>
    `${table.id.replace(/[^\w -]/g, ' ').slice(0, 27)}${part ? ` ${part + 1}` : ''}`
  const fixed = {
    '[Content_Types].xml':
      `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
      `<Default Extension="xml" ContentType="application/xml"/>${part('workbook.xml', 'sheet.main')}${part('styles.xml', 'styles')}${each(({ path }) => part(path, 'worksheet'))}</Types>`,
    '_rels/.rels': relations(relation('rId1', 'officeDocument', 'xl/workbook.xml')),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${each((sheet) => `<sheet name="${nameOf(sheet)}" sheetId="${sheet.id}" r:id="rId${sheet.id}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(
      each(({ id, path }) => relation(`rId${id}`, 'worksheet', path)) +
        relation('rId0', 'styles', 'styles.xml'),
    ),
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
