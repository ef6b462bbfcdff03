import type { Table } from '../../results/tables/table'
import { edgeTable } from '../shared/backbone/tables'
import type { SpanningBackbone } from './analysis'

const WEIGHT_TITLES = new Map([
  ['distance', 'Distance (km)'],
  ['reactance', 'Reactance (pu)'],
])

export const mstTable = ({ forest, weightedBy }: SpanningBackbone): Table =>
  edgeTable('backbone', 'Lines of the backbone', forest, WEIGHT_TITLES.get(weightedBy))
