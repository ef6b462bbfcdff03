import { total } from '../engine/arrays'
import { degreeOf } from '../engine/graph/graph'
import { isRated } from '../engine/power/network/flows'
import { distanceKm } from '../engine/spatial/sphere'
import { assetAt } from '../grid/changes/assets'
import { positionsOff } from '../grid/changes/changed-grid'
import type { Change } from '../grid/changes/changes'
import { numbersNamed } from '../grid/columns/attributes'
import { textAt } from '../grid/columns/text-column'
import { FEEDER_COLUMNS } from '../grid/feeders/device-columns'
import { locationOf, type Attribute, type Grid, type Lines, type Nodes } from '../grid/grid'
import { lineLabel, nodeId } from '../grid/lookup'
import { caseMark } from '../grid/provenance'
import { componentsOf, graphOf } from '../grid/topology'
import type { MapElement } from '../results/map/spatial-index'
import type { Result } from '../results/result'
import { counted, formatNumber } from '../results/sentences/phrases'
import { cellText } from '../results/tables/table-view'
import { nodeWithPlace } from '../studies/shared/node-names'
import { devicesOn } from './line-devices'
import { keyColumnOf } from './map/columns'
import type { ElementDetails, NamedElement } from './protocol'

const MOST_RELATED = 40
const MOST_RESULT_FACTS = 5

/** These have a place of their own in the inspector, where they follow the scenario and the columns would not. */
const SHOWN_APART = [
  FEEDER_COLUMNS.deviceFrom,
  FEEDER_COLUMNS.deviceTo,
  FEEDER_COLUMNS.openAt,
  FEEDER_COLUMNS.switchHours,
  FEEDER_COLUMNS.success,
  FEEDER_COLUMNS.failuresPerYear,
  FEEDER_COLUMNS.repairHours,
]

type Fact = ElementDetails['facts'][number]

export const namedElement = (grid: Grid, { kind, index }: MapElement): NamedElement => ({
  kind,
  index,
  label: kind === 'node' ? nodeWithPlace(grid, index) : lineLabel(grid, index),
})

function valueText(values: Attribute['values'] | undefined, item: number, unit = ''): string {
  if (!values) return ''
  if ('offsets' in values) return textAt(values, item)
  return Number.isNaN(values[item]) ? '' : `${Number(values[item].toPrecision(10))}${unit}`
}

function storedFacts(items: Nodes | Lines, item: number): Fact[] {
  const { file, row } = locationOf(items, item)
  return [
    ['Voltage', valueText(items.voltageKv, item, ' kV')],
    ...items.attributes.map(({ name, values }): Fact => [name, valueText(values, item)]),
    ['Read from', file && row ? `${file.replace(/^.*[\\/]/, '')}, row ${row}` : ''],
  ]
}

function failureFacts(grid: Grid, { kind, index }: MapElement): Fact[] {
  const stored = (name: string): number => numbersNamed(grid[`${kind}s`], name)?.[index] ?? NaN
  const success = kind === 'line' ? (grid.devices?.success?.[index] ?? NaN) : NaN
  const facts: Fact[] = [
    ['Failures a year', formatNumber(stored(FEEDER_COLUMNS.failuresPerYear))],
    ['Repair time (h)', formatNumber(stored(FEEDER_COLUMNS.repairHours))],
    ['Chance of success', formatNumber(success, 'percent')],
  ]
  return facts.filter(([, value]) => value !== '')
}

function busFacts(grid: Grid, bus: number): Fact[] {
  const { electrical } = grid
  const estimated = caseMark(grid) === 'Estimated'
  if (!electrical) return []
  const { buses, generators } = electrical
  const units = [...generators.bus.keys()].filter(
    (unit) => generators.bus[unit] === bus && generators.inService[unit],
  )
  const totalText = (values: Float64Array): string => formatNumber(total(units.map((unit) => values[unit])))
  return [
    [
      estimated ? 'Estimated load' : 'Load',
      `${formatNumber(buses.pd[bus])} MW, ${formatNumber(buses.qd[bus])} MVAr`,
    ],
    [
      estimated ? 'Estimated generation' : 'Generation',
      units.length ? `${totalText(generators.pg)} of ${totalText(generators.pmax)} MW` : '',
    ],
    ['Voltage limits', `${formatNumber(buses.vmin[bus])} to ${formatNumber(buses.vmax[bus])} pu`],
  ]
}

function branchFacts(grid: Grid, branch: number): Fact[] {
  const { electrical } = grid
  const mark = caseMark(grid)
  if (!electrical || branch >= electrical.branches.r.length) return []
  const { r, x, b, rateA, tap } = electrical.branches
  return [
    [
      mark ? `${mark} R, X, B` : 'R, X, B',
      `${[r, x, b].map((values) => formatNumber(values[branch])).join(', ')} pu`,
    ],
    [
      mark === 'Estimated' ? 'Estimated rating' : 'Rating',
      isRated(rateA[branch]) ? `${formatNumber(rateA[branch])} MVA` : 'none',
    ],
    ['Tap ratio', tap[branch] ? formatNumber(tap[branch]) : ''],
  ]
}

function nodeDetails(grid: Grid, node: number): Pick<ElementDetails, 'reference' | 'facts' | 'related'> {
  const { nodes, lines } = grid
  const { componentOf, offsets } = componentsOf(grid)
  const related: NamedElement[] = []
  for (let line = 0; line < lines.count && related.length < MOST_RELATED; line++)
    if (lines.from[line] === node || lines.to[line] === node)
      related.push(namedElement(grid, { kind: 'line', index: line }))
  const facts: Fact[] = [
    ['Id', nodeId(grid, node)],
    ['Region', valueText(nodes.region, node)],
    ['Longitude', formatNumber(nodes.lon[node], 5)],
    ['Latitude', formatNumber(nodes.lat[node], 5)],
    ['Neighbours', formatNumber(degreeOf(graphOf(grid), node))],
    ['Its island', counted(offsets[componentOf[node] + 1] - offsets[componentOf[node]], 'node')],
  ]
  return {
    reference: nodeId(grid, node),
    facts: [...facts, ...busFacts(grid, node), ...storedFacts(nodes, node)],
    related,
  }
}

function lineDetails(grid: Grid, line: number): Pick<ElementDetails, 'reference' | 'facts' | 'related'> {
  const { lines } = grid
  const ends = [lines.from[line], lines.to[line]]
  const km = formatNumber(distanceKm(grid.nodes, ends[0], ends[1]), 2)
  const facts: Fact[] = [
    ['Number', String(line + 1)],
    ['Id', valueText(lines.id, line)],
    ['Name', valueText(lines.name, line)],
    ['In service', lines.inService[line] ? 'yes' : 'no'],
    ['End to end', km && `${km} km`],
    ['Weight', valueText(lines.weight, line)],
  ]
  const related = ends.map((index) => namedElement(grid, { kind: 'node', index }))
  return {
    reference: String(line + 1),
    facts: [...facts, ...branchFacts(grid, line), ...storedFacts(lines, line)],
    related,
  }
}

/** The first few positions at which `values` holds `wanted`. */
function firstPositionsOf(values: Int32Array, wanted: number): number[] {
  const positions: number[] = []
  let position = values.indexOf(wanted)
  while (position >= 0 && positions.length < MOST_RELATED) {
    positions.push(position)
    position = values.indexOf(wanted, position + 1)
  }
  return positions
}

function equipmentAt(grid: Grid, node: number): ElementDetails['equipment'] {
  const { sources, demand } = grid
  const kinds = [
    ['source', 'Generator', sources, sources?.capacityMw],
    ['load', 'Load', demand, demand?.loadMw],
  ] as const
  return kinds.flatMap(([kind, noun, items, mw]) => {
    if (!items) return []
    return firstPositionsOf(items.node, node).map((item) => {
      const size = mw && Number.isFinite(mw[item]) ? `, ${formatNumber(mw[item])} MW` : ''
      return {
        asset: assetAt(grid, kind, item),
        label: `${noun} ${textAt(items.id, item)}${size}`,
        inService: items.inService[item] === 1,
        forms: kind === 'source' ? !sources?.follows?.[item] : undefined,
      }
    })
  })
}

/** The element's figures from each of the result's tables that has a row for each node or line. */
function resultFacts(grid: Grid, { tables }: Result, { kind, index }: MapElement): Fact[] {
  const facts = tables.flatMap((table) => {
    const key = keyColumnOf(table)
    const row = key?.kind === kind ? key.values.indexOf(index) : -1
    return table.columns
      .filter((column) => row >= 0 && column.kind === 'number')
      .map((column): Fact => [column.title, cellText(column, row, grid)])
  })
  return facts
    .filter(([name, value], i) => value && facts.findIndex(([other]) => other === name) === i)
    .slice(0, MOST_RESULT_FACTS)
}

/** Whether a line is itself out of service, and not merely because one of its ends is off. */
const isOpenAsRead = ({ lines, nodes }: Grid, line: number): boolean =>
  !lines.inService[line] && !nodes.off?.[lines.from[line]] && !nodes.off?.[lines.to[line]]

export function inspect(
  grid: Grid,
  changes: readonly Change[],
  element: MapElement,
  result?: Result,
): ElementDetails {
  const { kind, index } = element
  const details = (kind === 'node' ? nodeDetails : lineDetails)(grid, index)
  return {
    ...namedElement(grid, element),
    ...details,
    facts: details.facts.filter(([name, value]) => value.trim() !== '' && !SHOWN_APART.includes(name)),
    devices: kind === 'line' ? devicesOn(grid, index) : undefined,
    failureFacts: failureFacts(grid, element),
    switchedOff:
      positionsOff(grid, changes, kind).includes(index) || (kind === 'line' && isOpenAsRead(grid, index)),
    equipment: kind === 'node' ? equipmentAt(grid, index) : [],
    found: result ? resultFacts(grid, result, element) : [],
    hardened: grid[`${kind}s`].hardened?.[index] === 1,
  }
}
