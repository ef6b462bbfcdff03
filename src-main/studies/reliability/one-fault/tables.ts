import { numberColumn, type Table } from '../../../results/tables/table'
import { operationColumns } from '../../shared/feeders/tables'
import type { FaultAnalysis } from './analysis'

export function faultTables({ setting, stages }: FaultAnalysis): Table[] {
  const operations = stages.flatMap(({ hours, operations }) =>
    operations.map((operation) => ({ hours, ...operation })),
  )
  const hours = operations.map((operation) => operation.hours)
  return [
    {
      id: 'operations',
      title: 'What the devices do',
      columns: [numberColumn('hours', 'After (h)', hours), ...operationColumns(setting.grid, operations)],
    },
  ]
}
