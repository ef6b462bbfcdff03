// What kind of thing each line of a grid is, and how long.
import { LINE_ROLE } from '../../engine/feeders/feeder-heads'
import { greatCircleKm } from '../../engine/spatial/sphere'
import { attributeNamed, numbersNamed } from '../../grid/columns/attributes'
import { textAt } from '../../grid/columns/text-column'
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

/** Each line's `LINE_ROLE`, by its kind, its data in the case, or the voltages of its ends. None if nothing tells. */
export function lineRoles({ nodes, lines, electrical }: Grid): Uint8Array | undefined {
  const { voltageKv } = nodes
  if (!electrical && !voltageKv && !attributeNamed(lines, 'kind')) return undefined
  const kindOf = kindsOf(lines)
  const branches = electrical?.branches
  return new Uint8Array(lines.count).map((_, line) => {
    const kind = kindOf(line).toLowerCase()
    const ends = [lines.from[line], lines.to[line]].map((node) => voltageKv?.[node] || NaN)
    const changesVoltage = Math.abs(ends[0] - ends[1]) > 0 && !lines.voltageKv?.[line]
    if (/^(transformer|trafo|regulator)$/.test(kind) || branches?.tap[line] || changesVoltage)
      return LINE_ROLE.transformer
    const isClosedSwitch = branches?.r[line] === 0 && branches.x[line] === 0
    return JOINTS.test(kind) || isClosedSwitch ? LINE_ROLE.joint : LINE_ROLE.line
  })
}
