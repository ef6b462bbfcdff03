import type { Table } from '../../results/tables/table'
import { binColumns } from '../shared/correlation/tables'
import type { SpatialAnalysis } from './analysis'

export const spatialTable = ({ bins }: SpatialAnalysis): Table => ({
  id: 'bins',
  title: 'Correlation by distance',
  columns: binColumns(bins, 'Both in the set'),
})
