import { STAGES, UNCLASSIFIED } from '../../engine/insulator/classifier'
import type { Grid } from '../../grid/grid'
import { lineLabel } from '../../grid/lookup'
import type { Answer } from '../../results/result'
import { counted, formatNumber, listed } from '../../results/sentences/phrases'
import { SYNTHETIC_NOTE } from '../shared/insulator/sentences'
import { nodeInWords } from '../shared/node-names'
import { lossInWords } from '../shared/supply/sentences'
import type { ClassifiedReadings } from './analysis'
import type { InsulatorSite } from './sites'

const MOST_NAMED = 5

export function unclassifiedWarning({ file, tally: { counts, unclassified } }: ClassifiedReadings): string {
  const rows = unclassified.slice(0, MOST_NAMED).map(({ row, feature }) => `row ${row} (${feature})`)
  const count = counts[UNCLASSIFIED]
  return `${file}: ${counted(count, 'reading is', 'readings are')} unclassified for a missing or non-numeric feature: ${listed(rows, MOST_NAMED, count)}.`
}

const siteInWords = (grid: Grid, { node, line }: InsulatorSite): string =>
  node >= 0 ? nodeInWords(grid, node) : `the line ${lineLabel(grid, line)}`

/** Names the first and the costliest of the alarms. */
function alarmNotes({ grid, alarmSites: [first], costliest }: ClassifiedReadings): string[] {
  if (!grid || !first) return []
  const cutOff = first.cutOff ? counted(first.cutOff, 'node') : 'no other node'
  const notes = [
    `First is ${siteInWords(grid, first)}, at stage ${STAGES[first.stage]}; its loss would cut off ${cutOff}.`,
  ]
  if (costliest) {
    const { site, units, loss } = costliest
    notes.push(
      `The costliest site is ${siteInWords(grid, site)}: its loss would cut off ${lossInWords(units, loss)}.`,
    )
  }
  return notes
}

/** What limits the trust in the classification. */
function caveats({ grid, training, tally, hasSites, isSynthetic }: ClassifiedReadings): string[] {
  const unmatched = tally.total - tally.tied
  const untrained = STAGES.filter((_, stage) => !training.stage.includes(stage))
  const notes: string[] = []
  if (tally.far > 0)
    notes.push(`${counted(tally.far, 'reading lies', 'readings lie')} far from every training sample.`)
  if (grid && unmatched > 0)
    notes.push(`${counted(unmatched, 'reading matches', 'readings match')} no node or line of the grid.`)
  if (untrained.length > 0)
    notes.push(`The training set has no sample of stage ${listed(untrained)}, so no reading can be given it.`)
  if (!grid && hasSites) notes.push('With a grid, the sites are ranked too.')
  if (isSynthetic) notes.push(SYNTHETIC_NOTE)
  return notes
}

export function classifySentences(found: ClassifiedReadings): Omit<Answer, 'summary'> {
  const { choices, tally, dangerous, atFlashover, alarmSites } = found
  const share = `${formatNumber(dangerous)} of ${counted(tally.total, 'reading')} ${dangerous === 1 ? 'is' : 'are'}`
  const stages = choices.alarm === 'E' ? 'stage E' : `stage ${choices.alarm} or worse`
  const where = alarmSites.length > 0 ? `, at ${counted(alarmSites.length, 'site')}` : ''
  return {
    headline: `${share} at ${stages}${where}; ${formatNumber(atFlashover)} at flashover.`,
    notes: [...alarmNotes(found), ...caveats(found)],
  }
}
