import type { Grid } from '../grid/grid'
import { textAt, textCount, type TextColumn } from '../grid/text-column'
import { onceFor } from '../grid/topology'
import type { Element } from '../results/map/spatial-index'

const MOST_MATCHES = 12

const folded = (text: string): string =>
  text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().replaceAll('\n', ' ')

/** A whole column as one string with a line break round each row, which `indexOf` scans in milliseconds. */
const searchable = onceFor((column: TextColumn) => {
  const rows = Array.from({ length: textCount(column) }, (_, row) => folded(textAt(column, row)))
  const starts = new Int32Array(rows.length + 1)
  rows.forEach((text, row) => (starts[row + 1] = starts[row] + text.length + 1))
  return { text: `\n${rows.join('\n')}\n`, starts }
})

function* rowsWith(column: TextColumn, needle: string): Iterable<number> {
  const { text, starts } = searchable(column)
  let row = 0
  for (let at = text.indexOf(needle); at >= 0; at = text.indexOf(needle, starts[row + 1])) {
    while (starts[row + 1] <= at) row++
    yield row
  }
}

/** Nodes and lines by name or id, whatever the case and accents: whole matches, then beginnings, then the rest. */
export function search({ nodes, lines }: Grid, query: string): Element[] {
  const wanted = folded(query.trim())
  const columns = [
    ['node', nodes.name],
    ['node', nodes.id],
    ['line', lines.name],
    ['line', lines.id],
  ] as const
  const found = new Map<string, Element>()
  for (const needle of wanted ? [`\n${wanted}\n`, `\n${wanted}`, wanted] : [])
    for (const [kind, column] of columns)
      for (const index of column ? rowsWith(column, needle) : [])
        if (found.set(`${kind} ${index}`, { kind, index }).size === MOST_MATCHES) return [...found.values()]
  return [...found.values()]
}
