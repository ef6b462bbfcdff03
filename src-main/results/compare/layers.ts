import { extent } from '../../engine/arrays'
import { findAsset } from '../../grid/changes/assets'
import { requireEnd } from '../../grid/changes/changed-devices'
import { sameChanges, type Change } from '../../grid/changes/changes'
import { nodesTreated } from '../../grid/changes/feeder-work'
import type { Grid } from '../../grid/grid'
import { findNode } from '../../grid/lookup'
import { alignedLayer, endIn } from '../aligned-layer'
import { classPaint, type Layer, type Paint, type PaintClasses, type Scale } from '../layer'
import { SIDE_COLOURS, type Sides } from './side'

/** A difference below this share of the greatest is left unpainted. */
const FAINTEST = 0.01

const membershipScale = (sides: Sides, weight: number): Scale => ({
  kind: 'classes',
  classes: [
    { label: 'In both', colour: 'grey', weight: 0.8 * weight },
    ...sides.map(({ name }, side) => ({ label: `Only in ${name}`, colour: SIDE_COLOURS[side], weight })),
  ],
})

/** Positions among the classes of `membershipScale`. */
const [IN_BOTH, ONLY_IN_FIRST, ONLY_IN_SECOND] = [0, 1, 2]

/** Paints each item by which sides have it. `has` holds a test for each side. */
function membershipPaint(
  sides: Sides,
  title: string,
  count: number,
  has: ((item: number) => boolean)[],
): Paint {
  const [inFirst, inSecond] = has
  const values = new Float32Array(count).fill(NaN)
  for (let item = 0; item < count; item++) {
    if (inFirst(item)) values[item] = inSecond(item) ? IN_BOTH : ONLY_IN_FIRST
    else if (inSecond(item)) values[item] = ONLY_IN_SECOND
  }
  return { title, values, scale: membershipScale(sides, 1.7) }
}

function criticalLayer(sides: Sides, { nodes }: Grid): Layer[] {
  const sets = sides.map(({ result }) => new Set(result.findings?.critical?.nodes))
  if (sides.some(({ result }) => !result.findings?.critical)) return []
  const has = sets.map((set) => (node: number) => set.has(node))
  return [
    { id: 'critical', title: 'Critical nodes', nodes: membershipPaint(sides, 'Critical', nodes.count, has) },
  ]
}

const isQuantity = ({ scale }: Paint): boolean => scale.kind !== 'classes' || scale.limits !== undefined

/** Which side paints each item. Undefined if the two paint the same items. */
function setDifference(sides: Sides, before: Paint, after: Paint): Paint | undefined {
  const isPaintedIn =
    ({ values }: Paint) =>
    (item: number) =>
      !Number.isNaN(values[item])
  const paint = membershipPaint(sides, after.title, after.values.length, [before, after].map(isPaintedIn))
  return extent(paint.values)[1] > IN_BOTH ? paint : undefined
}

const classesOf = ({ scale }: Paint): PaintClasses => (scale.kind === 'classes' ? scale.classes : [])

/** Paints what has moved to another class, such as a line that is now overloaded, in the colour of its new class. */
function classDifference(sides: Sides, before: Paint, after: Paint): Paint | undefined {
  const [earlier, later] = [before, after].map(classesOf)
  const classes = [
    { label: `Only in ${sides[0].name}`, colour: 'grey' as const, weight: 1.7 },
    ...later.map(({ label, colour, weight = 1 }) => ({
      label: `Now: ${label}`,
      colour,
      weight: Math.max(weight, 1.4),
    })),
  ]
  const values = Float64Array.from(after.values, (value, item) => {
    if (earlier[before.values[item]]?.label === later[value]?.label) return NaN
    return Number.isNaN(value) ? 0 : value + 1
  })
  const paint = classPaint(after.title, values, classes)
  return classesOf(paint).length > 0 ? paint : undefined
}

/** Each item's value after, less its value before. Undefined if none has changed. */
function quantityDifference(before: Paint, after: Paint): Paint | undefined {
  // What is not painted counts as 0, but not on a scale that is far from 0, as a voltage's is.
  const blank = after.scale.kind === 'diverging' && after.scale.min > 0 ? NaN : 0
  const values = Float64Array.from(
    after.values,
    (value, item) => (value || blank) - (before.values[item] || blank),
  )
  const reach = Math.max(...extent(values).map(Math.abs))
  if (!(reach > 1e-9 && reach < Infinity)) return undefined
  const grow = after.scale.kind === 'classes' || after.scale.grow
  return {
    title: `Change in ${after.title[0].toLowerCase()}${after.title.slice(1)}`,
    values: values.map((value) => (Math.abs(value) > FAINTEST * reach ? value : NaN)),
    scale: { kind: 'diverging', min: -reach, max: reach, grow },
  }
}

function paintDifference(sides: Sides, before?: Paint, after?: Paint): Paint | undefined {
  if (!before || !after || before.title !== after.title) return undefined
  if (isQuantity(before) && isQuantity(after)) return quantityDifference(before, after)
  const hasClasses = [before, after].some((paint) => classesOf(paint).length > 1)
  return (hasClasses ? classDifference : setDifference)(sides, before, after)
}

/** Nodes and lines that show one quantity share the wider of their scales, and so one legend. */
function onOneScale(nodes?: Paint, lines?: Paint): Pick<Layer, 'nodes' | 'lines'> {
  if (nodes?.scale.kind !== 'diverging' || lines?.scale.kind !== 'diverging' || nodes.title !== lines.title)
    return { nodes, lines }
  const { scale } = nodes.scale.max > lines.scale.max ? nodes : lines
  return { nodes: { ...nodes, scale }, lines: { ...lines, scale } }
}

/** Replays cannot be subtracted, so a replay is painted as the set that has failed by its opening step. */
function withReplayAsSet(layer: Layer): Layer {
  const { replay } = layer
  if (!replay) return layer
  const failed = (title: string, steps?: Int32Array): Paint | undefined =>
    steps && {
      title,
      values: Float32Array.from(steps, (step) => (step >= 0 && step <= replay.initialStep ? 0 : NaN)),
      scale: { kind: 'classes', classes: [] },
    }
  return {
    ...layer,
    nodes: failed('Nodes lost', replay.nodeStep),
    lines: failed('Lines lost', replay.lineStep),
  }
}

interface ChangedPlaces {
  /** For each node, the side that alone changes it, or NaN. */
  nodes: Float32Array
  links: { from: number; to: number; side: number }[]
  devices: { end: number; kind: number; isOpen: boolean; side: number }[]
}

/** Where the changes lie that only one side has. A change with no place on the map is left out. */
function changedPlaces(sides: Sides, grid: Grid, shared: number): ChangedPlaces {
  const nodes = new Float32Array(grid.nodes.count).fill(NaN)
  const links: ChangedPlaces['links'] = []
  const devices: ChangedPlaces['devices'] = []
  for (const [side, { scenario }] of sides.entries()) {
    if (!scenario) continue
    const others = new Set(sides[1 - side].scenario?.changes.map((change) => JSON.stringify(change)))
    const isOwn = (change: Change): boolean => !others.has(JSON.stringify(change))
    for (const change of scenario.changes.filter(isOwn)) {
      if (change.type === 'add-line') {
        links.push({ from: findNode(grid, change.from), to: findNode(grid, change.to), side })
      } else if (change.type === 'scale-load') {
        if (change.node) nodes[findNode(grid, change.node)] = side
      } else if (change.type === 'treat-feeders') {
        for (const node of nodesTreated(grid, change)) nodes[node] = side
      } else if (change.type === 'set-forming') {
        const source =
          change.source === undefined ? -1 : findAsset(grid, { kind: 'source', id: change.source })
        if (grid.sources && source >= 0) nodes[grid.sources.node[source]] = side
      } else if (change.type === 'set-device' || change.type === 'open-device') {
        const own = requireEnd(scenario.grid, change)
        const end = endIn(grid, scenario.grid, own, shared)
        const { kind, open } = scenario.grid.devices ?? {}
        // A device that was taken away has no symbol, so its node is marked.
        if (!kind?.[own] || end < 0) nodes[findNode(grid, change.at)] = side
        else devices.push({ end, kind: kind[own], isOpen: open?.[own] === 1, side })
      } else if (change.asset.kind === 'line') {
        const line = findAsset(scenario.grid, change.asset)
        links.push({ from: scenario.grid.lines.from[line], to: scenario.grid.lines.to[line], side })
      } else if (change.asset.kind === 'node') {
        nodes[findAsset(grid, change.asset)] = side
      }
    }
  }
  return { nodes, links, devices }
}

/** The map of the changes that only one side has. */
function changesLayer(sides: Sides, grid: Grid, shared: number): Layer | undefined {
  const { nodes, links, devices } = changedPlaces(sides, grid, shared)
  const used = [0, 1].filter(
    (side) => nodes.includes(side) || [...links, ...devices].some((place) => place.side === side),
  )
  if (used.length === 0) return undefined
  const hasNodes = extent(nodes)[1] >= 0
  const classes = used.map((side) => ({
    label: `Changed in ${sides[side].name}`,
    colour: side ? ('green' as const) : ('purple' as const),
    weight: 2.2,
  }))
  const scale: Scale = { kind: 'classes', classes }
  return {
    id: 'changes',
    title: 'How the scenarios differ',
    nodes: hasNodes ? { title: 'Nodes', values: nodes.map((side) => side - used[0]), scale } : undefined,
    links: links.length
      ? {
          title: 'Lines',
          from: Int32Array.from(links, ({ from }) => from),
          to: Int32Array.from(links, ({ to }) => to),
          values: links.map(({ side }) => side - used[0]),
          scale,
        }
      : undefined,
    devices: devices.length
      ? {
          title: 'Devices',
          ends: Int32Array.from(devices, ({ end }) => end),
          kind: Uint8Array.from(devices, ({ kind }) => kind),
          open: Uint8Array.from(devices, ({ isOpen }) => Number(isOpen)),
          values: devices.map(({ side }) => side - used[0]),
          scale,
        }
      : undefined,
  }
}

/** The differences, on the second side's grid. `shared` is the number of lines of the grid as read. */
export function comparedLayers(sides: Sides, shared: number): Layer[] {
  const [first, second] = sides.map(({ scenario }) => scenario)
  if (!first || !second) return []
  const differences = sides[1].result.layers.flatMap((layer): Layer[] => {
    const earlier = sides[0].result.layers.find(({ id }) => id === layer.id)
    if (!earlier) return []
    const before = withReplayAsSet(alignedLayer(earlier, first.grid, second.grid, shared))
    const after = withReplayAsSet(layer)
    const nodes = paintDifference(sides, before.nodes, after.nodes)
    const lines = paintDifference(sides, before.lines, after.lines)
    return nodes || lines
      ? [{ id: `${layer.id}-change`, title: `${layer.title}: the difference`, ...onOneScale(nodes, lines) }]
      : []
  })
  const changed = sameChanges(first.changes, second.changes)
    ? undefined
    : changesLayer(sides, second.grid, shared)
  const found = [...criticalLayer(sides, second.grid), ...differences]
  return [
    ...found.map((layer) => ({ ...layer, links: changed?.links, devices: changed?.devices })),
    ...(changed ? [changed] : []),
  ]
}
