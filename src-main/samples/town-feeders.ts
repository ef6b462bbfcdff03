// Radial feeders along a town's streets, and the ties between them.
import type { Random } from '../engine/random'
import type { StreetBlock, StreetPlan } from './street-plan'

const FEEDERS_PER_SUBSTATION = 3
/** How far each substation lies from the centre, as a share of the way to the edge. */
const SUBSTATION_OFFSET = 0.42

/** The line that feeds a corner. Its `from` end is the one nearer to the substation. */
export interface FeederLine extends StreetBlock {
  feeder: number
  /** 1 for the line at the feeder's head. */
  depth: number
  /** It lies on the way to a tie or to the feeder's far end. The other lines are laterals. */
  isTrunk: boolean
}

export interface TownFeeders {
  substations: number[]
  /** By the corner that each feeds, the nearer to the substation first. */
  lines: Map<number, FeederLine>
  ties: StreetBlock[]
}

interface Frontier {
  block: StreetBlock
  cost: number
}

function substationsOf({ corners, halfWidth }: StreetPlan): number[] {
  const offset = Math.round(SUBSTATION_OFFSET * halfWidth)
  return [-offset, offset].map((wanted) =>
    corners.findIndex(({ column, row }) => column === wanted && row === 0),
  )
}

/** The feeders take turns to add the corner that each reaches most cheaply, so that they end up of like size. */
function growFeeders({ corners }: StreetPlan, substations: number[], random: Random): TownFeeders['lines'] {
  const lines: TownFeeders['lines'] = new Map()
  const isFree = ({ block }: Frontier): boolean => !lines.has(block.to) && !substations.includes(block.to)
  const leadsInwards = ({ from, to }: StreetBlock): number =>
    Number(Math.abs(corners[to].column) < Math.abs(corners[from].column))
  const frontiers = substations.flatMap((substation) =>
    corners[substation].blocks
      .toSorted((a, b) => leadsInwards(a) - leadsInwards(b))
      .slice(0, FEEDERS_PER_SUBSTATION)
      .map((block): Frontier[] => [{ block, cost: 0 }]),
  )
  while (frontiers.some((frontier) => frontier.length > 0))
    for (const feeder of frontiers.keys()) {
      const [next, ...others] = frontiers[feeder].filter(isFree).sort((a, b) => a.cost - b.cost)
      frontiers[feeder] = others
      if (!next) continue
      const depth = 1 + (lines.get(next.block.from)?.depth ?? 0)
      lines.set(next.block.to, { ...next.block, feeder, depth, isTrunk: false })
      for (const block of corners[next.block.to].blocks)
        others.push({ block, cost: next.cost + (block.isMain ? 0.4 : 1) * (0.3 + random.next()) })
    }
  return lines
}

/** One tie for each two feeders that meet, where both are far from their heads. */
function tiesBetween({ corners }: StreetPlan, lines: TownFeeders['lines']): StreetBlock[] {
  const best = new Map<string, { block: StreetBlock; depth: number }>()
  for (const block of corners.flatMap(({ blocks }) => blocks)) {
    const [near, far] = [lines.get(block.from), lines.get(block.to)]
    if (!near || !far || near.feeder >= far.feeder) continue
    const pair = `${near.feeder},${far.feeder}`
    const depth = Math.min(near.depth, far.depth)
    if (depth > (best.get(pair)?.depth ?? 0)) best.set(pair, { block, depth })
  }
  return Array.from(best.values(), ({ block }) => block)
}

function markTrunks(lines: TownFeeders['lines'], ties: StreetBlock[]): void {
  const deepestLast = [...lines.values()].sort((a, b) => a.depth - b.depth)
  const farEnds = new Map(deepestLast.map(({ feeder, to }) => [feeder, to]))
  for (const corner of [...farEnds.values(), ...ties.flatMap(({ from, to }) => [from, to])])
    for (let line = lines.get(corner); line; line = lines.get(line.from)) line.isTrunk = true
}

export function townFeeders(plan: StreetPlan, random: Random): TownFeeders {
  const substations = substationsOf(plan)
  const lines = growFeeders(plan, substations, random)
  const ties = tiesBetween(plan, lines)
  markTrunks(lines, ties)
  return { substations, lines, ties }
}
