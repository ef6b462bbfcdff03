import type { Polygons } from '../../engine/hazard/exposure/polygons'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import { requireColumn, type TableSettings } from '../side-tables/read-table'
import { findColumn } from '../table/column-names'
import { tableRows } from '../table/table-rows'
import { contextFor, firstPolygons, sheetsIn } from './polygon-sheets'

export const REGION_NAMES = [
  'name',
  'region',
  'county',
  'district',
  'municipality',
  'province',
  'state',
  'namelsad',
  'shapename',
  'nom',
  'nombre',
  'label',
]

/** One entry a row of the file. A plain table has no polygons, and its names are those of the nodes' `region` column. */
export interface RegionRows {
  file: string
  header: string[]
  names: string[]
  polygons?: Polygons
  /** The column that was asked for; 0 where it is empty. */
  counts?: number[]
}

export async function readRegions(
  path: string,
  counted: string | undefined,
  settings: TableSettings,
): Promise<RegionRows> {
  const context = contextFor(settings, [...REGION_NAMES, ...(counted ? [counted] : [])])
  const sheets = await sheetsIn(path, context)
  const found = await firstPolygons(sheets, context)
  const sheet = found?.sheet ?? (counted ? sheets.find(({ shapes }) => !shapes) : undefined)
  if (!sheet)
    throw new InputError(
      'There is no polygon in it.',
      phrase`Give the regions as areas in a GIS file, or name a table’s column of people with ${option('population')}.`,
      { file: path },
    )
  if (counted) requireColumn(sheet, [counted])
  const name = [...REGION_NAMES, ...sheet.header.filter((title) => /name/i.test(title))]
  if (!found) requireColumn(sheet, ['region', ...name])
  else if (findColumn(sheet.header, name) < 0)
    settings.warn?.(
      `${sheet.name}: The polygons have no “name”, so they are numbered in the order of the file.`,
    )
  const rows = await tableRows(sheet, { name }, { count: counted ? [counted] : [] }, { keepEmpty: !!found })
  const negative = rows.find(({ count = 0 }) => count < 0)
  if (negative)
    throw new InputError(`The count under ${counted} is negative.`, 'Correct the cell.', {
      ...negative.where,
      field: counted,
    })
  return {
    file: sheet.name,
    header: sheet.header,
    names: rows.map(({ name }, row) => name ?? `Region ${row + 1}`),
    polygons: found?.polygons,
    counts: counted ? rows.map(({ count = 0 }) => count) : undefined,
  }
}
