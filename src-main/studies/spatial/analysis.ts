import { extent, gather } from '../../engine/arrays'
import { logarithmicEdges } from '../../engine/spatial/correlation'
import { greatestExtentKm } from '../../engine/spatial/extent'
import { labelledPoints } from '../../engine/spatial/labelled-points'
import { scoredPoints } from '../../engine/spatial/scored-points'
import { InputError } from '../../errors'
import { correlogramOf, type Correlogram } from '../shared/correlation/correlogram'
import { failedSet, type FailedSet } from '../shared/failed-set/failed-set'
import type { StudyContext } from '../study'
import type { SpatialChoices } from './parameters'

export interface SpatialAnalysis extends Correlogram {
  failed: FailedSet
}

export async function analyseSpatial(
  context: StudyContext,
  choices: SpatialChoices,
): Promise<SpatialAnalysis> {
  const failed = await failedSet(context, choices)
  const { nodes } = await context.grid()
  const { located, isFailed, count, adjective, repeats } = failed
  const [least, most] = extent(gather(repeats?.byNode ?? isFailed, located))
  if (least >= most)
    throw new InputError(
      count && repeats
        ? 'Every located node has failed equally often, so there is no pattern to measure.'
        : `${count ? 'Every' : 'No'} located node is ${adjective}, so there is no pattern to measure.`,
      'Give another list of nodes, or another loss level.',
    )
  const edges = choices.bins ?? logarithmicEdges(greatestExtentKm(nodes, located))
  const points = repeats
    ? scoredPoints(nodes, located, repeats.byNode, context.seed)
    : labelledPoints(nodes, located, isFailed, context.seed)
  return { failed, ...(await correlogramOf(points, edges, context, choices.bins !== undefined)) }
}
