import { gather, indices } from '../../../engine/arrays'
import { STAGES } from '../../../engine/insulator/classifier'
import type { TrainingSet } from '../../../formats/insulator/training'
import type { Chart, Series } from '../../../results/charts/chart'
import type { Colour } from '../../../results/palette'
import { featureTitle } from './sentences'

export const STAGE_COLOURS: Colour[] = ['sky', 'green', 'yellow', 'red', 'ink']

const MOST_DRAWN = 1500

/** Evenly spread positions among `count`, few enough for a chart. */
export function drawnPositions(count: number): Int32Array {
  const stride = Math.ceil(count / MOST_DRAWN)
  return indices(count).filter((position) => position % stride === 0)
}

/**
 * The training set by stage, on its first and third features. Other points are drawn `under` and `over` it, each
 * series given by its name, with a column for each feature.
 */
export function featureChart(
  { names, features, stage }: TrainingSet,
  under: Record<string, Float64Array[]> = {},
  over: Record<string, Float64Array[]> = {},
): Chart {
  const yFeature = Math.min(2, names.length - 1)
  const dots = (name: string, columns: Float64Array[], colour: Colour): Series => ({
    name,
    mark: 'dots',
    x: columns[0],
    y: columns[yFeature],
    colour,
  })
  const shown = drawnPositions(stage.length)
  const stages = STAGES.map((letter, at) => {
    const samples = shown.filter((sample) => stage[sample] === at)
    const columns = features.map((column) => gather(column, samples))
    return dots(`Training ${letter}`, columns, STAGE_COLOURS[at])
  })
  const axis = (at: number): Chart['x'] => ({
    label: featureTitle(names[at]),
    log: features[at].every((value) => value > 0),
  })
  return {
    id: 'features',
    title: 'Features',
    x: axis(0),
    y: axis(yFeature),
    series: [
      ...Object.entries(under).map(([name, columns]) => dots(name, columns, 'grey')),
      ...stages.filter(({ x }) => x.length > 0),
      ...Object.entries(over).map(([name, columns], at) => dots(name, columns, at ? 'purple' : 'blue')),
    ],
  }
}
