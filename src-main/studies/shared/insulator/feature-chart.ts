import { gather, indices } from '../../../engine/arrays'
import { STAGES } from '../../../engine/insulator/classifier'
import type { TrainingSet } from '../../../formats/insulator/training'
import type { Chart, Series } from '../../../results/charts/chart'
import type { Colour } from '../../../results/palette'
import { featureTitle, STAGE_COLOURS } from './sentences'

const MOST_DRAWN = 1500

/** At most a chartful of these positions, evenly spread. */
export function thinned(positions: Int32Array): Int32Array {
  return positions.filter((_, at) => at % Math.ceil(positions.length / MOST_DRAWN) === 0)
}

/** The training set by stage on two features, with other points given as a column for each feature. */
export function featureChart(
  { names, features, stage }: TrainingSet,
  under: Record<string, Float64Array[]> = {},
  over: Record<string, Float64Array[]> = {},
): Chart {
  const across = Math.min(2, names.length - 1)
  const dots = (name: string, columns: Float64Array[], colour: Colour): Series => ({
    name,
    mark: 'dots',
    x: columns[0],
    y: columns[across],
    colour,
  })
  const shown = thinned(indices(stage.length))
  const stages = STAGES.map((letter, at) =>
    dots(
      `Training ${letter}`,
      features.map((column) =>
        gather(
          column,
          shown.filter((sample) => stage[sample] === at),
        ),
      ),
      STAGE_COLOURS[at],
    ),
  )
  const axis = (at: number): Chart['x'] => ({
    label: featureTitle(names[at]),
    log: features[at].every((value) => value > 0),
  })
  return {
    id: 'features',
    title: 'Features',
    x: axis(0),
    y: axis(across),
    series: [
      ...Object.entries(under).map(([name, columns]) => dots(name, columns, 'grey')),
      ...stages.filter(({ x }) => x.length > 0),
      ...Object.entries(over).map(([name, columns], at) => dots(name, columns, at ? 'purple' : 'blue')),
    ],
  }
}
