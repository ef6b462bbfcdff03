import { greatCircleKm } from '../../../engine/spatial/sphere'
import { locationOf, type ImportFinding, type Grid } from '../../../grid/grid'
import { lineLabel, nodeId } from '../../../grid/lookup'
import { counted } from '../../../results/sentences/phrases'
import { Flagged, flaggedAmong, flaggedWith, warning } from '../../import/findings'

interface Check {
  name: string
  among: 'nodes' | 'lines'
  severity: ImportFinding['severity']
  /** The nodes or lines that fail the check. */
  test(grid: Grid): Flagged
  /** `some` is "3 nodes", and `names` lists the first. */
  message(some: string, names: string): string
}

const LONGEST_LINE_KM = 3500
const isOddVoltage = (kv: number): boolean => kv < 0 || kv > 1500
const hasPlaces = ({ nodes }: Grid): boolean => nodes.lon.some((lon) => !Number.isNaN(lon))

function unplacedNodes(grid: Grid): Flagged {
  const { count, lon } = grid.nodes
  if (!hasPlaces(grid) || !lon.includes(NaN)) return new Flagged()
  return flaggedAmong(count, (node) => Number.isNaN(lon[node]))
}

function isolatedNodes({ nodes, lines: { from, to, inService } }: Grid): Flagged {
  const linked = new Uint8Array(nodes.count)
  let unlinkedCount = nodes.count
  for (let line = 0; line < from.length && unlinkedCount > 0; line++) {
    if (!inService[line] || from[line] === to[line]) continue
    unlinkedCount -= 2 - linked[from[line]] - linked[to[line]]
    linked[from[line]] = 1
    linked[to[line]] = 1
  }
  return flaggedWith(0, linked)
}

/** This has a loop of its own, since it runs over every line of every grid and a call for each would show. */
function loops({ lines: { from, to } }: Grid): Flagged {
  const flagged = new Flagged()
  for (let line = 0; line < from.length; line++) if (from[line] === to[line]) flagged.add(line)
  return flagged
}

function oddVoltages({ count, voltageKv }: Grid['nodes' | 'lines']): Flagged {
  return voltageKv ? flaggedAmong(count, (item) => isOddVoltage(voltageKv[item])) : new Flagged()
}

function overlongLines(grid: Grid): Flagged {
  if (!hasPlaces(grid)) return new Flagged()
  const { lon, lat } = grid.nodes
  const { count, from, to } = grid.lines
  // The sum of the degrees is a cheap test that nearly every line fails.
  const isLong = (a: number, b: number): boolean =>
    Math.abs(lon[a] - lon[b]) + Math.abs(lat[a] - lat[b]) > 30 &&
    greatCircleKm(lon[a], lat[a], lon[b], lat[b]) > LONGEST_LINE_KM
  return flaggedAmong(count, (line) => isLong(from[line], to[line]))
}

/** What is looked for in every grid, whatever its format. */
const CHECKS: Check[] = [
  {
    name: 'missing-places',
    among: 'nodes',
    severity: 'warning',
    test: unplacedNodes,
    message: (some, names) =>
      `No place is given for ${some}: ${names}. Spatial studies leave them out; add their coordinates.`,
  },
  {
    name: 'isolated-nodes',
    among: 'nodes',
    severity: 'note',
    test: isolatedNodes,
    message: (some, names) => `No line in service reaches ${some}: ${names}. Look for a missing line table.`,
  },
  {
    name: 'loops',
    among: 'lines',
    severity: 'note',
    test: loops,
    message: (some, names) =>
      `Both ends are the same node for ${some}: ${names}. Topological studies ignore them.`,
  },
  ...(['nodes', 'lines'] as const).map((among): Check => ({
    name: 'implausible-voltages',
    among,
    severity: 'warning',
    test: (grid) => oddVoltages(grid[among]),
    message: (some, names) =>
      `The voltage is negative or above 1,500 kV for ${some}: ${names}. Check its unit.`,
  })),
  {
    name: 'implausible-lengths',
    among: 'lines',
    severity: 'warning',
    test: overlongLines,
    message: (some, names) =>
      `The ends lie more than 3,500 km apart for ${some}: ${names}. Check their places, for a lost sign or swapped coordinates.`,
  },
]

export function checkGrid(grid: Grid): ImportFinding[] {
  return CHECKS.flatMap(({ name, among, severity, test, message }) => {
    const found = test(grid)
    if (found.count === 0) return []
    const labelOf = among === 'nodes' ? nodeId : lineLabel
    const names = found.named((item) => labelOf(grid, item))
    const text = message(counted(found.count, among.slice(0, -1)), names)
    return {
      ...warning(name, locationOf(grid[among], found.items[0]), text, { [among]: found.items }),
      severity,
    }
  })
}
