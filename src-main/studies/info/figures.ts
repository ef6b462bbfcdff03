import type { Chart } from '../../results/charts/chart'
import { frequencies } from '../../results/charts/series'
import type { Figures } from '../../results/result'
import { distributionsOf, type GridCounts, type SizeDistribution } from './analysis'

function distributionChart({ id, title, value, count, values }: SizeDistribution): Chart {
  return {
    id,
    title,
    caption: 'Both axes are logarithmic, so a power law would be a straight line.',
    x: { label: value.title, log: true },
    y: { label: count.title, log: true },
    series: [{ name: title, mark: 'dots', ...frequencies(values) }],
  }
}

export const infoFigures = (counts: GridCounts): Figures => ({
  charts: distributionsOf(counts).map(distributionChart),
  layers: [],
})
