import { DEVICE, lineOfEnd, nodeAtEnd } from '../../../engine/feeders/devices'
import type { Operation } from '../../../engine/feeders/fault-course'
import type { Grid } from '../../../grid/grid'
import { lineLabel } from '../../../grid/lookup'
import type { Answer } from '../../../results/result'
import { capitalised, counted, hoursInWords, listed } from '../../../results/sentences/phrases'
import { deviceInWords, endInWords, lineInWords, waitInWords } from '../../shared/feeders/names'
import { assumptionsNote, ratingsNote } from '../../shared/feeders/sentences'
import { nodeInWords } from '../../shared/node-names'
import { amountInWords } from '../../shared/supply/sentences'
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
  if (!isFelt(last)) return `${cut}, and switching restores all supply within ${waitInWords(last.hours)}`
  return `${cut}; switching brings back ${whoInWords(analysis, trip, last)} within ${waitInWords(last.hours)}, and the rest after the repair, in ${hoursInWords(repairHours)}`
}

const isFuse = ({ devices }: Grid, end: number): boolean => devices?.kind[end] === DEVICE.fuse

function tripCaption(analysis: FaultAnalysis, trip: Stage): string {
  const { grid } = analysis.setting
  const named = trip.operations
    .slice(0, MOST_DEVICES_NAMED)
    .map(({ end }) => `the ${deviceInWords(grid, end)} ${endInWords(grid, end)}`)
  const count = trip.operations.length
  const verb = trip.operations.every(({ end }) => isFuse(grid, end)) ? 'blow' : 'trip'
  const what =
    count > 0
      ? `${listed(named, MOST_DEVICES_NAMED, count)} ${verb}${count > 1 ? '' : 's'}`
      : 'with no breaker or fuse before it, the source goes out'
  return `${capitalised(what)}, which cuts off ${isFelt(trip) ? whoInWords(analysis, trip) : 'nobody'}.`
}

/** "the switch at A towards B", or for several, "3 devices". */
const devicesInWords = (grid: Grid, ends: number[]): string =>
  ends.length > 1
    ? counted(ends.length, 'device')
    : `the ${deviceInWords(grid, ends[0])} ${endInWords(grid, ends[0])}`

function reclosingInWords(grid: Grid, ends: number[]): string {
  if (ends.length > 1) return `closing ${devicesInWords(grid, ends)} again`
  const device = `the ${deviceInWords(grid, ends[0])} at ${nodeInWords(grid, nodeAtEnd(grid.lines, ends[0]))}`
  return isFuse(grid, ends[0]) ? `replacing ${device}` : `closing ${device} again`
}

function switchingCaption(analysis: FaultAnalysis, stage: Stage, before: Stage): string {
  const { grid } = analysis.setting
  const endsThat = (action: Operation['action']): number[] =>
    stage.operations.filter((operation) => operation.action === action).map(({ end }) => end)
  const opened = endsThat('opens')
  const reclosed = endsThat('closes').filter((end) => grid.lines.inService[lineOfEnd(end)])
  const ties = [...new Set(endsThat('closes').map(lineOfEnd))].filter((line) => !grid.lines.inService[line])
  const acts: string[] = []
  if (opened.length > 0) acts.push(`opening ${devicesInWords(grid, opened)}`)
  if (reclosed.length > 0) acts.push(reclosingInWords(grid, reclosed))
  if (ties.length > 0)
    acts.push(ties.length > 1 ? `closing ${ties.length} ties` : `closing the tie ${lineLabel(grid, ties[0])}`)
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
