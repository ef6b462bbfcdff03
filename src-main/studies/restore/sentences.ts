import { total } from '../../engine/arrays'
import { ASSUMED_REPAIR_HOURS, damageOf } from '../../engine/repair/jobs'
import { lineLabel } from '../../grid/lookup'
import type { Advice } from '../../results/advice'
import { inWords, type Amount } from '../../results/amounts'
import type { Answer } from '../../results/result'
import {
  counted,
  formatNumber,
  hoursInWords,
  listed,
  percent,
  roughly,
} from '../../results/sentences/phrases'
import { waitInWords } from '../shared/feeders/names'
import { assumptionsNote } from '../shared/feeders/sentences'
import { nodeInWords } from '../shared/node-names'
import { trippedInSupplyNotes } from '../shared/supply/followers'
import { amountInWords, costInWords, lossInWords } from '../shared/supply/sentences'
import type { Setting } from '../shared/supply/setting'
import { energyUnit } from '../shared/supply/units'
import { ISOLATION_NOTE, switchingLimitsNote, transferAdvice } from '../shared/switching/sentences'
import type { RepairPlan } from './analysis'
import { MOST_MOMENTS } from './switching'

const MOST_TRANSFERS_ADVISED = 2

const energyInWords = (setting: Setting, amount: number): string =>
  inWords({ value: amount, unit: energyUnit(setting) })

const workInWords = ({ choices, jobs, hours }: RepairPlan): string =>
  `${counted(choices.crews, 'crew finishes', 'crews finish')} ${counted(jobs.hours.length, 'repair')} in ${hoursInWords(hours)}`

export const workSentence = (repairs: RepairPlan): string => `${workInWords(repairs)}.`

function headlineOf(repairs: RepairPlan): string {
  const { setting, added, hours, backAfter, switching } = repairs
  if (backAfter === 0) return `The damage cuts nobody off; ${workInWords(repairs)}.`
  const through = switching?.first && backAfter < hours ? ', with the help of ties,' : ''
  return `Supply to ${lossInWords(setting, added)} is back${through} after ${hoursInWords(backAfter)}, with ${energyInWords(setting, added.energy)} not served.`
}

function adviceOf({ setting, jobs, plan, shortestFirst, backAfter, switching }: RepairPlan): Advice[] {
  if (backAfter === 0) return []
  const { grid } = setting
  const jobInWords = (job: number): string =>
    jobs.node[job] >= 0 ? nodeInWords(grid, jobs.node[job]) : `the line ${lineLabel(grid, jobs.line[job])}`
  const gain: Amount = {
    value: shortestFirst.energy - plan.energy,
    unit: energyUnit(setting),
    basis: 'modelled',
  }
  const order = {
    action: `Repair first ${listed(Array.from(plan.order.subarray(0, 3), jobInWords))}`,
    effect: `saves ${inWords(gain)} over taking the shortest job first`,
    gain,
  }
  return [
    ...transferAdvice(setting, switching?.first?.transfers.slice(0, MOST_TRANSFERS_ADVISED) ?? []),
    order,
  ]
}

function orderNote({ setting, plan, isBest, shortestFirst }: RepairPlan): string {
  const quality = isBest
    ? 'This is the best of all orders.'
    : 'This order is a good one, not surely the best.'
  const gain = shortestFirst.energy - plan.energy
  return gain > 0
    ? `${quality} It saves ${energyInWords(setting, gain)} (${percent(gain / shortestFirst.energy)}) over repairing the shortest job first.`
    : `${quality} Repairing the shortest job first does as well.`
}

const crewNote = ({ setting, plan, saving }: RepairPlan): string =>
  saving > 0
    ? `One more crew would save ${energyInWords(setting, saving)} (${percent(saving / plan.energy)}).`
    : 'One more crew would save nothing.'

function switchingNotes({ setting, choices, plan, switching }: RepairPlan): string[] {
  if (!switching?.first) return []
  const { hour, transfers } = switching.first
  const back = amountInWords(setting, total(transfers.map(({ load }) => load)))
  return [
    `After ${waitInWords(hour)}, closing ${counted(transfers.length, 'tie')} brings back ${back}, without a crew.`,
    switchingLimitsNote(switching.network, switching.check),
    ISOLATION_NOTE,
    ...(plan.time.length > MOST_MOMENTS
      ? [`The switching is listed, and checked, up to hour ${formatNumber(plan.time[MOST_MOMENTS - 1])}.`]
      : []),
    ...assumptionsNote(setting.grid, { switchHours: choices.switchHours }),
  ]
}

function notesOf(repairs: RepairPlan): string[] {
  const { setting, choices, network, jobs, plan, lasting, cost, regions, priority, switching, solves } =
    repairs
  const notes = [...(repairs.backAfter > 0 ? [workSentence(repairs)] : []), ...switchingNotes(repairs)]
  if (jobs.hours.length > 1) notes.push(orderNote(repairs), crewNote(repairs))
  if (setting.unit === 'MW' && network.customers)
    notes.push(
      `In ${energyUnit({ ...setting, unit: 'customers' })}, the outage adds up to ${roughly(plan.customerHours)}.`,
    )
  if (lasting > 0)
    notes.push(
      `The repaired grid still leaves ${amountInWords(setting, lasting)} unserved. With that, ${energyInWords(setting, plan.energy)} are not served until the last job ends.`,
    )
  notes.push(...trippedInSupplyNotes(setting.grid, network, damageOf(network, jobs)))
  notes.push(...priority.notes)
  if (regions?.note) notes.push(regions.note)
  if (cost !== undefined) notes.push(costInWords(choices, cost))
  if (!choices.damage && choices.repairHours === undefined)
    notes.push(`Every repair is assumed to take ${ASSUMED_REPAIR_HOURS} hours.`)
  const hasRatings = network.flows ?? switching?.network.rating
  if (hasRatings && plan.time.length > solves + 1)
    notes.push(`What the ratings add to the loss is solved at ${solves} moments, and held between them.`)
  return [...notes, ...setting.notes]
}

export const restoreSentences = (repairs: RepairPlan): Omit<Answer, 'summary'> => ({
  headline: headlineOf(repairs),
  recommended: adviceOf(repairs),
  notes: notesOf(repairs),
})
