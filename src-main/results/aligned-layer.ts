// Every scenario's grid starts with the lines of the grid as read, and has its own new lines after them.
import { fromEnd, lineOfEnd } from '../engine/feeders/devices'
import { assetAt, findAsset } from '../grid/changes/assets'
import type { Grid } from '../grid/grid'
import type { Layer } from './layer'

/** The position in `to` of a line of `from`, or −1 if `to` lacks it. `shared` counts the lines of the grid as read. */
export function lineIn(to: Grid, from: Grid, line: number, shared: number): number {
  if (line < shared) return line
  const other = findAsset(to, assetAt(from, 'line', line))
  const isSame =
    other >= shared &&
    to.lines.from[other] === from.lines.from[line] &&
    to.lines.to[other] === from.lines.to[line]
  return isSame ? other : -1
}

/** The same for a line's end; negative if `to` lacks the line. */
export const endIn = (to: Grid, from: Grid, end: number, shared: number): number =>
  fromEnd(lineIn(to, from, lineOfEnd(end), shared)) + (end % 2)

/** Renumbers a layer's lines from one scenario's grid to another's. Lines that `from` lacks are left unpainted. */
export function alignedLayer(layer: Layer, from: Grid, to: Grid, shared: number): Layer {
  if (from === to || (from.lines.count === shared && to.lines.count === shared)) return layer
  function renumbered<T extends Float64Array | Int32Array | Int8Array | Uint8Array>(
    type: new (length: number) => T,
    values: ArrayLike<number>,
    none: number,
  ): T {
    const moved = new type(to.lines.count)
    for (let line = 0; line < moved.length; line++)
      moved[line] = values[lineIn(from, to, line, shared)] ?? none
    return moved
  }
  const movedEnd = (end: number): number => endIn(to, from, end, shared)
  const { lines, devices, replay } = layer
  return {
    ...layer,
    lines: lines && {
      ...lines,
      values: renumbered(Float64Array, lines.values, NaN),
      direction: lines.direction && renumbered(Int8Array, lines.direction, 0),
      inService: lines.inService && renumbered(Uint8Array, lines.inService, 0),
    },
    devices: devices && {
      ...devices,
      ends: devices.ends.map(movedEnd),
      values: Array.from(devices.ends, (end, item) => (movedEnd(end) < 0 ? NaN : devices.values[item])),
    },
    replay: replay && {
      ...replay,
      lineStep: replay.lineStep && renumbered(Int32Array, replay.lineStep, -1),
      operations: replay.operations
        ?.map((operation) => ({ ...operation, end: movedEnd(operation.end) }))
        .filter(({ end }) => end >= 0),
      recovery: replay.recovery && {
        ...replay.recovery,
        lineBack: renumbered(Int32Array, replay.recovery.lineBack, -1),
      },
    },
  }
}
