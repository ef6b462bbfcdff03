import type { StudyContext } from '../../study'
import type { RecordSetting } from '../analysis/setting'
import type { OutagesPart } from '../part'
import { analyseClustering } from './analysis'
import { clusteringFigures } from './figures'
import { clusteringNotes } from './sentences'
import { clusteringSummary } from './summary'
import { clusteringTables } from './tables'

export async function clusteringOfLog(context: StudyContext, setting: RecordSetting): Promise<OutagesPart> {
  const clustering = await analyseClustering(context, setting)
  return {
    notes: clusteringNotes(clustering),
    summary: { clustering: clusteringSummary(clustering) },
    tables: () => clusteringTables(clustering),
    figures: () => clusteringFigures(clustering),
  }
}
