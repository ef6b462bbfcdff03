import { extent, gather, indices } from '../../../engine/arrays'
import { MISMATCH_TOLERANCE } from '../../../engine/power/ac/newton'
import type { Start } from '../../../engine/power/ac/starts'
import type { Violation } from '../../../engine/power/outages/irregularities'
import type { Outage } from '../../../engine/power/outages/outage'
import type { PowerFlow } from '../../../engine/power/power-flow'
import type { Chart, Series } from '../../../results/charts/chart'
import type { Layer, Paint, Scale } from '../../../results/layer'
import type { Colour } from '../../../results/palette'
import { counted } from '../../../results/sentences/phrases'
import { flowPart, loadingPct } from './tables'

type Classes = Extract<Scale, { kind: 'classes' }>['classes']

export const START_NAMES: Record<Start, string> = {
  stored: 'Newton from stored voltages',
  decoupled: 'Newton from a DC and fast-decoupled start',
  limited: 'Newton with limited steps',
  continuation: 'Newton by continuation from a light load',
}

const LOADING_LIMITS = [50, 80, 100]
const LOADING_CLASSES: Classes = [
  { label: 'No rating', colour: 'grey', weight: 0.8 },
  { label: 'Under 50%', colour: 'sky' },
  { label: '50–80%', colour: 'blue', weight: 1.3 },
  { label: '80–100%', colour: 'orange', weight: 1.8 },
  { label: 'Overloaded', colour: 'red', weight: 2.4 },
]
const LOST = { label: 'Lost in this outage', colour: 'ink', weight: 3 } as const

/** Classes that nothing falls in are left out of the legend. */
export function classPaint(title: string, values: Float64Array, classes: Classes): Paint {
  const used = [...classes.keys()].filter((index) => values.includes(index))
  return {
    title,
    values: values.map((value) => (Number.isNaN(value) ? NaN : used.indexOf(value))),
    scale: { kind: 'classes', classes: used.map((index) => classes[index]) },
  }
}

const loadingClass = (loading: number): number =>
  Number.isNaN(loading) ? 0 : 1 + LOADING_LIMITS.filter((limit) => loading > limit).length

const lostBranches = (
  { network: { from, to } }: PowerFlow,
  { branches = [], buses = [] }: Outage,
): number[] => [
  ...branches,
  ...(buses.length
    ? indices(from.length).filter((k) => buses.includes(from[k]) || buses.includes(to[k]))
    : []),
]

export function flowLayers(flow: PowerFlow, outage: Outage, dc: boolean): Layer[] {
  const { vm, network, conditions } = flow
  const mw = flowPart(flow, 0)
  const carries = (k: number): boolean => conditions.closed[k] !== 0 && vm[network.from[k]] > 0
  const direction = Int8Array.from(mw, (value) => (Math.abs(value) > 1e-6 ? Math.sign(value) : 0))
  const classes = loadingPct(flow).map((loading, k) => (carries(k) ? loadingClass(loading) : NaN))
  for (const k of lostBranches(flow, outage)) classes[k] = LOADING_CLASSES.length

  const magnitudes = vm.map((value) => value || NaN)
  const reach = Math.max(
    0.1,
    ...extent(magnitudes)
      .filter(Number.isFinite)
      .map((value) => Math.ceil(100 * Math.abs(value - 1)) / 100),
  )
  const nodes: Paint | undefined = dc
    ? undefined
    : {
        title: 'Voltage (pu)',
        values: magnitudes,
        scale: { kind: 'diverging', min: 1 - reach, max: 1 + reach },
      }
  const sizes = mw.map((value, k) => (carries(k) ? Math.abs(value) : NaN))
  const max = Math.max(1, extent(sizes)[1])
  const layers: Layer[] = [
    {
      id: 'loading',
      title: dc ? 'Loading' : 'Loading and voltage',
      lines: { ...classPaint('Loading', classes, [...LOADING_CLASSES, LOST]), direction },
      nodes,
    },
    {
      id: 'flow',
      title: 'Active power',
      lines: {
        title: 'Flow (MW)',
        values: sizes,
        scale: { kind: 'sequential', min: 0, max, grow: true },
        direction,
      },
    },
  ]
  // With no rating anywhere, the flows say more than a grey map.
  return network.branches.rateA.some((rating) => rating > 0) || Object.keys(outage).length > 0
    ? layers
    : [{ ...layers[1], nodes }]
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

const ISLAND_COLOURS: Colour[] = ['blue', 'orange', 'green', 'purple', 'sky']

export function islandLayer(flow: PowerFlow, outage: Outage): Layer {
  const { islands, islandOf, closed } = flow.conditions
  const live = [...islands.keys()].filter((island) => islands[island].reference >= 0)
  const shown = live.sort((a, b) => islands[b].buses - islands[a].buses).slice(0, ISLAND_COLOURS.length)
  const classes: Classes = [
    ...shown.map((island, rank) => ({
      label: `Island ${island + 1}: ${counted(islands[island].buses, 'bus', 'buses')}`,
      colour: ISLAND_COLOURS[rank],
      weight: rank === 0 ? 1 : 1.8,
    })),
    { label: 'Smaller islands', colour: 'yellow', weight: 1.8 },
    { label: 'De-energised', colour: 'red', weight: 1.8 },
    LOST,
  ]
  const ofBus = Float64Array.from(islandOf, (island) =>
    shown.includes(island) ? shown.indexOf(island) : shown.length + Number(islands[island].reference < 0),
  )
  const ofBranch = Float64Array.from(flow.network.from, (bus, k) => (closed[k] ? ofBus[bus] : NaN))
  for (const k of lostBranches(flow, outage)) ofBranch[k] = classes.length - 1
  const { scale, values } = classPaint('Islands', Float64Array.from([...ofBus, ...ofBranch]), classes)
  const painted = Float64Array.from(values)
  return {
    id: 'islands',
    title: 'Islands',
    nodes: { title: 'Islands', scale, values: painted.subarray(0, ofBus.length) },
    lines: { title: 'Islands', scale, values: painted.subarray(ofBus.length) },
  }
}

export function mismatchLayer(flow: PowerFlow, outage: Outage): Layer {
  const values = flow.missingMva.map((mva) => mva || NaN)
  const lost = new Float64Array(flow.network.from.length).fill(NaN)
  for (const k of lostBranches(flow, outage)) lost[k] = 0
  return {
    id: 'mismatch',
    title: 'Mismatch',
    nodes: {
      title: 'Mismatch (MVA)',
      values,
      scale: { kind: 'sequential', min: 0, max: Math.max(1e-6, extent(values)[1]), grow: true },
    },
    lines: lost.includes(0) ? classPaint('Branches', lost, [LOST]) : undefined,
  }
}

const MOST_DOTS = 1500

export function voltageProfile({ vm, network: { buses } }: PowerFlow): Chart {
  const sorted = indices(vm.length)
    .filter((bus) => vm[bus] > 0)
    .sort((a, b) => vm[a] - vm[b])
  const every = Math.ceil(sorted.length / MOST_DOTS)
  const outside = (bus: number): boolean =>
    vm[bus] < buses.vmin[bus] - 1e-7 || vm[bus] > (buses.vmax[bus] || Infinity) + 1e-7
  const drawn = indices(sorted.length).filter(
    (rank) => rank % every === 0 || rank < 50 || rank >= sorted.length - 50,
  )
  const dots = (name: string, colour: Colour, wanted: boolean): Series => {
    const ranks = drawn.filter((rank) => outside(sorted[rank]) === wanted)
    const nodes = gather(sorted, ranks)
    return { name, colour, mark: 'dots', x: ranks.map((rank) => rank + 1), y: gather(vm, nodes), nodes }
  }
  const common = (limits: Float64Array, label: string): Chart['rules'] =>
    limits.every((limit) => limit === limits[0]) && limits[0] > 0 && limits[0] < 2
      ? [{ axis: 'y', value: limits[0], label }]
      : []
  return {
    id: 'profile',
    title: 'Voltage profile',
    caption: 'The energised buses, from the lowest voltage to the highest.',
    x: { label: 'Buses, in order of voltage' },
    y: { label: 'Voltage (pu)' },
    series: [dots('Within limits', 'blue', false), dots('Outside limits', 'red', true)].filter(
      ({ x }) => x.length > 0,
    ),
    rules: [common(buses.vmin, 'Lower limit'), common(buses.vmax, 'Upper limit')].flatMap(
      (rules) => rules ?? [],
    ),
  }
}

export function convergenceChart({ attempts }: PowerFlow): Chart {
  const series = new Map<Start, Series & { x: number[]; y: number[] }>()
  let iteration = 0
  for (const { start, mismatches } of attempts) {
    const line = series.get(start) ?? { name: START_NAMES[start], mark: 'line-dots', x: [], y: [] }
    series.set(start, line)
    for (const mismatch of mismatches) {
      line.x.push(iteration++)
      line.y.push(Math.max(mismatch, 1e-16))
    }
  }
  return {
    id: 'convergence',
    title: 'Convergence',
    caption: 'Near a solution, each Newton step doubles the number of correct digits.',
    x: { label: 'Iteration' },
    y: { label: 'Greatest mismatch (pu)', log: true },
    series: [...series.values()],
    rules: [{ axis: 'y', value: MISMATCH_TOLERANCE, label: 'Tolerance' }],
  }
}
