import { total } from '../../../engine/arrays'
import { faultCourse, type FaultStage } from '../../../engine/feeders/fault-course'
import { ASSUMED_REPAIR_HOURS } from '../../../engine/repair/jobs'
import { lossAt, type Loss } from '../../../engine/supply/network'
import { InputError } from '../../../errors'
import type { Grid } from '../../../grid/grid'
import { linesByNumber, nodesById } from '../../../grid/lookup'
import { option, phrase } from '../../../messages'
import { isGridEnd } from '../../shared/feeders/names'
import { listedFailures, statedRates } from '../../shared/feeders/rates'
import { feederSetting, type FeederSetting } from '../../shared/feeders/setting'
import { energyFactor } from '../../shared/feeders/year'
import type { StudyContext } from '../../study'
import type { ReliabilityChoices } from '../parameters'

export type Stage = FaultStage & Loss

export interface FaultAnalysis {
  setting: FeederSetting
  choices: ReliabilityChoices
  kind: 'line' | 'node'
  item: number
  repairHours: number
  isRepairAssumed: boolean
  /** The trip, each switching, and the repair; none for a fault on something without supply. */
  stages: Stage[]
  customerHours: number
  energyMwh: number
}

function faultedAsset(
  grid: Grid,
  { faultLine, faultNode = '' }: ReliabilityChoices,
): Pick<FaultAnalysis, 'kind' | 'item'> {
  if (faultLine === undefined) return { kind: 'node', item: nodesById(grid, [faultNode], 'faultNode')[0] }
  if (faultNode)
    throw new InputError(
      phrase`${option('faultLine')} and ${option('faultNode')} are both given.`,
      'Watch one fault at a time.',
    )
  return { kind: 'line', item: linesByNumber(grid, [faultLine], 'faultLine')[0] }
}

export async function analyseFault(
  context: StudyContext,
  choices: ReliabilityChoices,
): Promise<FaultAnalysis> {
  const setting = await feederSetting(context, choices)
  const { grid, network, customers } = setting
  const { kind, item } = faultedAsset(grid, choices)
  const stated = statedRates(grid, kind, await listedFailures(context, grid, choices)).repairHours[item]
  // An asset that never fails often has a repair time of 0, which would leave nothing to watch.
  const isRepairAssumed = !(stated > 0)
  const repairHours = isRepairAssumed ? (choices.repairHours ?? ASSUMED_REPAIR_HOURS) : stated
  const course = faultCourse(network, kind === 'line' ? { line: item } : { node: item }, repairHours)
  const stages = course.map((stage) => ({
    ...stage,
    ...lossAt({ ...network, customers }, Float64Array.from(stage.isDark)),
    operations: stage.operations.filter(({ end }) => isGridEnd(grid, end)),
  }))
  const overTime = (amountOf: (stage: Stage) => number): number =>
    total(stages.slice(1).map(({ hours }, at) => amountOf(stages[at]) * (hours - stages[at].hours)))
  return {
    setting,
    choices,
    kind,
    item,
    repairHours,
    isRepairAssumed,
    stages,
    customerHours: overTime(({ customersOut }) => customersOut),
    energyMwh: overTime(({ unserved }) => unserved) * energyFactor(setting, choices.loadFactor),
  }
}
