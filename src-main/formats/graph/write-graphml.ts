import type { Grid } from '../../grid/grid'
import { nodeId } from '../../grid/lookup'
import { escapeMarkup } from '../../results/markup'
import { cellAt, type Column, type Table } from '../../results/tables/table'
import { marksOf, rowChunks, XML_DECLARATION } from '../export/markup'

/** The names that Gephi looks for, to label nodes and to lay them out by place. */
const GEPHI_NAMES = new Map(Object.entries({ name: 'label', lon: 'longitude', lat: 'latitude' }))

const GRAPHML_TYPES: Partial<Record<Column['kind'], string>> = { number: 'double', boolean: 'boolean' }

/** `nodes` starts with the ids, and `lines` with the two ends. */
export function* graphMlChunks(nodes: Table, lines: Table, grid: Grid): Iterable<string> {
  const data = { node: nodes.columns.slice(1), edge: lines.columns.slice(2) }
  const dataXml = (domain: keyof typeof data, row: number): string =>
    data[domain]
      .map((column, key) => {
        const cell = String(cellAt(column, row, grid) ?? '')
        return cell && `<data key="${domain[0]}${key}">${escapeMarkup(cell)}</data>`
      })
      .join('')
  const id = (node: number): string => escapeMarkup(nodeId(grid, node))
  const comments = marksOf(grid).map((mark) => `<!-- ${escapeMarkup(mark)} -->\n`)

  yield `${XML_DECLARATION}${comments.join('')}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n`
  for (const [domain, columns] of Object.entries(data))
    for (const [key, column] of columns.entries()) {
      const usual = GEPHI_NAMES.get(column.key)
      const name = usual && !columns.some((other) => other.key === usual) ? usual : column.key
      const type = GRAPHML_TYPES[column.kind] ?? 'string'
      yield `<key id="${domain[0]}${key}" for="${domain}" attr.name="${escapeMarkup(name)}" attr.type="${type}"/>\n`
    }
  yield '<graph edgedefault="undirected">\n'
  yield* rowChunks(0, grid.nodes.count, (node) => `<node id="${id(node)}">${dataXml('node', node)}</node>\n`)
  const { from, to, count } = grid.lines
  yield* rowChunks(
    0,
    count,
    (line) => `<edge source="${id(from[line])}" target="${id(to[line])}">${dataXml('edge', line)}</edge>\n`,
  )
  yield '</graph>\n</graphml>\n'
}
