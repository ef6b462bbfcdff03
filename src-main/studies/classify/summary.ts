import { STAGES, UNCLASSIFIED } from '../../engine/insulator/classifier'
import type { Findings } from '../../results/findings'
import { keyFigure } from '../../results/key-figures'
import type { Answer } from '../../results/result'
import { lossJson } from '../shared/supply/summary'
import type { ClassifiedReadings } from './analysis'

export function classifySummary(found: ClassifiedReadings): Answer['summary'] {
  const { choices, training, grid, tally, alarmSites, costliest } = found
  const { counts, unclassified } = tally
  return {
    readings: tally.total,
    counts: Object.fromEntries(STAGES.map((letter, stage) => [letter, counts[stage]])),
    unclassified: counts[UNCLASSIFIED],
    unclassifiedRows: unclassified.map(({ row }) => row),
    far: tally.far,
    k: choices.k,
    scaling: choices.scaling,
    features: training.names,
    costliestAlarm: costliest && lossJson(costliest.units, costliest.loss),
    ...(grid && {
      sites: tally.bySite.size,
      alarmSites: alarmSites.length,
      unmatched: tally.total - tally.tied,
    }),
  }
}

export function classifyFindings({ dangerous, atFlashover, alarmSites }: ClassifiedReadings): Findings {
  const figures = [
    keyFigure('Readings that raise an alarm', dangerous),
    keyFigure('At flashover', atFlashover),
  ]
  if (alarmSites.length > 0) figures.push(keyFigure('Sites with an alarm', alarmSites.length))
  return { nothingFound: dangerous === 0, figures, evidence: { table: 'alarms' } }
}
