import { InputError } from '../../errors'
import type { Grid } from '../../grid/grid'
import { rowCount, type Table } from '../../results/tables/table'
import { extensionOf } from '../bytes/source'
import { writeAtomically } from '../bytes/write-file'
import { csvChunks } from '../csv/write-csv'

export { csvCell, csvChunks, csvRows } from '../csv/write-csv'

/** Adds a column that marks the results as estimated, since a plain table has no other place to say so. */
function markedAsEstimated(table: Table): Table {
  const values = new Uint8Array(rowCount(table)).fill(1)
  return {
    ...table,
    columns: [...table.columns, { key: 'estimated_case', title: 'Estimated case', kind: 'boolean', values }],
  }
}

/** Writes a result's table as the path's extension says: xlsx, GeoJSON, GeoPackage, or else CSV. */
export async function writeTable(path: string, given: Table, grid: Grid | undefined): Promise<void> {
  const table = grid?.estimated ? markedAsEstimated(given) : given
  const extension = extensionOf(path)
  if (extension === 'xlsx') {
    const { xlsxChunks } = await import('../xlsx/write-xlsx')
    return writeAtomically(path, xlsxChunks([table], grid))
  }
  if (extension === 'geojson') {
    const { featuresOf, geoJsonChunks } = await import('../gis/write-geojson')
    const features = featuresOf(table, grid)
    if (!features)
      throw new InputError('The rows of this table have no places.', 'Write it as CSV or xlsx.', {
        file: path,
      })
    return writeAtomically(path, geoJsonChunks([features], grid))
  }
  if (extension === 'gpkg') {
    const { featuresOf } = await import('../gis/write-geojson')
    const { geoPackageChunks } = await import('../gis/write-geopackage')
    return writeAtomically(path, geoPackageChunks([featuresOf(table, grid) ?? { table }], grid))
  }
  if (/^(xls|json|pdf|html|graphml|gridscope|shp|kml|zip|gz)$/.test(extension))
    throw new InputError(
      `A table is not written as .${extension}.`,
      'End the name with .csv, .xlsx, .geojson or .gpkg.',
      { file: path },
    )
  return writeAtomically(path, csvChunks(table, grid))
}
