import { STAGES, UNCLASSIFIED } from '../../engine/insulator/classifier'
import type { TrainingSet } from '../../formats/insulator/training'
import type { Grid } from '../../grid/grid'
import { counted, listed } from '../../results/sentences/phrases'
import { costliestAlarm, siteInWords, type InsulatorSite } from './alarms'
import type { ReadingTally } from './tally'

const MOST_NAMED = 5

export function unclassifiedWarning(file: string, { counts, unclassified }: ReadingTally): string {
  const rows = unclassified.slice(0, MOST_NAMED).map(({ row, feature }) => `row ${row} (${feature})`)
  const count = counts[UNCLASSIFIED]
  return `${file}: ${counted(count, 'reading is', 'readings are')} unclassified for a missing or non-numeric feature: ${listed(rows, MOST_NAMED, count)}.`
}

/** The first and the costliest of the ranked alarms. */
export function alarmNotes(grid: Grid, alarms: InsulatorSite[]): string[] {
  const [first] = alarms
  const costliest = costliestAlarm(grid, alarms)
  return [
    first &&
      `First is ${siteInWords(grid, first)}, at stage ${STAGES[first.stage]}; its loss would cut off ${first.cutOff ? counted(first.cutOff, 'node') : 'no other node'}.`,
    costliest && `The costliest site is ${costliest.site}: its loss would cut off ${costliest.words}.`,
  ].filter((note) => typeof note === 'string')
}

/** What the classification could not tell. */
export function doubtsOf(
  { far, tied, total }: ReadingTally,
  training: TrainingSet,
  hasGrid: boolean,
): string[] {
  const unknown = STAGES.filter((_, stage) => !training.stage.includes(stage))
  return [
    far > 0 && `${counted(far, 'reading lies', 'readings lie')} far from every training sample.`,
    hasGrid &&
      tied < total &&
      `${counted(total - tied, 'reading matches', 'readings match')} no node or line of the grid.`,
    unknown.length > 0 &&
      `The training set has no sample of stage ${listed(unknown)}, so no reading can be given it.`,
  ].filter((note) => typeof note === 'string')
}
