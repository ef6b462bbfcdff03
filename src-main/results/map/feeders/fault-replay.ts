// One fault on a feeder, step by step: what trips, who is dark, and who is fed back.
import { DEVICE, fromEnd, isTie, lineOfEnd, nodeAtEnd, toEnd } from '../../../engine/feeders/devices'
import type { Layer, Recovery, Replay, Scale } from '../../layer'
import { colourOf } from '../../palette'
import { pathOfLine, type Geometry } from '../geometry'
import type { Drawing, LabelPlacer, Mark } from '../marks'

type Operation = NonNullable<Replay['operations']>[number]

/** Positions among the classes of `STATES`. */
const [SUPPLIED, BACK, DARK, FAULT] = [0, 1, 2, 3]

const STATES: Scale = {
  kind: 'classes',
  classes: [
    { label: 'Supplied', colour: 'sky', weight: 0.75 },
    { label: 'Back on', colour: 'green', weight: 1.15 },
    { label: 'Without power', colour: 'purple', weight: 1.3 },
    { label: 'Fault', colour: 'red', weight: 3 },
  ],
}

const FAULT_RING_RADIUS = 8

const ACTIONS = [
  { action: 'closes', label: 'Closed', colour: 'blue' },
  { action: 'opens', label: 'Opened', colour: 'orange' },
  { action: 'trips', label: 'Tripped', colour: 'red' },
] as const

type ActionLook = (typeof ACTIONS)[number]

const actionsAmong = (operations: Operation[]): ActionLook[] =>
  ACTIONS.filter(({ action }) => operations.some((operation) => operation.action === action))

const scaleOf = (actions: ActionLook[]): Scale => ({
  kind: 'classes',
  classes: actions.map(({ label, colour }) => ({ label, colour })),
})

/** The layer with a fault replay's scales, for the legend. */
export function faultPaints(layer: Layer, operations: Operation[]): Layer {
  const actions = actionsAmong(operations)
  return {
    ...layer,
    nodes: { title: 'Supply', values: [], scale: STATES },
    lines: { title: 'Supply', values: [], scale: STATES },
    devices: {
      title: 'Switching',
      scale: scaleOf(actions),
      // One device for each action, to give the legend its symbols.
      values: [...actions.keys()],
      ends: new Int32Array(actions.length),
      kind: Uint8Array.from(actions, ({ action }) => (action === 'trips' ? DEVICE.breaker : DEVICE.switch)),
      open: Uint8Array.from(actions, ({ action }) => Number(action !== 'closes')),
    },
  }
}

function operatedDevices(
  { equipment }: Geometry,
  actions: ActionLook[],
  latest: Operation[],
  step: number,
): Layer['devices'] {
  return {
    title: 'Switching',
    scale: scaleOf(actions),
    values: latest.map((operation) => actions.findIndex(({ action }) => action === operation.action)),
    ends: Int32Array.from(latest, ({ end }) => end),
    kind: Uint8Array.from(latest, ({ end }) => equipment?.kind[end] ?? 0),
    open: Uint8Array.from(latest, ({ action }) => Number(action !== 'closes')),
    labels: latest.map((operation) => (operation.step === step ? operation.action : '')),
  }
}

export function faultAtStep(
  geometry: Geometry,
  layer: Layer,
  { nodeStep, lineStep, operations = [] }: Replay,
  { nodeBack, lineBack, darkFrom, darkUntil }: Recovery,
  step: number,
): Layer {
  const hasCome = (when = -1): boolean => when >= 0 && when <= step
  const soFar = operations.filter((operation) => hasCome(operation.step))
  const latest = [...new Map(soFar.map((operation) => [operation.end, operation])).values()]
  const open = geometry.equipment?.open.slice() ?? new Uint8Array(2 * geometry.from.length)
  for (const { end, action } of latest) open[end] = Number(action !== 'closes')
  const inService = geometry.inService.slice()
  for (const { end } of latest) if (!isTie({ open }, lineOfEnd(end))) inService[lineOfEnd(end)] = 1

  const nodes = new Uint8Array(geometry.x.length)
  for (let node = 0; node < nodes.length; node++) {
    if (hasCome(nodeStep?.[node]) && !hasCome(nodeBack[node])) nodes[node] = FAULT
    else if (hasCome(darkFrom[node])) nodes[node] = hasCome(darkUntil[node]) ? BACK : DARK
  }
  // A line takes its power from the nodes at its closed ends.
  const stateAt = (end: number): number =>
    open[end] ? DARK : Math.min(DARK, nodes[nodeAtEnd(geometry, end)])
  const lines = new Uint8Array(inService.length)
  for (let line = 0; line < lines.length; line++) {
    const [first, second] = [stateAt(fromEnd(line)), stateAt(toEnd(line))]
    const hasFailed = hasCome(lineStep?.[line])
    // A scenario may have the line switched off, which must not hide its fault or its repair.
    if (hasFailed) inService[line] = 1
    if (hasFailed && !hasCome(lineBack[line])) lines[line] = FAULT
    else if (first === DARK && second === DARK) lines[line] = DARK
    else lines[line] = first === BACK || second === BACK || hasCome(lineBack[line]) ? BACK : SUPPLIED
  }
  return {
    ...layer,
    nodes: { title: 'Supply', values: nodes, scale: STATES },
    lines: { title: 'Supply', values: lines, scale: STATES, inService },
    devices: operatedDevices(geometry, actionsAmong(operations), latest, step),
  }
}

/** The middle of what is faulted in a layer from `faultAtStep`, in the unit square. Several faults have none. */
function placeOfFault(geometry: Geometry, { nodes, lines }: Layer): number[] | undefined {
  const faultsIn = (values?: ArrayLike<number>): number[] =>
    values instanceof Uint8Array
      ? [...new Set([values.indexOf(FAULT), values.lastIndexOf(FAULT)])].filter((item) => item >= 0)
      : []
  const failedNodes = faultsIn(nodes?.values)
  const failedLines = faultsIn(lines?.values)
  if (failedNodes.length + failedLines.length !== 1) return undefined
  if (failedNodes.length > 0) return [geometry.x[failedNodes[0]], geometry.y[failedNodes[0]]]
  const path = pathOfLine(geometry, failedLines[0])
  const middle = (path.length / 2 - 1) / 2
  return [0, 1].map((axis) => (path[2 * Math.floor(middle) + axis] + path[2 * Math.ceil(middle) + axis]) / 2)
}

/** A ring and a label, so that the fault is found at once, however short its line. */
export function faultMarks(
  geometry: Geometry,
  layer: Layer,
  { view, theme }: Drawing,
  placer: LabelPlacer,
): Mark[] {
  const place = layer.replay?.operations && placeOfFault(geometry, layer)
  if (!place) return []
  const x = (place[0] - view.left) * view.scale
  const y = (place[1] - view.top) * view.scale
  const colour = colourOf('red', theme)
  const box = [x - FAULT_RING_RADIUS, y - FAULT_RING_RADIUS, x + FAULT_RING_RADIUS, y + FAULT_RING_RADIUS]
  placer.offerAround({ text: 'fault', colour, bold: true, onTop: true }, box, 2)
  return [{ kind: 'rings', colour, size: 2 * FAULT_RING_RADIUS, points: [x, y], onTop: true }]
}
