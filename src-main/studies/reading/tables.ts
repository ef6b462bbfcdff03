import { gather } from '../../engine/arrays'
import { STAGES } from '../../engine/insulator/classifier'
import { numberColumn, type Table } from '../../results/tables/table'
import { featureColumn } from '../shared/insulator/tables'
import type { ExplainedReading } from './analysis'

function neighbourTable({
  training,
  samples,
  distances,
}: NonNullable<ExplainedReading['neighbours']>): Table {
  const { names, features, stage, row } = training
  return {
    id: 'neighbours',
    title: 'Nearest training samples',
    columns: [
      numberColumn('row', 'Row', gather(row, samples)),
      { key: 'stage', title: 'Stage', kind: 'category', values: gather(stage, samples), labels: [...STAGES] },
      numberColumn('distance', 'Distance', distances),
      ...names.map((name, at) => featureColumn(name, gather(features[at], samples))),
    ],
  }
}

export function readingTables({ names, features, neighbours }: ExplainedReading): Table[] {
  const columns = names.map((name, at) => featureColumn(name, [features[at]]))
  const own: Table = { id: 'features', title: 'Features', raw: true, columns }
  return neighbours ? [neighbourTable(neighbours), own] : [own]
}
