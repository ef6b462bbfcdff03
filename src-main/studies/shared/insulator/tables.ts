import { numberColumn, type Column } from '../../../results/tables/table'
import { featureTitle } from './sentences'

export const featureColumn = (name: string, values: ArrayLike<number>): Column =>
  numberColumn(name, featureTitle(name), values)
