import type { Findings } from '../../results/findings'
import { orNull } from '../../results/json'
import { keyFigure } from '../../results/key-figures'
import type { Answer } from '../../results/result'
import { isKeptInFit, type Calibration } from './analysis'
import { judgedHours, KMH, shareLeftOut } from './sentences'

export function calibrateSummary({
  model,
  score,
  scoreOfDefault,
  storms,
  rows,
}: Calibration): Answer['summary'] {
  const { judged, within } = judgedHours(storms)
  return {
    ...model,
    hours: orNull(model.hours),
    ...score,
    rows: rows.length,
    rowsFitted: rows.filter(isKeptInFit).length,
    shareLeftOut: shareLeftOut(rows),
    stormsWithHours: judged.length,
    hoursWithinTwofold: within.length,
    observedUs: { typicalFactor: scoreOfDefault.typicalFactor, insideRange: scoreOfDefault.insideRange },
  }
}

export const calibrateFindings = ({ model, score }: Calibration): Findings => ({
  evidence: {
    chart: 'held-out',
    table: 'storms',
    columns: ['storm', 'observed', 'predicted', 'low', 'high', 'outcome'],
  },
  figures: [
    keyFigure('Wind that cuts off half (km/h)', KMH * model.median, 'km/h', { isRough: true }),
    keyFigure('Typical factor of error', Number(score.typicalFactor.toFixed(1))),
    keyFigure('Storms inside their range', score.insideRange),
    keyFigure('Storms', score.storms),
  ],
  curve: { chart: 'curve', series: 'Fitted curve' },
})
