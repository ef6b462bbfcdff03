import { UnionFind } from '../../engine/graph/union-find'
import { valueInWords } from '../amounts'
import type { AreaPaint, Layer, Paint, Replay, Scale } from '../layer'
import { formatNumber } from '../sentences/phrases'
import { faultAtStep, faultPaints } from './feeders/fault-replay'
import type { Geometry } from './geometry'
import { recoveryAtStep } from './recovery'

const ISLANDS_SHOWN = 3
/** The class of a failed line. The classes below it are the islands, the largest highest. */
const LOST = ISLANDS_SHOWN + 1

/** The layer with the scales that `layerAtStep` paints with, but no values. A legend needs no more. */
export function replayPaints(layer: Layer): Layer {
  const { replay } = layer
  if (!replay || replay.areaValues) return layer
  if (replay.recovery && replay.operations) return faultPaints(layer, replay.operations)
  if (replay.recovery) return recoveryAtStep(layer, replay, replay.recovery)
  const islands: Scale = {
    kind: 'classes',
    classes: [
      { label: 'Smaller islands', colour: 'grey' },
      { label: 'Third largest', colour: 'purple' },
      { label: 'Second largest', colour: 'green' },
      { label: 'Largest island', colour: 'blue' },
      { label: 'Lost', colour: 'orange', weight: replay.lineStep ? 2 : 1 },
    ],
  }
  const failures: Scale = {
    kind: 'classes',
    classes: [
      { label: 'Lost', colour: 'red', weight: 1.7 },
      { label: `This ${replay.stepName.toLowerCase()}`, colour: 'ink', weight: 2.3 },
    ],
  }
  const paint = (title: string, scale: Scale): Paint => ({ title, scale, values: [] })
  return {
    ...layer,
    lines: paint('Lines', islands),
    nodes: replay.nodeStep ? paint('Nodes', failures) : layer.nodes,
  }
}

const hasFailed = (steps: Int32Array | undefined, item: number, step: number): boolean =>
  steps !== undefined && steps[item] >= 0 && steps[item] <= step

/** The roots of the largest islands, the largest first. */
function largestIslands(islands: UnionFind, nodeCount: number): number[] {
  const largest: number[] = []
  for (let node = 0; node < nodeCount; node++) {
    if (islands.find(node) !== node) continue
    const isFull = largest.length === ISLANDS_SHOWN
    if (isFull && islands.sizeOf(node) <= islands.sizeOf(largest[ISLANDS_SHOWN - 1])) continue
    largest.push(node)
    largest.sort((a, b) => islands.sizeOf(b) - islands.sizeOf(a))
    largest.splice(ISLANDS_SHOWN)
  }
  return largest
}

/** Each line's class after `step`: lost, or that of its island. A line that is out of service is NaN. */
function lineClassesAt(
  { x, from, to, inService }: Geometry,
  { nodeStep, lineStep }: Replay,
  step: number,
): Float32Array {
  const lineClass = new Float32Array(from.length)
  const islands = new UnionFind(x.length)
  for (let line = 0; line < from.length; line++) {
    if (!inService[line]) lineClass[line] = NaN
    else if (
      hasFailed(lineStep, line, step) ||
      hasFailed(nodeStep, from[line], step) ||
      hasFailed(nodeStep, to[line], step)
    )
      lineClass[line] = LOST
    else islands.union(from[line], to[line])
  }
  const largest = largestIslands(islands, x.length)
  for (let line = 0; line < from.length; line++) {
    const rank = lineClass[line] === 0 ? largest.indexOf(islands.find(from[line])) : -1
    if (rank >= 0) lineClass[line] = ISLANDS_SHOWN - rank
  }

  return lineClass
}

/** Each node's class after `step`: 1 if it failed in that step, 0 if earlier, and NaN if it stands. */
function nodeClassesAt(nodeCount: number, nodeStep: Int32Array, step: number): Float32Array {
  const nodeClass = new Float32Array(nodeCount)
  for (let node = 0; node < nodeCount; node++)
    nodeClass[node] = hasFailed(nodeStep, node, step) ? Number(nodeStep[node] === step) : NaN
  return nodeClass
}

function areasAtStep(areas: AreaPaint, areaValues: Float32Array, step: number): AreaPaint {
  const { length } = areas.shapes
  return { ...areas, values: areaValues.subarray(step * length, (step + 1) * length) }
}

/** The layer as it stands after `step`: its areas' values, or else what has failed and the islands that are left. */
export function layerAtStep(geometry: Geometry, layer: Layer, step: number): Layer {
  const { x, from, to } = geometry
  if (layer.replay?.areaValues)
    return { ...layer, areas: layer.areas && areasAtStep(layer.areas, layer.replay.areaValues, step) }
  if (layer.replay?.recovery && layer.replay.operations)
    return faultAtStep(geometry, layer, layer.replay, layer.replay.recovery, step)
  if (layer.replay?.recovery)
    return recoveryAtStep(layer, layer.replay, layer.replay.recovery, { step, from, to })
  const { replay, lines, nodes } = replayPaints(layer)
  if (!replay || !lines) return layer
  const shown = { ...layer, lines: { ...lines, values: lineClassesAt(geometry, replay, step) } }
  if (!replay.nodeStep || !nodes) return shown
  return { ...shown, nodes: { ...nodes, values: nodeClassesAt(x.length, replay.nodeStep, step) } }
}

/** The figure beside the slider, rounded as the result's sentences round it. */
export function readoutInWords(readout: NonNullable<Replay['readout']>, step: number): string {
  const value = readout.values[step] ?? NaN
  return readout.percent
    ? formatNumber(value, 'percent')
    : valueInWords({ value, unit: '', isRough: readout.isRough })
}
