import type { Transfer } from '../../../engine/feeders/back-feed/operations'
import { fromEnd, lineOfEnd } from '../../../engine/feeders/devices'
import type { FeederNetwork } from '../../../engine/feeders/network'
import type { Grid } from '../../../grid/grid'
import type { DevicePaint, Layer } from '../../../results/layer'
import { openEndsOf } from './changes'

const [FED_BACK, STILL_DARK] = [0, 1]
/** More numbers than this would cover the map. */
const MOST_NUMBERED = 30

/** The devices to operate, numbered in their order. */
function operatedDevices({ devices }: FeederNetwork, transfers: Transfer[]): DevicePaint {
  const ends = transfers.flatMap(({ opens, tie }) => [
    ...opens,
    openEndsOf(devices, tie).at(0) ?? fromEnd(tie),
  ])
  const opens = ends.map((end) => 1 - devices.open[end])
  const classes = [
    { label: 'Close', colour: 'blue' },
    { label: 'Open', colour: 'orange' },
  ] as const
  return {
    title: 'Switching',
    values: opens,
    scale: { kind: 'classes', classes: classes.slice(0, opens.includes(1) ? 2 : 1) },
    ends: Int32Array.from(ends),
    kind: Uint8Array.from(ends, (end) => devices.kind[end]),
    open: Uint8Array.from(opens),
    labels: ends.length <= MOST_NUMBERED ? ends.map((_, step) => String(step + 1)) : undefined,
  }
}

/** Who is fed back, who stays dark, and the devices that make it so. `shareAfter` is each node's share still lost. */
export function switchingLayer(
  grid: Grid,
  network: FeederNetwork,
  transfers: Transfer[],
  shareAfter: Float64Array,
): Layer {
  const { from, to, count } = grid.lines
  const nodes = shareAfter.map((share) => (share === 1 ? STILL_DARK : NaN))
  const inService = grid.lines.inService.slice()
  for (const { tie, opens, nodes: fed } of transfers) {
    for (const node of fed) nodes[node] = FED_BACK
    inService[tie] = 1
    for (const end of opens) inService[lineOfEnd(end)] = 0
  }
  const lines = new Float64Array(count).map((_, line) =>
    nodes[from[line]] === nodes[to[line]] ? nodes[from[line]] : NaN,
  )
  for (const { tie } of transfers) lines[tie] = FED_BACK
  const classes = [
    { label: 'Fed back', colour: 'green', weight: 1.15 },
    { label: 'Without power', colour: 'purple', weight: 1.3 },
  ] as const
  const paint = {
    title: 'Supply',
    scale: { kind: 'classes', classes: classes.slice(0, nodes.includes(STILL_DARK) ? 2 : 1) },
  } as const
  return {
    id: 'switching',
    title: 'After switching',
    nodes: { ...paint, values: nodes },
    lines: { ...paint, values: lines, inService },
    devices: operatedDevices(network, transfers),
  }
}
