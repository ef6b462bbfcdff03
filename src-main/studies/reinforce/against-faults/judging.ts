// What a plan of devices buys, worked out afresh on the whole grid as its scenario leaves it.
import { total } from '../../../engine/arrays'
import type { FeederMeasure } from '../../../engine/planning/feeder/measures'
import { Random } from '../../../engine/random'
import { percentile } from '../../../engine/statistics'
import { changedGrid } from '../../../grid/changes/changed-grid'
import type { Change } from '../../../grid/changes/changes'
import type { GridRates } from '../../shared/feeders/rates'
import type { FeederSetting } from '../../shared/feeders/setting'
import { indicesJson } from '../../shared/feeders/summary'
import { yearOn, type Indices, type Year } from '../../shared/feeders/year'
import { valueOfLostLoad } from '../../shared/supply/money'
import { yearlyShareOf } from '../financing'
import { measureChanges, measureCost } from './measures'
import type { FaultPlanChoices } from './parameters'

const RATE_SAMPLES = 400
/** Each rate's logarithm is taken to be off by this much, as its standard deviation. */
const RATE_DOUBT = Math.log(2)

/** What some measures add to those before them. The energy and the money are NaN on a grid without MW. */
export interface FeederWorth {
  cost: number
  saidiHours: number
  saifi: number
  energyMwh: number
  /** The yearly value of the energy, and that over the yearly cost. */
  benefit: number
  ratio: number
}

export interface FaultPlan extends FeederWorth {
  measures: (FeederMeasure & FeederWorth)[]
  changes: Change[]
  before: Year
  after: Year
  /** The SAIDI saved in nine of ten cases, if each asset's rate is in doubt. */
  range: { low: number; high: number }
}

function worthBetween(choices: FaultPlanChoices, before: Indices, after: Indices, cost: number): FeederWorth {
  const energyMwh = before.energyNotServedMwh - after.energyNotServedMwh
  const benefit = energyMwh * valueOfLostLoad(choices)
  return {
    cost,
    saidiHours: before.saidiHours - after.saidiHours,
    saifi: before.saifi - after.saifi,
    energyMwh,
    benefit,
    ratio: benefit / (cost * yearlyShareOf(choices)),
  }
}

/** The saving is a sum over assets, each in proportion to its rate. So rates that the search never saw need no new trial. */
function rangeOfSaving(before: Year, after: Year, customers: number, seed: number): FaultPlan['range'] {
  const savings: number[] = []
  for (const assets of ['lineBlame', 'nodeBlame'] as const)
    before[assets]?.customerHours.forEach((hours, item) => {
      const saving = hours - (after[assets]?.customerHours[item] ?? 0)
      if (Math.abs(saving) > 1e-9 * hours) savings.push(saving / customers)
    })
  const random = new Random(seed)
  const factor = (): number => Math.exp(RATE_DOUBT * random.normal() - RATE_DOUBT ** 2 / 2)
  const samples = Float64Array.from({ length: RATE_SAMPLES }, () =>
    savings.reduce((sum, saving) => sum + saving * factor(), 0),
  )
  return { low: percentile(samples, 0.05), high: percentile(samples, 0.95) }
}

export function judgeFaultPlan(
  setting: FeederSetting,
  rates: GridRates,
  before: Year,
  chosen: FeederMeasure[],
  choices: FaultPlanChoices,
  seed: number,
): FaultPlan {
  const changes = measureChanges(setting.grid, chosen)
  const course = [indicesJson(before)]
  let after = before
  for (let size = 1; size <= chosen.length; size++) {
    const network = setting.networkOf(changedGrid(setting.grid, changes.slice(0, size)))
    after = yearOn(setting, network, rates, choices.loadFactor)
    course.push(indicesJson(after))
  }
  const measures = chosen.map((measure, at) => ({
    ...measure,
    ...worthBetween(choices, course[at], course[at + 1], measureCost(choices, measure)),
  }))
  return {
    ...worthBetween(choices, before, after, total(measures.map(({ cost }) => cost))),
    measures,
    changes,
    before,
    after,
    range: rangeOfSaving(before, after, total(setting.customers), seed),
  }
}
