import { greatCircleKm } from '../../../engine/spatial/sphere'
import { locationOf, type ImportFinding, type Grid } from '../../../grid/grid'
import { lineLabel, nodeId } from '../../../grid/lookup'
import { counted } from '../../../results/sentences/phrases'
import { Flagged, flaggedAmong, warning } from '../../import/findings'

interface Check {
  name: string
  among: 'nodes' | 'lines'
  severity: ImportFinding['severity']
  /** The test of one item, or the items themselves where millions are tested; undefined if there is nothing to look for in this grid. */
  test(grid: Grid): ((item: number) => boolean) | number[] | undefined
  /** `some` is "3 nodes", and `names` lists the first. */
  message(some: string, names: string): string
}

const LONGEST_LINE_KM = 3500
const isOddVoltage = (kv: number): boolean => kv < 0 || kv > 1500
const hasPlaces = ({ nodes }: Grid): boolean => nodes.lon.some((lon) => !Number.isNaN(lon))

/** What is looked for in every grid, whatever its format. */
const CHECKS: Check[] = [
  {
    name: 'missing-places',
    among: 'nodes',
    severity: 'warning',
    test: (grid) =>
      hasPlaces(grid) && grid.nodes.lon.includes(NaN)
        ? (node) => Number.isNaN(grid.nodes.lon[node])
        : undefined,
    message: (some, names) =>
      `No place is given for ${some}: ${names}. Spatial studies leave them out; add their coordinates.`,
  },
  {
    name: 'isolated-nodes',
    among: 'nodes',
    severity: 'note',
    test({ nodes, lines: { from, to, inService } }) {
      const linked = new Uint8Array(nodes.count)
      let alone = nodes.count
      for (let line = 0; line < from.length && alone > 0; line++) {
        if (!inService[line] || from[line] === to[line]) continue
        alone -= 2 - linked[from[line]] - linked[to[line]]
        linked[from[line]] = linked[to[line]] = 1
      }
      return alone > 0 ? (node) => linked[node] === 0 : undefined
    },
    message: (some, names) => `No line in service reaches ${some}: ${names}. Look for a missing line table.`,
  },
  {
    name: 'loops',
    among: 'lines',
    severity: 'note',
    test({ lines: { from, to } }) {
      const found = []
      for (let line = 0; line < from.length; line++) if (from[line] === to[line]) found.push(line)
      return found
    },
    message: (some, names) =>
      `Both ends are the same node for ${some}: ${names}. Topological studies ignore them.`,
  },
  ...(['nodes', 'lines'] as const).map((among): Check => ({
    name: 'implausible-voltages',
    among,
    severity: 'warning',
    test: ({ [among]: { voltageKv } }) => voltageKv && ((item) => isOddVoltage(voltageKv[item])),
    message: (some, names) =>
      `The voltage is negative or above 1,500 kV for ${some}: ${names}. Check its unit.`,
  })),
  {
    name: 'implausible-lengths',
    among: 'lines',
    severity: 'warning',
    test(grid) {
      const [{ lon, lat }, { from, to }] = [grid.nodes, grid.lines]
      const isLong = (a: number, b: number): boolean =>
        Math.abs(lon[a] - lon[b]) + Math.abs(lat[a] - lat[b]) > 30 &&
        greatCircleKm(lon[a], lat[a], lon[b], lat[b]) > LONGEST_LINE_KM
      return hasPlaces(grid) ? (line) => isLong(from[line], to[line]) : undefined
    },
    message: (some, names) =>
      `The ends lie more than 3,500 km apart for ${some}: ${names}. Check their places, for a lost sign or swapped coordinates.`,
  },
]

function flagged(items: number[]): Flagged {
  const all = new Flagged()
  for (const item of items) all.add(item)
  return all
}

export function checkGrid(grid: Grid): ImportFinding[] {
  return CHECKS.flatMap(({ name, among, severity, test, message }) => {
    const applies = test(grid)
    const found = Array.isArray(applies)
      ? flagged(applies)
      : applies && flaggedAmong(grid[among].count, applies)
    if (!found?.count) return []
    const names = found.named((item) => (among === 'nodes' ? nodeId : lineLabel)(grid, item))
    const text = message(counted(found.count, among.slice(0, -1)), names)
    return {
      ...warning(name, locationOf(grid[among], found.items[0]), text, { [among]: found.items }),
      severity,
    }
  })
}
