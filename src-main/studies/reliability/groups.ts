// The indices of each feeder or region.
import type { FeederSetting } from '../shared/feeders/setting'
import { indicesOf, type Indices, type Year } from '../shared/feeders/year'

export interface GroupIndices extends Indices {
  /** Its position among the feeders or regions. */
  group: number
  customers: number
  customerHours: number
}

/** `groupOf` is each node's group, or −1. */
export function indicesByGroup(
  { customers }: FeederSetting,
  year: Year,
  count: number,
  groupOf: Int32Array,
): GroupIndices[] {
  const [served, interruptions, hours, energy] = [0, 1, 2, 3].map(() => new Float64Array(count))
  for (let node = 0; node < groupOf.length; node++) {
    const group = groupOf[node]
    if (group < 0) continue
    served[group] += customers[node]
    interruptions[group] += customers[node] * year.interruptions[node]
    hours[group] += year.customerHours[node]
    energy[group] += year.energyMwh[node]
  }
  return Array.from(served, (own, group) => ({
    group,
    customers: own,
    customerHours: hours[group],
    ...indicesOf(own, interruptions[group], hours[group], energy[group]),
  }))
}

/** Those with customers, the worst served first. */
export const worstFirst = (groups: GroupIndices[]): GroupIndices[] =>
  groups.filter(({ customers }) => customers > 0).sort((a, b) => b.saidiHours - a.saidiHours)
