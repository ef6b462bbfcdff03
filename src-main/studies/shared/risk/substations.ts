// What a result says of its sites: which nodes count as one, which are no substations, and when they carry power again.
import { total } from '../../../engine/arrays'
import { counted, formatNumber } from '../../../results/sentences/phrases'
import { isForSubstations } from '../events/curves/choice'
import type { RiskModel } from './risk-model'

/** The taps and joints that the curves in use spare. */
export const sparedJoints = ({ assets, curves }: RiskModel): number =>
  isForSubstations(curves[0]) ? total(assets.isJoint) : 0

/** The nodes that share the site of a node at another place. */
export function nodesMerged({ assets, sampling }: RiskModel): number {
  const { lon, lat } = assets.nodes
  const isApart = (site: number, node: number): boolean =>
    site !== node && (lon[site] !== lon[node] || lat[site] !== lat[node])
  return sampling.groups.ofNode.filter(isApart).length
}

function jointsNote(model: RiskModel): string | undefined {
  if (!isForSubstations(model.curves[0])) return undefined
  const joints = sparedJoints(model)
  const nodes = counted(model.setting.grid.nodes.count, 'node')
  if (joints === 0)
    return `The grid’s files mark no node as a tap or a joint, so all ${nodes} count as substations. Write “joint” in a “type” column for any that is none.`
  return `By the grid’s files, ${formatNumber(joints)} of its ${nodes} ${joints === 1 ? 'is a tap or a joint' : 'are taps or joints'}, and cannot fail. All others count as substations.`
}

function mergedNote(model: RiskModel): string | undefined {
  const merged = nodesMerged(model)
  if (merged === 0 || model.setting.isPlacesAlone) return undefined
  return `Nodes within ${formatNumber(model.siteMetres)} m are one site, and fail together. That joins ${counted(merged, 'node')} to a neighbour.`
}

export const siteNotes = (model: RiskModel): string[] =>
  [jointsNote(model), mergedNote(model)].filter((note) => note !== undefined)

/** When a damaged site carries power again; undefined if no node can fail. */
export function supplyBackNote({ sampling: { table, bypassHours } }: RiskModel): string | undefined {
  const rows = table.rows.filter(({ asset }) => asset === 'node')
  if (rows.length === 0) return undefined
  const hasCurve = rows.some(({ restoration }) => restoration)
  if (bypassHours !== undefined)
    return `A damaged site is bypassed, and carries power again, after the ${counted(bypassHours, 'hour')} that you gave, unless ${hasCurve ? 'Hazus’s restoration curves bring it back' : 'it is repaired'} sooner. Its whole repair is still priced.`
  if (!hasCurve)
    return 'A damaged site carries power again once it is repaired, since no bypass time is given.'
  return 'A damaged substation carries power again by Hazus’s restoration curves, whatever the crews: on average after 7 days, or 30 if the damage is complete. After Loma Prieta, power was back at least five times sooner, so give a bypass time if damage can be worked round.'
}

export const HAZUS_HOURS_DOUBT =
  'After the Loma Prieta earthquake, power was back at least five times sooner than by these repair times.'

/** Whether damaged sites stay out for as long as Hazus's restoration curves say, which is known to be too long. */
export const waitsForHazus = ({ sampling: { table, bypassHours } }: RiskModel): boolean =>
  bypassHours === undefined && table.rows.some(({ restoration }) => restoration)
