import { UnionFind } from '../../engine/graph/union-find'
import type { Layer, Paint, Scale } from '../layer'
import type { Geometry } from './geometry'
import { recoveryAtStep } from './recovery'

const ISLANDS_SHOWN = 3

/** The scales that `layerAtStep` paints with, which the legend needs without the work. */
export function replayPaints(layer: Layer): Layer {
  const { replay } = layer
  if (!replay) return layer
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

/** The layer as it stands after `step`: what has failed, and the islands that are left. */
export function layerAtStep({ x, from, to, inService }: Geometry, layer: Layer, step: number): Layer {
  if (layer.replay?.recovery)
    return recoveryAtStep(layer, layer.replay, layer.replay.recovery, { step, from, to })
  const { replay, lines, nodes } = replayPaints(layer)
  if (!replay || !lines) return layer
  const { nodeStep, lineStep } = replay
  const failed = (steps: Int32Array | undefined, item: number): boolean =>
    steps !== undefined && steps[item] >= 0 && steps[item] <= step

  const lineClass = new Float32Array(from.length)
  const islands = new UnionFind(x.length)
  for (let line = 0; line < from.length; line++) {
    if (!inService[line]) lineClass[line] = NaN
    else if (failed(lineStep, line) || failed(nodeStep, from[line]) || failed(nodeStep, to[line]))
      lineClass[line] = ISLANDS_SHOWN + 1
    else islands.union(from[line], to[line])
  }
  const largest: number[] = []
  for (let node = 0; node < x.length; node++) {
    if (islands.find(node) !== node) continue
    if (
      largest.length === ISLANDS_SHOWN &&
      islands.sizeOf(node) <= islands.sizeOf(largest[ISLANDS_SHOWN - 1])
    )
      continue
    largest.push(node)
    largest.sort((a, b) => islands.sizeOf(b) - islands.sizeOf(a)).splice(ISLANDS_SHOWN)
  }
  for (let line = 0; line < from.length; line++) {
    const rank = lineClass[line] === 0 ? largest.indexOf(islands.find(from[line])) : -1
    if (rank >= 0) lineClass[line] = ISLANDS_SHOWN - rank
  }

  const shown = { ...layer, lines: { ...lines, values: lineClass } }
  if (!nodeStep || !nodes) return shown
  const nodeClass = new Float32Array(x.length)
  for (let node = 0; node < x.length; node++)
    nodeClass[node] = failed(nodeStep, node) ? Number(nodeStep[node] === step) : NaN
  return { ...shown, nodes: { ...nodes, values: nodeClass } }
}
