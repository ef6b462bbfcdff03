import { extent } from '../engine/arrays'
import { onceFor } from '../engine/once'
import type { NamedRegion } from '../formats/hazard/file-facts'
import type { Towns } from '../grid/atlas'
import { textAt, textCount, type TextColumn } from '../grid/columns/text-column'
import { isLogAlone, type Grid } from '../grid/grid'
import type { MapElement } from '../results/map/spatial-index'
import { withoutCaseOrAccents } from '../results/sentences/phrases'
import type { NamedTown } from './protocol'

const MOST_MATCHES = 12
const MOST_TOWNS = 4
const MOST_LINES_SCANNED = 100_000
/** A town counts if it lies within this many degrees of the grid's box. */
const NEARBY = 0.5

/** A whole column as one string with a line break round each row, which `indexOf` scans in milliseconds. */
const joinedRowsOf = onceFor((column: TextColumn) => {
  const rows = Array.from({ length: textCount(column) }, (_, row) =>
    withoutCaseOrAccents(textAt(column, row)),
  )
  const starts = new Int32Array(rows.length + 1)
  for (let row = 0; row < rows.length; row++) starts[row + 1] = starts[row] + rows[row].length + 1
  return { text: `\n${rows.join('\n')}\n`, starts }
})

function* rowsWith(column: TextColumn, needle: string): Iterable<number> {
  const { text, starts } = joinedRowsOf(column)
  let row = 0
  for (let at = text.indexOf(needle); at >= 0; at = text.indexOf(needle, starts[row + 1])) {
    while (starts[row + 1] <= at) row++
    yield row
  }
}

/** What to look for in the joined rows: whole matches first, then beginnings, then the rest. */
const needlesFor = (wanted: string): string[] => (wanted ? [`\n${wanted}\n`, `\n${wanted}`, wanted] : [])

/** The lines of a query such as "Berlin – Leipzig", which is how a line without a name is known. */
function* linesNamedByEnds({ nodes, lines }: Grid, wanted: string): Iterable<number> {
  const ends = wanted.split(/\s*[–—]\s*|\s+(?:-|to)\s+/)
  if (ends.length !== 2 || !ends[0]) return
  const [one, other] = ends.map((end) => {
    if (!end) return undefined
    return new Set([...(nodes.name ? rowsWith(nodes.name, end) : []), ...rowsWith(nodes.id, `\n${end}\n`)])
  })
  const joins = (a: number, b: number): boolean => !!one?.has(a) && (other?.has(b) ?? true)
  for (let line = 0; line < lines.count; line++)
    if (joins(lines.from[line], lines.to[line]) || joins(lines.to[line], lines.from[line])) yield line
}

/** The line of a query such as "line 59", which is how tables and commands number it. */
function lineNumbered({ lines }: Grid, wanted: string): number[] {
  const number = Number(/^line (\d+)$/.exec(wanted)?.[1])
  return number >= 1 && number <= lines.count ? [number - 1] : []
}

/** Nodes and lines by name or id, whatever the case and accents. Lines are also found by their number and their ends. */
export function search(grid: Grid, query: string): MapElement[] {
  const { nodes, lines } = grid
  const wanted = withoutCaseOrAccents(query.trim())
  const columns = [
    ['node', nodes.name],
    ['node', nodes.id],
    ['line', lines.name],
    ['line', lines.id],
  ] as const
  const found = new Map<string, MapElement>()
  const add = (kind: MapElement['kind'], indices: Iterable<number>): void => {
    if (found.size === MOST_MATCHES) return
    for (const index of indices) {
      found.set(`${kind} ${index}`, { kind, index })
      if (found.size === MOST_MATCHES) return
    }
  }
  add('line', lineNumbered(grid, wanted))
  for (const needle of needlesFor(wanted))
    for (const [kind, column] of columns) if (column) add(kind, rowsWith(column, needle))
  add('line', linesNamedByEnds(grid, wanted))
  // A file's own name for a line may lie in any of its text columns.
  if (wanted.length > 2 && lines.count <= MOST_LINES_SCANNED)
    for (const { values } of lines.attributes)
      if ('offsets' in values) add('line', rowsWith(values, `\n${wanted}`))
  return [...found.values()]
}

/** The towns near the grid whose names start with the query, the most populous first. */
export function searchTowns(towns: Towns, grid: Grid, query: string): NamedTown[] {
  const wanted = withoutCaseOrAccents(query.trim())
  if (!wanted) return []
  const places = isLogAlone(grid) ? grid.log : grid.nodes
  const [west, east] = extent(places?.lon ?? [])
  const [south, north] = extent(places?.lat ?? [])
  const found: NamedTown[] = []
  for (const town of rowsWith(towns.name, `\n${wanted}`)) {
    const lon = towns.lon[town]
    const lat = towns.lat[town]
    const isNear = lon > west - NEARBY && lon < east + NEARBY && lat > south - NEARBY && lat < north + NEARBY
    if (isNear) found.push({ label: textAt(towns.name, town), lon, lat })
    if (found.length === MOST_TOWNS) break
  }
  return found
}

/** The regions of the nodes' own column, each with the box round its nodes. */
const boxedRegionsOf = onceFor(({ region, lon, lat }: Grid['nodes']): NamedRegion[] => {
  const boxes = new Map<string, NamedRegion['box']>()
  for (let node = 0; region && node < lon.length; node++) {
    if (Number.isNaN(lon[node])) continue
    const label = textAt(region, node)
    const [west, south, east, north] = boxes.get(label) ?? [Infinity, Infinity, -Infinity, -Infinity]
    boxes.set(label, [
      Math.min(west, lon[node]),
      Math.min(south, lat[node]),
      Math.max(east, lon[node]),
      Math.max(north, lat[node]),
    ])
  }
  return Array.from(boxes, ([label, box]) => ({ label, box }))
})

export function searchRegions({ nodes }: Grid, query: string): NamedRegion[] {
  const wanted = withoutCaseOrAccents(query.trim())
  const regions = wanted.length > 1 ? boxedRegionsOf(nodes) : []
  return regions.filter(({ label }) => withoutCaseOrAccents(label).includes(wanted)).slice(0, MOST_TOWNS)
}
