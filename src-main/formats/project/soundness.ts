import type { Edits } from '../../grid/edits'
import type { Attribute, Grid, Lines, Nodes } from '../../grid/grid'
import type { Project } from './project'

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

function isSoundGrid({ name, nodes, lines, findings }: Grid): boolean {
  const { from, to, inService, routes } = lines
  return (
    typeof name === 'string' &&
    findings.every(({ message }) => typeof message === 'string') &&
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

/** Whether the columns agree with each other, so that no study reads outside them. It may throw on other shapes. */
export function isSound({ grid, history, results, settings, view, attachments }: Project): boolean {
  const fits = ({ nodes, lines }: Edits): boolean =>
    isBelow(nodes, grid?.nodes.count ?? 0) && isBelow(lines, grid?.lines.count ?? 0)
  return (
    (!grid || isSoundGrid(grid)) &&
    history.length > 0 &&
    history.every(fits) &&
    results.every(
      ({ study, edits, result, ownGrid }) =>
        typeof study === 'string' &&
        fits(edits) &&
        Array.isArray(result.tables) &&
        (!ownGrid || isSoundGrid(ownGrid)),
    ) &&
    [settings, view].every((part) => typeof part === 'object' && part !== null) &&
    Object.values(attachments).every((bytes) => bytes instanceof Uint8Array)
  )
}
