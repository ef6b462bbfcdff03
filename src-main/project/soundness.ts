import { DEVICE_KINDS, lineOfEnd, type Devices } from '../engine/feeders/devices'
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
  const { r, x, b, rateA, tap, shift, chargedAt } = branches
  return (
    [buses.type, buses.pd, buses.qd, buses.vm, buses.va].every(({ length }) => length === nodeCount) &&
    [r, b, rateA, tap, shift].every(({ length }) => length === x.length) &&
    (!chargedAt || (chargedAt.length === x.length && isBelow(chargedAt, 3))) &&
    [generators.bus, dcLines.from, dcLines.to].every((ends) => isBelow(ends, nodeCount))
  )
}

const areSoundNodes = (nodes: Nodes): boolean =>
  [nodes.lon, nodes.lat].every(({ length }) => length === nodes.count) && columnsFit(nodes, nodes.region)

function areSoundLines(lines: Lines, nodeCount: number): boolean {
  const { count, from, to, inService, weight, routes } = lines
  return (
    [from, to, inService].every(({ length }) => length === count) &&
    columnsFit(lines, weight) &&
    isBelow(from, nodeCount) &&
    isBelow(to, nodeCount) &&
    (!routes || isRising(routes.offsets, count, routes.lon.length))
  )
}

const isSoundEquipment = (items: Grid['sources' | 'demand'], nodeCount: number): boolean =>
  !items || (hasRows(items.id, items.count) && isBelow(items.node, nodeCount))

const areSoundRoles = (sources: Grid['sources']): boolean =>
  !sources?.follows || sources.follows.length === sources.count

function areSoundDevices({ kind, open, switchHours, success }: Devices, lines: Lines): boolean {
  return (
    [kind, open].every(({ length }) => length === 2 * lines.count) &&
    [switchHours, success].every((values) => hasRows(values, lines.count)) &&
    isBelow(kind, DEVICE_KINDS.length) &&
    open.every((flag, end) => flag === 0 || (flag === 1 && kind[end] > 0 && !lines.inService[lineOfEnd(end)]))
  )
}

/** Whether the columns agree with each other, so that no study reads outside them. */
export const isSoundGrid = ({ nodes, lines, electrical, sources, demand, devices }: Grid): boolean =>
  areSoundNodes(nodes) &&
  areSoundLines(lines, nodes.count) &&
  isSoundEquipment(sources, nodes.count) &&
  areSoundRoles(sources) &&
  isSoundEquipment(demand, nodes.count) &&
  (!devices || areSoundDevices(devices, lines)) &&
  (!electrical || isSoundCase(electrical, nodes.count))
