import { DEVICE_KINDS, lineOfEnd, type Devices } from '../engine/feeders/devices'
import type { PowerCase } from '../engine/power/network/case'
import type { Categories } from '../engine/record/log'
import type { Attribute, Grid, Lines, Nodes, OutageLog } from '../grid/grid'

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

const areSoundCategories = ({ codes, labels }: Categories, count: number): boolean =>
  codes.length === count && codes.every((code) => code >= -1 && code < labels.length)

/** Studies keep a figure for each day of a log, so its times must lie in years that have four digits. */
const [EARLIEST_TIME, LATEST_TIME] = [Date.parse('0000-01-01'), Date.parse('9999-12-31T23:59:59.999Z')]

function isSoundLog(log: OutageLog): boolean {
  const { count, start, end, clockOffset, customers, customerMinutes, lon, lat, origin } = log
  const columns = [start, end, clockOffset, customers, customerMinutes, lon, lat, origin.row]
  const categories = [log.cause, log.substation, log.feeder, log.region, log.node, log.line]
  return (
    count > 0 &&
    columns.every((column) => !column || column.length === count) &&
    categories.every((column) => !column || areSoundCategories(column, count)) &&
    Boolean(lon) === Boolean(lat) &&
    start.every(
      (time, row) => time >= EARLIEST_TIME && time <= LATEST_TIME && end[row] >= time && end[row] < Infinity,
    ) &&
    (!customers || customers.every((cutOff) => cutOff >= 0))
  )
}

/** Whether the columns agree with each other, so that no study reads outside them. */
export const isSoundGrid = ({ nodes, lines, electrical, sources, demand, devices, log }: Grid): boolean =>
  areSoundNodes(nodes) &&
  areSoundLines(lines, nodes.count) &&
  isSoundEquipment(sources, nodes.count) &&
  areSoundRoles(sources) &&
  isSoundEquipment(demand, nodes.count) &&
  (!devices || areSoundDevices(devices, lines)) &&
  (!log || isSoundLog(log)) &&
  (!electrical || isSoundCase(electrical, nodes.count))
