import { THOROUGH } from '../../engine/repair/restoration'
import { lineLabel } from '../../grid/lookup'
import type { Answer } from '../../results/result'
import { nodeInWords } from '../../results/sentences/names'
import { counted, formatNumber, listed, percent, roughly } from '../../results/sentences/phrases'
import { amountInWords, costInWords } from '../shared/supply/sentences'
import { hoursInWords, lossInWords } from '../shared/supply/sentences'
import { energyUnit } from '../shared/supply/units'
import { ASSUMED_REPAIR_H, type RepairPlan } from './repair-plan'

export function restoreSentences(repairs: RepairPlan): Pick<Answer, 'headline' | 'notes' | 'advice'> {
  const { setting, choices, network, jobs, plan, isBest, shortestFirst, saving } = repairs
  const { atFirst, hours, backAfter, lasting, cost, regions, priority } = repairs
  const { grid, unit } = setting
  const { time, energy } = plan
  const gain = Math.max(0, shortestFirst.energy - energy)
  const energyInWords = (amount: number): string => `${formatNumber(amount)} ${energyUnit(setting)}`
  const jobInWords = (job: number): string =>
    jobs.node[job] >= 0 ? nodeInWords(grid, jobs.node[job]) : `the line ${lineLabel(grid, jobs.line[job])}`
  const work = `${counted(choices.crews, 'crew finishes', 'crews finish')} ${counted(jobs.hours.length, 'repair')} in ${hoursInWords(hours)}`

  return {
    headline:
      backAfter > 0
        ? `Supply to ${lossInWords(setting, atFirst)} is ${lasting > 0 ? 'restored as far as it can be' : 'back'} after ${hoursInWords(backAfter)}, with ${energyInWords(energy)} not served; ${work}.`
        : `The damage cuts nobody off; ${work}.`,
    advice:
      backAfter > 0 ? [`Repair first: ${listed(Array.from(plan.order.subarray(0, 3), jobInWords))}.`] : [],
    notes: [
      `${isBest ? 'This is the best of all orders.' : 'This order is a good one, not surely the best.'} ${gain > 0 ? `It saves ${energyInWords(gain)} (${percent(gain / shortestFirst.energy)}) over repairing the shortest job first.` : 'Repairing the shortest job first does as well.'}`,
      saving > 0
        ? `One more crew would save ${energyInWords(saving)} (${percent(saving / energy)}).`
        : 'One more crew would save nothing.',
      ...(unit === 'MW' && network.customers
        ? [
            `The outage adds up to ${roughly(plan.customerHours)} ${energyUnit({ ...setting, unit: 'customers' })}.`,
          ]
        : []),
      ...(lasting > 0
        ? [
            `The repaired grid still leaves ${amountInWords(setting, lasting)} unserved, which is included until the last job ends.`,
          ]
        : []),
      ...priority.notes,
      ...(regions?.note ? [regions.note] : []),
      ...(cost === undefined ? [] : [costInWords(choices, cost)]),
      ...(choices.damage || choices.repairHours !== undefined
        ? []
        : [`Every repair is assumed to take ${ASSUMED_REPAIR_H} hours.`]),
      ...(network.flows && time.length > THOROUGH.solves + 1
        ? [`What the ratings add to the loss is solved at ${THOROUGH.solves} moments, and held between them.`]
        : []),
      ...setting.notes,
    ],
  }
}
