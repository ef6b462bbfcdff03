// Scenarios share a grid's own lines, and each has its new lines after them.
import { assetAt, findAsset } from '../grid/changes/assets'
import type { Grid } from '../grid/grid'
import type { Layer } from './layer'

/** Where a line of one scenario's grid is in another's, or −1. `shared` is the number of the grid's own lines. */
export function lineIn(to: Grid, from: Grid, line: number, shared: number): number {
  if (line < shared) return line
  const other = findAsset(to, assetAt(from, 'line', line))
  const isSame =
    other >= shared &&
    to.lines.from[other] === from.lines.from[line] &&
    to.lines.to[other] === from.lines.to[line]
  return isSame ? other : -1
}

/** A layer that was painted on one scenario's grid, with a value for each line of another's. */
export function alignedLayer(layer: Layer, from: Grid, to: Grid, shared: number): Layer {
  if (from === to || (from.lines.count === shared && to.lines.count === shared)) return layer
  function aligned<T extends Float64Array | Int32Array | Int8Array>(
    type: new (length: number) => T,
    values: ArrayLike<number>,
    none: number,
  ): T {
    const moved = new type(to.lines.count)
    for (let line = 0; line < moved.length; line++)
      moved[line] = values[lineIn(from, to, line, shared)] ?? none
    return moved
  }
  const { lines, replay } = layer
  return {
    ...layer,
    lines: lines && {
      ...lines,
      values: aligned(Float64Array, lines.values, NaN),
      direction: lines.direction && aligned(Int8Array, lines.direction, 0),
    },
    replay: replay && {
      ...replay,
      lineStep: replay.lineStep && aligned(Int32Array, replay.lineStep, -1),
      recovery: replay.recovery && {
        ...replay.recovery,
        lineBack: aligned(Int32Array, replay.recovery.lineBack, -1),
      },
    },
  }
}
