// A slack feeds its island whatever its file says of its capacity, so one that was never filled in is assumed.
import { groupBy } from '../../engine/group-by'
import { BUS_TYPE } from '../../engine/power/network/case'
import { toShared } from '../../engine/arrays'
import { textAt } from '../../grid/columns/text-column'
import type { Grid, ImportFinding } from '../../grid/grid'
import { formatNumber, listed } from '../../results/sentences/phrases'
import { warning } from '../import/findings'

const MOST_NAMED = 3

/** What a file says of a unit's size, beside its capacity. */
export interface UnitSize {
  ratedMva?: number
  /** Whether its capacity was never filled in. By default, that is one of 0. */
  lacksCapacity?: boolean
}

export interface AssumedSlack {
  id: string
  node: number
  capacityMw: number
}

export const assumedSlackCapacity = (ratedMva = 0): number => (ratedMva > 0 ? ratedMva : Infinity)

/** MATPOWER and PSS/E give a machine the system's base where nobody gave its own. */
export const ratingFromBase = (mBase: number, baseMva: number): number | undefined =>
  mBase === baseMva ? undefined : mBase

export function slackCapacityWarning(file: string, slacks: AssumedSlack[]): ImportFinding {
  const named = slacks.slice(0, MOST_NAMED).map(({ id, capacityMw }) => {
    const size = capacityMw === Infinity ? 'unlimited' : `${formatNumber(capacityMw)} MW, its rated power`
    return `“${id}” (${size})`
  })
  return warning(
    'slack-capacity',
    { file },
    `A slack whose capacity is 0 or missing is still taken as a source: ${listed(named, MOST_NAMED, slacks.length)}. Give its capacity to replace that.`,
    { nodes: slacks.map(({ node }) => node) },
  )
}

/** At each reference bus where no forming unit has a capacity, the first one gets its rated power, or else no limit. */
export function withSlackCapacities(grid: Grid, file: string, sizeOf: (unit: number) => UnitSize): Grid {
  const { electrical, sources } = grid
  if (!electrical || !sources) return grid
  const { generators, buses } = electrical
  const atReferences = [...generators.bus.keys()].filter(
    (unit) =>
      buses.type[generators.bus[unit]] === BUS_TYPE.reference &&
      generators.inService[unit] &&
      !sources.follows?.[unit],
  )
  const lacksCapacity = (unit: number): boolean => sizeOf(unit).lacksCapacity ?? generators.pmax[unit] === 0
  const slacks = [...groupBy(atReferences, (unit) => generators.bus[unit]).values()]
    .filter((units) => units.every(lacksCapacity))
    .map(([first]) => first)
  if (slacks.length === 0) return grid
  const pmax = toShared(Float64Array.from(generators.pmax))
  for (const unit of slacks) pmax[unit] = assumedSlackCapacity(sizeOf(unit).ratedMva)
  const assumed = slacks.map((unit) => ({
    id: textAt(sources.id, unit),
    node: sources.node[unit],
    capacityMw: pmax[unit],
  }))
  return {
    ...grid,
    electrical: { ...electrical, generators: { ...generators, pmax } },
    sources: { ...sources, capacityMw: pmax },
    findings: [...grid.findings, slackCapacityWarning(file, assumed)],
  }
}
