import type { IdColumn } from '../../../grid/columns/id-index'
import type { TextColumn } from '../../../grid/columns/text-column'
import type { Attribute } from '../../../grid/grid'
import type { Shapes } from '../../gis/shapes'
import type { SupplyFields } from './supply-fields'

/** One table's rows, by role. */
export interface Fields {
  file: string
  count: number
  row: Int32Array
  /** The nodes' ids, or the buses of equipment. */
  ids?: IdColumn
  ends?: [IdColumn, IdColumn]
  points?: [Float64Array, Float64Array]
  shapes?: Shapes
  crs?: string
  id?: TextColumn
  name?: TextColumn
  region?: TextColumn
  voltageKv?: Float64Array
  weight?: Float64Array
  inService?: Uint8Array
  /** The cells that `inService` was read from. */
  status?: TextColumn
  underConstruction?: Uint8Array
  supply: SupplyFields
  attributes: Attribute[]
}
