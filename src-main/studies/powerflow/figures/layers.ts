import { extent } from '../../../engine/arrays'
import type { Violation } from '../../../engine/power/outages/assessment'
import type { Outage } from '../../../engine/power/outages/outage'
import type { PowerFlow } from '../../../engine/power/power-flow'
import { classPaint, type Layer, type Paint, type PaintClasses } from '../../../results/layer'
import type { Colour } from '../../../results/palette'
import { counted } from '../../../results/sentences/phrases'
import { LOST_CLASS } from '../../shared/power/figures'
import { fromEndMw, loadingPct, lostBranches } from '../../shared/power/solution'
import type { FlowAnalysis } from '../analysis'
import { LEAST_CHANGE_MW, type FlowChanges } from '../flow-changes'

const LOADING_LIMITS = [50, 80, 100]
const LOADING_CLASSES: PaintClasses = [
  { label: 'No rating', colour: 'grey', weight: 0.8 },
  { label: 'Under 50%', colour: 'sky' },
  { label: '50–80%', colour: 'blue', weight: 1.3 },
  { label: '80–100%', colour: 'orange', weight: 1.8 },
  { label: 'Overloaded', colour: 'red', weight: 2.4 },
]
const DEAD_CLASS = { label: 'Without power', colour: 'purple', weight: 2.2 } as const
const ISLAND_COLOURS: Colour[] = ['blue', 'orange', 'green', 'purple', 'sky']

const loadingClass = (loading: number): number =>
  Number.isNaN(loading) ? 0 : 1 + LOADING_LIMITS.filter((limit) => loading > limit).length

/** The scale is centred on 1 pu, and reaches at least 0.1 pu either way. */
function voltagePaint({ vm }: PowerFlow): Paint {
  const values = vm.map((value) => value || NaN)
  const deviations = extent(values)
    .filter(Number.isFinite)
    .map((value) => Math.ceil(100 * Math.abs(value - 1)) / 100)
  const reach = Math.max(0.1, ...deviations)
  return { title: 'Voltage (pu)', values, scale: { kind: 'diverging', min: 1 - reach, max: 1 + reach } }
}

export function flowLayers({ flow, outage, model: { dc } }: FlowAnalysis): Layer[] {
  const { vm, network, conditions } = flow
  const mw = fromEndMw(flow)
  const isLive = (k: number): boolean => conditions.closed[k] !== 0 && vm[network.from[k]] > 0
  const direction = Int8Array.from(mw, (value) => (Math.abs(value) > 1e-6 ? Math.sign(value) : 0))
  const nodes = dc ? undefined : voltagePaint(flow)
  const sizes = mw.map((value, k) => (isLive(k) ? Math.abs(value) : NaN))
  const max = Math.max(1, extent(sizes)[1])
  const power: Layer = {
    id: 'flow',
    title: 'Active power',
    lines: {
      title: 'Flow (MW)',
      values: sizes,
      scale: { kind: 'sequential', min: 0, max, grow: true },
      direction,
    },
  }
  // With no rating and no outage, a map of the loading would be all grey.
  const hasRatings = network.branches.rateA.some((rating) => rating > 0)
  if (!hasRatings && Object.keys(outage).length === 0) return [{ ...power, nodes }]

  const [dead, lost] = [LOADING_CLASSES.length, LOADING_CLASSES.length + 1]
  const unloaded = (k: number): number => (conditions.closed[k] ? dead : NaN)
  const classes = loadingPct(flow).map((loading, k) => (isLive(k) ? loadingClass(loading) : unloaded(k)))
  for (const k of lostBranches(flow, outage)) classes[k] = lost
  const loading: Layer = {
    id: 'loading',
    title: dc ? 'Loading' : 'Loading and voltage',
    lines: { ...classPaint('Loading', classes, [...LOADING_CLASSES, DEAD_CLASS, LOST_CLASS]), direction },
    nodes,
  }
  return [loading, power]
}

/** The buses of an outage and of what is outside its limits after it, which may lie far away. */
export function outageFocus(flow: PowerFlow, outage: Outage, violations: Violation[]): Int32Array {
  const { from, to, generators } = flow.network
  const ends = (branch: number): number[] => [from[branch], to[branch]]
  return Int32Array.from([
    ...lostBranches(flow, outage).flatMap(ends),
    ...(outage.generators ?? []).map((unit) => generators.bus[unit]),
    ...violations.flatMap(({ kind, item }) => (kind === 'overload' ? ends(item) : item)),
  ])
}

/** Changes under a hundredth of the greatest are left unpainted. */
export function flowChangeLayer({ branches, riseMw }: FlowChanges): Layer {
  const reach = branches.reduce((most, k) => Math.max(most, Math.abs(riseMw[k])), LEAST_CHANGE_MW)
  return {
    id: 'changes',
    title: 'What changed',
    lines: {
      title: 'Rise in flow (MW)',
      values: riseMw.map((value) => (Math.abs(value) > reach / 100 ? value : NaN)),
      scale: { kind: 'diverging', min: -reach, max: reach, grow: true },
    },
  }
}

export function islandLayer(flow: PowerFlow, outage: Outage): Layer {
  const { islands, islandOf, closed } = flow.conditions
  const live = [...islands.keys()].filter((island) => islands[island].reference >= 0)
  const shown = live.sort((a, b) => islands[b].buses - islands[a].buses).slice(0, ISLAND_COLOURS.length)
  const classes: PaintClasses = [
    ...shown.map((island, rank) => ({
      label: `Island ${island + 1}: ${counted(islands[island].buses, 'bus', 'buses')}`,
      colour: ISLAND_COLOURS[rank],
      weight: rank === 0 ? 1 : 1.8,
    })),
    { label: 'Smaller islands', colour: 'yellow', weight: 1.8 },
    { label: 'De-energised', colour: 'red', weight: 1.8 },
    LOST_CLASS,
  ]
  const [smaller, deenergised, lost] = [shown.length, shown.length + 1, shown.length + 2]
  const ofBus = Float64Array.from(islandOf, (island) => {
    if (shown.includes(island)) return shown.indexOf(island)
    return islands[island].reference < 0 ? deenergised : smaller
  })
  const ofBranch = Float64Array.from(flow.network.from, (bus, k) => (closed[k] ? ofBus[bus] : NaN))
  for (const k of lostBranches(flow, outage)) ofBranch[k] = lost
  // Buses and branches are painted as one list, so that they share a legend.
  const { scale, values } = classPaint('Islands', Float64Array.from([...ofBus, ...ofBranch]), classes)
  const painted = Float64Array.from(values)
  return {
    id: 'islands',
    title: 'Islands',
    nodes: { title: 'Islands', scale, values: painted.subarray(0, ofBus.length) },
    lines: { title: 'Islands', scale, values: painted.subarray(ofBus.length) },
  }
}
