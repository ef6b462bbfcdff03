// What kind of thing each line of a grid is, and how long.
import { LINE_ROLE } from '../../engine/feeders/feeder-heads'
import { greatCircleKm } from '../../engine/spatial/sphere'
import { attributeNamed, numbersNamed } from '../../grid/columns/attributes'
import { codesOfTexts, textAt } from '../../grid/columns/text-column'
import { FEEDER_COLUMNS } from '../../grid/feeders/device-columns'
import type { Grid, Lines, Nodes } from '../../grid/grid'
import { routeMetres } from '../join/place-index'

/** Kinds of line that have no length or rating to speak of. */
export const JOINTS = /^(connection|switch|reactor|capacitor|impedance)$/

/** The text of the column `kind`; empty where there is none. */
export function kindsOf(items: Nodes | Lines): (item: number) => string {
  const kinds = attributeNamed(items, 'kind')
  return (item) => (kinds && 'offsets' in kinds ? textAt(kinds, item) : '')
}

/** A line's stated length, else that of its route, else the distance between its ends. NaN if none is known. */
export function lengthsOf({ nodes, lines }: Grid): (line: number) => number {
  const stated = numbersNamed(lines, FEEDER_COLUMNS.lengthKm)
  const { routes, from, to } = lines
  return (line) => {
    if (stated && stated[line] >= 0) return stated[line]
    if (routes && routes.offsets[line + 1] > routes.offsets[line] + 1)
      return routeMetres(routes, routes.offsets[line], routes.offsets[line + 1] - 1) / 1000
    return greatCircleKm(
      nodes.lon[from[line]],
      nodes.lat[from[line]],
      nodes.lon[to[line]],
      nodes.lat[to[line]],
    )
  }
}

function roleOfKind(kind: string): number {
  if (/^(transformer|trafo|autotrans|regulator)$/i.test(kind)) return LINE_ROLE.transformer
  return JOINTS.test(kind.toLowerCase()) ? LINE_ROLE.joint : LINE_ROLE.line
}

/** Each line's `LINE_ROLE`, by its kind, its data in the case, or the voltages of its ends. None if nothing tells. */
export function lineRoles({ nodes, lines, electrical }: Grid): Uint8Array | undefined {
  const { voltageKv } = nodes
  if (!electrical && !voltageKv && !attributeNamed(lines, 'kind')) return undefined
  const kinds = attributeNamed(lines, 'kind')
  const roles = kinds && 'offsets' in kinds ? codesOfTexts(kinds, roleOfKind) : new Uint8Array(lines.count)
  const { r, x, tap } = electrical?.branches ?? {}
  for (let line = 0; line < roles.length; line++) {
    const fromKv = voltageKv?.[lines.from[line]]
    const toKv = voltageKv?.[lines.to[line]]
    const changesVoltage = fromKv && toKv && fromKv !== toKv && !lines.voltageKv?.[line]
    if (tap?.[line] || changesVoltage) roles[line] = LINE_ROLE.transformer
    else if (r?.[line] === 0 && x?.[line] === 0) roles[line] ||= LINE_ROLE.joint
  }
  return roles
}

/** Each line's length in km. It is 0 for a transformer or a joint, and NaN where it is not known. */
export function exposedLengths(grid: Grid, roles: Uint8Array | undefined = lineRoles(grid)): Float64Array {
  const kmOf = lengthsOf(grid)
  const isLine = (line: number): boolean => (roles?.[line] ?? LINE_ROLE.line) === LINE_ROLE.line
  return new Float64Array(grid.lines.count).map((_, line) => (isLine(line) ? kmOf(line) : 0))
}
