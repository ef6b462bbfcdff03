// Which of a grid's feeders each line, and each row of its outage log, belongs to.
import { feedTreesOf } from '../../../engine/feeders/back-feed/limits'
import { toEnd } from '../../../engine/feeders/devices'
import type { Feeders } from '../../../engine/feeders/feeder-heads'
import type { FeederNetwork } from '../../../engine/feeders/network'
import { addUnder } from '../../../engine/group-by'
import { plainName } from '../../../formats/table/column-names'
import { attributeNamed } from '../../../grid/columns/attributes'
import { textAt, type TextColumn } from '../../../grid/columns/text-column'
import type { Grid, OutageLog } from '../../../grid/grid'
import type { Matches } from '../../shared/record/matching/matches'

/** −1 for a line inside a substation, or without supply. A tie belongs to the feeder at its closed end. */
export function feedersOfLines(network: FeederNetwork, { ofNode }: Feeders): Int32Array {
  const { from, to, devices } = network
  const ofLine = from.map((_, line) => {
    const isFedAtTo = !devices.open[toEnd(line)] && ofNode[to[line]] >= 0
    return ofNode[isFedAtTo ? to[line] : from[line]]
  })
  feedTreesOf(network).lineUp.forEach((line, node) => {
    if (line >= 0) ofLine[line] = ofNode[node]
  })
  return ofLine
}

function plainCell(column: TextColumn | Float64Array | undefined, item: number): string {
  if (!column) return ''
  return plainName('offsets' in column ? textAt(column, item) : String(column[item]))
}

/** The feeders under each name that a log may call them, or their substation, by. */
function feedersByName(
  { nodes, lines }: Grid,
  { heads, ofNode }: Feeders,
): Record<'feeder' | 'substation', Map<string, number[]>> {
  const byName = { feeder: new Map<string, number[]>(), substation: new Map<string, number[]>() }
  heads.forEach((head, feeder) => {
    const [from, to] = [lines.from[head], lines.to[head]]
    const [station, first] = ofNode[to] === feeder ? [from, to] : [to, from]
    const names = {
      feeder: [plainCell(lines.id, head), plainCell(lines.name, head)],
      substation: [plainCell(nodes.id, station), plainCell(nodes.name, station)],
    }
    for (const role of ['feeder', 'substation'] as const) {
      const stated = [
        plainCell(attributeNamed(lines, role), head),
        plainCell(attributeNamed(nodes, role), first),
      ]
      for (const name of new Set([...names[role], ...stated])) if (name) addUnder(byName[role], name, feeder)
    }
  })
  return byName
}

/** Makes a look-up of the one feeder that fits a row's feeder and substation, or −1. */
function feederByNames(grid: Grid, feeders: Feeders, log: OutageLog): (row: number) => number {
  const byName = feedersByName(grid, feeders)
  const [named, atStation] = (['feeder', 'substation'] as const).map(
    (role) => log[role]?.labels.map((label) => byName[role].get(plainName(label)) ?? []) ?? [],
  )
  // The grid may call its substations otherwise than the log does. If it knows some of them, the others are not its own.
  const knowsStations = atStation.some(({ length }) => length > 0)
  return (row) => {
    const ofName: number[] | undefined = named[log.feeder?.codes[row] ?? -1]
    const ofStation: number[] | undefined = knowsStations
      ? atStation[log.substation?.codes[row] ?? -1]
      : undefined
    const fitting = ofName?.filter((feeder) => ofStation?.includes(feeder) ?? true) ?? ofStation
    return fitting?.length === 1 ? fitting[0] : -1
  }
}

/** By row of the log, or −1. A line or node that a row names comes first, then its feeder's name, and then its place. */
export function feedersOfRows(
  grid: Grid,
  log: OutageLog,
  { line, node, isByPlace }: Matches,
  feeders: Feeders,
  ofLine: Int32Array,
): Int32Array {
  const byNames = feederByNames(grid, feeders, log)
  return line.map((own, row) => {
    const ofAsset = ofLine[own] ?? feeders.ofNode[node[row]] ?? -1
    if (ofAsset >= 0 && !isByPlace[row]) return ofAsset
    const named = byNames(row)
    return named >= 0 ? named : ofAsset
  })
}
