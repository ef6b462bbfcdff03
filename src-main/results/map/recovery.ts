import type { Layer, Recovery, Replay, Scale } from '../layer'

/** Positions among the classes of `STATES`. Position 0, "Supplied", is what a new array holds. */
const [BACK, DARK, DAMAGED] = [1, 2, 3]

const STATES: Scale = {
  kind: 'classes',
  classes: [
    { label: 'Supplied', colour: 'sky', weight: 0.8 },
    { label: 'Back in service', colour: 'green', weight: 1.2 },
    { label: 'Short of power', colour: 'purple', weight: 1.5 },
    { label: 'Damaged', colour: 'red', weight: 2 },
  ],
}
const EYE: Scale = { kind: 'classes', classes: [{ label: 'Eye', colour: 'purple', weight: 2 }] }

/**
 * Paints what has power at a step, and what is damaged. Without `at`, the paints have only their scales, for the
 * legend.
 */
export function recoveryAtStep(
  layer: Layer,
  { nodeStep, lineStep }: Replay,
  { nodeBack, lineBack, darkFrom, darkUntil, eye }: Recovery,
  at?: { step: number; from: Int32Array; to: Int32Array },
): Layer {
  const step = at?.step ?? 0
  const hasCome = (when = -1): boolean => when >= 0 && when <= step
  const nodes = new Float32Array(at ? nodeBack.length : 0)
  for (let node = 0; node < nodes.length; node++) {
    if (hasCome(nodeStep?.[node]) && !hasCome(nodeBack[node])) nodes[node] = DAMAGED
    else if (hasCome(darkFrom[node])) nodes[node] = hasCome(darkUntil[node]) ? BACK : DARK
  }
  const lines = new Float32Array(at ? lineBack.length : 0)
  if (at)
    for (let line = 0; line < lines.length; line++) {
      if (hasCome(lineStep?.[line]) && !hasCome(lineBack[line])) lines[line] = DAMAGED
      else if (Math.min(nodes[at.from[line]], nodes[at.to[line]]) >= DARK) lines[line] = DARK
      else if (hasCome(lineBack[line])) lines[line] = BACK
    }
  return {
    ...layer,
    nodes: { title: 'Supply', values: nodes, scale: STATES },
    lines: { title: 'Supply', values: lines, scale: STATES },
    sites: eye && {
      title: 'Storm',
      values: [0],
      scale: EYE,
      lon: eye.lon.slice(step, step + 1),
      lat: eye.lat.slice(step, step + 1),
    },
  }
}
