import type { Chart, Series } from '../../../results/charts/chart'
import type { Layer } from '../../../results/layer'
import type { Figures } from '../../../results/result'
import { formatNumber } from '../../../results/sentences/phrases'
import { areaShapes } from '../../shared/cell-shapes'
import { withheldRows } from '../tables/columns'
import { WEATHERS, type Clustering } from './analysis'
import { STORM_AREAS } from './tables'

const MOST_NAMED = 10
const LOOKS = { storms: { name: 'Storms', colour: 'red' }, calm: { name: 'Calm', colour: 'blue' } } as const

function correlationCharts({ correlograms }: Clustering): Chart[] {
  const series = WEATHERS.flatMap((weather): Series[] => {
    const correlogram = correlograms[weather]
    if (!correlogram) return []
    const { bins, powerLaw } = correlogram
    const { name, colour } = LOOKS[weather]
    const x = bins.map(({ km }) => km)
    const y = bins.map(({ correlation }) => correlation)
    const chance = {
      y: bins.map(({ chanceLow }) => chanceLow),
      yHigh: bins.map(({ chanceHigh }) => chanceHigh),
    }
    const named = powerLaw ? `${name}, γ = ${formatNumber(powerLaw.exponent, 2)}` : name
    return [
      { name: '', mark: 'band', colour, x, ...chance },
      { name: named, mark: 'line-dots', colour, x, y, observed: true },
    ]
  })
  if (series.length === 0) return []
  return [
    {
      id: 'correlation',
      title: 'Clustering',
      caption: 'The correlation of the cells’ counts of interruptions. The bands are what chance would give.',
      x: { label: 'Distance between two cells (km)', log: true },
      y: { label: 'Correlation C(r)' },
      series,
    },
  ]
}

function areaLayers({ areas }: Clustering): Layer[] {
  if (areas.length === 0) return []
  const shapes = areaShapes(areas.map((area) => ({ ...area, name: area.town })))
  return [
    {
      id: STORM_AREAS,
      title: 'Areas that storms hit harder',
      areas: {
        title: 'Excess in storms (Gi*)',
        values: areas.map(({ giStar }) => giStar),
        scale: { kind: 'sequential', min: 0, max: areas[0].giStar },
        shapes: shapes.map((shape, rank) => (rank < MOST_NAMED ? shape : { ...shape, name: undefined })),
        withheld: withheldRows(areas, ({ isWithheld }) => isWithheld),
        table: STORM_AREAS,
        observed: true,
      },
    },
  ]
}

export const clusteringFigures = (clustering: Clustering): Figures => ({
  charts: correlationCharts(clustering),
  layers: areaLayers(clustering),
})
