// The line, or the node without lines, that lies nearest to each of some places.
import { gather, indices } from '../../../../engine/arrays'
import { LINE_ROLE } from '../../../../engine/feeders/feeder-heads'
import { mix } from '../../../../engine/random'
import { rowsWhere } from '../../../../engine/record/tally'
import type { Places } from '../../../../engine/spatial/sphere'
import { lineRoles } from '../../../../formats/electrical/line-lengths'
import { PlaceIndex } from '../../../../formats/join/place-index'
import type { Grid } from '../../../../grid/grid'

/** Most places lie close to a line, so a short search settles them before a long one would meet many lines for each. */
const SHARES_OF_REACH = [1 / 64, 1 / 16, 1 / 4, 1]
const SAME_METRES = 0.01

/** For each place, a line or else a node; −1 for none. */
interface Nearest {
  line: Int32Array
  node: Int32Array
}

type Visit = (place: number, metres: number) => void

const isAnyPlace = (): boolean => true

/** Makes a search of the places along a line: its route, or else the way between its ends. */
function searchAlongLines(
  { nodes, lines }: Grid,
  index: PlaceIndex,
  metres: number,
): (line: number, visit: Visit) => void {
  const { routes, from, to } = lines
  const ends = { lon: new Float64Array(2), lat: new Float64Array(2) }
  return (line, visit) => {
    if (routes && routes.offsets[line + 1] > routes.offsets[line] + 1)
      return index.alongRoute(
        routes,
        routes.offsets[line],
        routes.offsets[line + 1] - 1,
        metres,
        isAnyPlace,
        visit,
      )
    ends.lon.set([nodes.lon[from[line]], nodes.lon[to[line]]])
    ends.lat.set([nodes.lat[from[line]], nodes.lat[to[line]]])
    if (!Number.isNaN(ends.lon[0] + ends.lon[1])) index.alongRoute(ends, 0, 1, metres, isAnyPlace, visit)
  }
}

/** A transformer or a switch lies where its lines end, and a place does not tell it from them. */
function candidatesOf(grid: Grid): { lines: Int32Array; loneNodes: Int32Array } {
  const { from, to, count } = grid.lines
  const { lon } = grid.nodes
  const roles = lineRoles(grid)
  const lines = rowsWhere(indices(count), (line) => (roles?.[line] ?? LINE_ROLE.line) === LINE_ROLE.line)
  const hasLine = new Uint8Array(lon.length)
  for (let line = 0; line < count; line++) {
    if (Number.isNaN(lon[from[line]] + lon[to[line]])) continue
    hasLine[from[line]] = 1
    hasLine[to[line]] = 1
  }
  return {
    lines,
    loneNodes: rowsWhere(indices(lon.length), (node) => !hasLine[node] && !Number.isNaN(lon[node])),
  }
}

/** Lots are drawn between lines that are equally near, so that one of two circuits does not get all the faults of both. */
export function nearestAssets(grid: Grid, places: Places, reachMetres: number): Nearest {
  const count = places.lon.length
  const nearest = { line: new Int32Array(count).fill(-1), node: new Int32Array(count).fill(-1) }
  const least = new Float64Array(count).fill(Infinity)
  const { lines, loneNodes } = candidatesOf(grid)
  const lot = (place: number, line: number): number => mix(mix(place + 1) + line)
  let open = indices(count)
  for (const share of SHARES_OF_REACH) {
    if (open.length === 0) break
    const index = new PlaceIndex({ lon: gather(places.lon, open), lat: gather(places.lat, open) })
    const searchAlong = searchAlongLines(grid, index, share * reachMetres)
    for (const line of lines)
      searchAlong(line, (at, metres) => {
        const place = open[at]
        const isAsNear = Math.abs(metres - least[place]) < SAME_METRES
        const wins = isAsNear ? lot(place, line) > lot(place, nearest.line[place]) : metres < least[place]
        least[place] = Math.min(least[place], metres)
        if (wins) nearest.line[place] = line
      })
    for (const node of loneNodes)
      index.near(grid.nodes.lon[node], grid.nodes.lat[node], share * reachMetres, (at, metres) => {
        const place = open[at]
        if (metres >= least[place]) return
        least[place] = metres
        nearest.line[place] = -1
        nearest.node[place] = node
      })
    open = rowsWhere(open, (place) => least[place] === Infinity)
  }
  return nearest
}
