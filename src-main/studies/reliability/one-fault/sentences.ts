import { lineOfEnd } from '../../../engine/feeders/devices'
import type { Operation } from '../../../engine/feeders/fault-course'
import type { Answer } from '../../../results/result'
import { nodeInWords } from '../../../results/sentences/names'
import { capitalised, counted, listed } from '../../../results/sentences/phrases'
import { deviceInWords, endInWords, lineInWords, waitInWords } from '../../shared/feeders/names'
import { assumptionsNote, ratingsNote } from '../../shared/feeders/sentences'
import { amountInWords, hoursInWords } from '../../shared/supply/sentences'
import type { FaultAnalysis, Stage } from './analysis'

const MOST_DEVICES_NAMED = 2

/** Customers where the grid has them, since that is what a feeder's operator counts. */
function whoInWords({ setting }: FaultAnalysis, stage: Stage, less?: Stage): string {
  if (!setting.network.customers) return amountInWords(setting, stage.unserved - (less?.unserved ?? 0))
  return counted(Math.round(stage.customersOut - (less?.customersOut ?? 0)), 'customer')
}

const placeInWords = ({ setting: { grid }, kind, item }: FaultAnalysis): string =>
  kind === 'line' ? `on ${lineInWords(grid, item)}` : `at ${nodeInWords(grid, item)}`

const isFelt = ({ unserved, customersOut }: Stage): boolean => unserved + customersOut > 0

function courseInWords(analysis: FaultAnalysis): string {
  const { stages, repairHours } = analysis
  const [trip] = stages
  if (!trip) return 'trips nothing, since there is no supply there'
  if (!isFelt(trip)) return 'cuts nobody off'
  const cut = `cuts off ${whoInWords(analysis, trip)}`
  const last = stages[stages.length - 2]
  if (last.customersOut === trip.customersOut && last.unserved === trip.unserved)
    return `${cut} for the ${hoursInWords(repairHours)} of its repair`
  if (!isFelt(last)) return `${cut}, and switching brings them all back within ${waitInWords(last.hours)}`
  return `${cut}; switching brings back ${whoInWords(analysis, trip, last)} within ${waitInWords(last.hours)}, and the rest wait ${hoursInWords(repairHours)} for the repair`
}

function tripCaption(analysis: FaultAnalysis, trip: Stage): string {
  const { grid } = analysis.setting
  const named = trip.operations
    .slice(0, MOST_DEVICES_NAMED)
    .map(({ end }) => `the ${deviceInWords(grid, end)} ${endInWords(grid, end)}`)
  const count = trip.operations.length
  const what =
    count > 0
      ? `${listed(named, MOST_DEVICES_NAMED, count)} ${count > 1 ? 'trip' : 'trips'}`
      : 'with no breaker or fuse before it, the source goes out'
  return `${capitalised(what)}, which cuts off ${isFelt(trip) ? whoInWords(analysis, trip) : 'nobody'}.`
}

function switchingCaption(analysis: FaultAnalysis, stage: Stage, before: Stage): string {
  const { inService } = analysis.setting.network
  const linesThat = (holds: (operation: Operation) => boolean): number =>
    new Set(stage.operations.filter(holds).map(({ end }) => lineOfEnd(end))).size
  const opened = stage.operations.filter(({ action }) => action === 'opens').length
  const ties = linesThat(({ action, end }) => action === 'closes' && !inService[lineOfEnd(end)])
  const reclosed = linesThat(({ action, end }) => action === 'closes' && inService[lineOfEnd(end)] === 1)
  const acts = [
    ...(opened > 0 ? [`opening ${counted(opened, 'device')}`] : []),
    ...(reclosed > 0 ? [`closing ${opened > 0 ? reclosed : counted(reclosed, 'device')} again`] : []),
    ...(ties > 0 ? [`closing ${counted(ties, 'tie')}`] : []),
  ]
  return `After ${waitInWords(stage.hours)}, ${listed(acts)} brings back ${whoInWords(analysis, before, stage)}.`
}

/** A sentence for each stage. */
export const stageCaptions = (analysis: FaultAnalysis): string[] =>
  analysis.stages.map((stage, at, { length }) => {
    if (at === 0) return tripCaption(analysis, stage)
    if (at < length - 1) return switchingCaption(analysis, stage, analysis.stages[at - 1])
    return `After ${hoursInWords(stage.hours)} the fault is repaired, and all devices return to normal.`
  })

export function faultSentences(analysis: FaultAnalysis): Omit<Answer, 'summary'> {
  const { setting, choices, repairHours, isRepairAssumed } = analysis
  const course = courseInWords(analysis)
  return {
    headline: `A fault ${placeInWords(analysis)} ${course}.`,
    anonymous: `The chosen fault ${course}.`,
    notes: [
      ...stageCaptions(analysis),
      'Every device is taken to work.',
      ...(isRepairAssumed ? [`The repair is assumed to take ${hoursInWords(repairHours)}.`] : []),
      ...assumptionsNote(setting.grid, choices),
      ...ratingsNote(setting, choices),
      ...setting.notes,
    ],
  }
}
