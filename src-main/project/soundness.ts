import type { PowerCase } from '../engine/power/network/case'
import type { Attribute, Grid, Lines, Nodes } from '../grid/grid'

const isRising = (offsets: Int32Array | Uint32Array, count: number, end: number): boolean =>
  offsets.length === count + 1 &&
  offsets[0] === 0 &&
  offsets[count] === end &&
  offsets.every((offset, at) => at === 0 || offset >= offsets[at - 1])

const hasRows = (values: Attribute['values'] | undefined, count: number): boolean =>
  !values ||
  ('offsets' in values ? isRising(values.offsets, count, values.bytes.length) : values.length === count)

const isBelow = (items: ArrayLike<number>, count: number): boolean =>
  Array.prototype.every.call(items, (item: number) => Number.isInteger(item) && item >= 0 && item < count)

const columnsFit = (
  { count, id, name, voltageKv, attributes }: Nodes | Lines,
  ...more: (Attribute['values'] | undefined)[]
): boolean =>
  [id, name, voltageKv, ...attributes.map(({ values }) => values), ...more].every((values) =>
    hasRows(values, count),
  )

function isSoundCase({ buses, generators, branches, dcLines }: PowerCase, nodeCount: number): boolean {
  const { r, x, b, rateA, tap, shift } = branches
  return (
    [buses.type, buses.pd, buses.qd, buses.vm, buses.va].every(({ length }) => length === nodeCount) &&
    [r, b, rateA, tap, shift].every(({ length }) => length === x.length) &&
    [generators.bus, dcLines.from, dcLines.to].every((ends) => isBelow(ends, nodeCount))
  )
}

/** Whether the columns agree with each other, so that no study reads outside them. */
export function isSoundGrid({ nodes, lines, electrical, sources, demand }: Grid): boolean {
  const { from, to, inService, routes } = lines
  return (
    (!electrical || isSoundCase(electrical, nodes.count)) &&
    [sources, demand].every(
      (items) => !items || (hasRows(items.id, items.count) && isBelow(items.node, nodes.count)),
    ) &&
    [nodes.lon.length, nodes.lat.length, nodes.id.offsets.length - 1].every(
      (length) => length === nodes.count,
    ) &&
    [from, to, inService].every(({ length }) => length === lines.count) &&
    columnsFit(nodes, nodes.region) &&
    columnsFit(lines, lines.weight) &&
    isBelow(from, nodes.count) &&
    isBelow(to, nodes.count) &&
    (!routes || isRising(routes.offsets, lines.count, routes.lon.length))
  )
}
