import { sharedArray } from '../../engine/arrays'
import { InputError, located } from '../../errors'
import type { Attribute } from '../../grid/grid'
import type { IdColumn } from '../../grid/id-index'
import { TextBuilder } from '../../grid/text-builder'
import { textAt, textCount, type TextColumn } from '../../grid/text-column'
import { option, phrase } from '../../messages'
import { counted } from '../../results/wording'
import { straightLines, type Shapes } from '../gis/shapes'
import { parseWkt } from '../gis/wkt'
import type { ReadContext } from '../read-context'
import { findColumn, OUT_OF_SERVICE_NAMES } from '../table/column-names'
import { convertColumn, type ColumnKind, type ColumnRequest, type NumberColumn } from '../table/columns'
import type { DecimalMark } from '../table/numbers'
import type { InputTable, Role } from './roles'
import { STATE, statesIn } from './status'
import { readSupplyFields, SUPPLY_ROLES, type SupplyFields } from './supply-fields'

/** One table's rows, read by role. */
export interface Fields {
  file: string
  count: number
  row: Int32Array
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
  underConstruction?: Uint8Array
  supply: SupplyFields
  attributes: Attribute[]
}

/** Numbers if every cell is one; codes such as `007` and very long integers stay text. */
function attributeValues(column: TextColumn, mark: DecimalMark): Attribute['values'] {
  const { bytes, offsets } = column
  const isDigit = (at: number): boolean => bytes[at] >= 48 && bytes[at] <= 57
  for (let row = 0; row + 1 < offsets.length; row++) {
    const [start, length] = [offsets[row], offsets[row + 1] - offsets[row]]
    const isCode = length > 1 && bytes[start] === 48 && isDigit(start + 1)
    const isWord = length > 4 && bytes[start] > 64 && bytes[start] < 128 && bytes[start] !== 73
    if (isCode || isWord || length > 32 || (length > 15 && /^\d+$/.test(textAt(column, row)))) return column
  }
  const { values, unreadable } = convertColumn(column, 'number', mark)
  return unreadable === 0 && values.some((value) => !Number.isNaN(value)) ? values : column
}

/** One key's values in tags such as `"country"=>"LB", "name"=>"Zouk"`. */
function tagValues(tags: TextColumn | undefined, keys: string): TextColumn | undefined {
  if (!tags) return undefined
  const pattern = new RegExp(`"(?:${keys})"\\s*=>\\s*"([^"]*)"`)
  const values = new TextBuilder()
  for (let row = 0; row < textCount(tags); row++)
    values.add(
      pattern
        .exec(textAt(tags, row))?.[1]
        .trim()
        .replace(/^None$/, '') ?? '',
    )
  return unlessEmpty(values.finish())
}

const unlessEmpty = (column?: TextColumn): TextColumn | undefined =>
  column?.bytes.length ? column : undefined

/** A column is in volts if its header says so, or if most of it is beyond any voltage in kV. */
function inKilovolts(values: Float64Array, title: string): Float64Array | undefined {
  let [given, high] = [0, 0]
  for (const value of values) {
    if (!Number.isNaN(value)) given++
    if (value > 1500) high++
  }
  if (/[([_ ]v[)\]]?$/i.test(title) || (high > given / 2 && !/kv/i.test(title)))
    for (let row = 0; row < values.length; row++) values[row] /= 1000
  return given > 0 ? values : undefined
}

export async function readFields(table: InputTable, context: ReadContext): Promise<Fields> {
  const { sheet, holds, roles } = table
  const { header, name: file } = sheet
  const as = <Kind extends ColumnKind>(role: Role, kind: Kind): ColumnRequest<Kind> | undefined =>
    roles[role] === undefined ? undefined : { column: roles[role], kind }
  const { tags: tagsAt, construction: constructionAt, ...absorbed } = roles
  const kept = SUPPLY_ROLES.map((role) => roles[role])
  const others = header
    .map((_, column) => column)
    .filter((column) => kept.includes(column) || !Object.values(absorbed).includes(column))
  const { count, row, columns } = await sheet.read({
    ...Object.fromEntries(others.map((column) => [column, { column, kind: 'text' as const }])),
    nodeId: holds === 'nodes' ? as('id', 'id') : as('bus', 'id'),
    lineId: holds !== 'nodes' ? as('id', 'text') : undefined,
    from: as('from', 'id'),
    to: as('to', 'id'),
    lon: as('lon', 'coordinate'),
    lat: as('lat', 'coordinate'),
    voltage: as('voltage', 'voltage'),
    weight: as('weight', 'number'),
    name: as('name', 'text'),
    region: as('region', 'text'),
    status: as('status', 'text'),
    geometry: as('geometry', 'text'),
    lon1: as('lon1', 'coordinate'),
    lat1: as('lat1', 'coordinate'),
    lon2: as('lon2', 'coordinate'),
    lat2: as('lat2', 'coordinate'),
  })
  const textIn = (column = -1): TextColumn | undefined =>
    (columns as unknown as Record<number, TextColumn>)[column]
  const titleOf = (role: Role): string => header[roles[role] as number]
  for (const role of ['lon', 'lat', 'voltage', 'weight'] as const) {
    const { unreadable, firstUnreadable: first } = columns[role] ?? ({} as NumberColumn)
    if (first)
      context.report({
        check: 'unreadable-numbers',
        severity: 'warning',
        message: located(
          { file, row: row[first.index] || undefined },
          `“${first.text}” under ${titleOf(role)} is not a number, and counts as empty (${counted(unreadable, 'such cell')}). Correct it.`,
        ),
      })
  }

  const status = columns.status && statesIn(columns.status)
  const strange = status?.indexOf(STATE.unreadable) ?? -1
  if (columns.status && strange >= 0)
    throw new InputError(
      `“${textAt(columns.status, strange)}” under ${titleOf('status')} does not say whether the line is in service.`,
      phrase`Write yes or no, or ignore the column with ${option('columns', 'status=none')}.`,
      { file, row: row[strange] || undefined },
    )
  const outWhen = status && findColumn([titleOf('status')], OUT_OF_SERVICE_NAMES) === 0 ? STATE.yes : STATE.no
  const inService = status && sharedArray(Uint8Array, count)
  status?.forEach(
    (meaning, index) =>
      inService && (inService[index] = Number(meaning !== outWhen && meaning !== STATE.planned)),
  )
  const [construction, tags] = [textIn(constructionAt), textIn(tagsAt)]
  const points = columns.lon && columns.lat && ([columns.lon.values, columns.lat.values] as Fields['points'])
  const drawn =
    columns.geometry && !points
      ? parseWkt(columns.geometry, holds === 'nodes' ? 'points' : 'lines', file, row)
      : columns.lon1 && columns.lat1 && columns.lon2 && columns.lat2
        ? {
            shapes: straightLines(
              columns.lon1.values,
              columns.lat1.values,
              columns.lon2.values,
              columns.lat2.values,
            ),
            crs: undefined,
          }
        : sheet

  return {
    file,
    count,
    row,
    ids: columns.nodeId,
    ends: columns.from && columns.to && [columns.from, columns.to],
    points,
    shapes: drawn.shapes,
    crs: drawn.crs,
    id: unlessEmpty(columns.lineId),
    name: unlessEmpty(columns.name) ?? tagValues(tags, 'name|name_eng'),
    region:
      unlessEmpty(columns.region) ??
      (holds === 'nodes' ? tagValues(tags, 'country|state|region|addr:country') : undefined),
    voltageKv: columns.voltage && inKilovolts(columns.voltage.values, titleOf('voltage')),
    weight: columns.weight?.values,
    inService,
    underConstruction: construction
      ? statesIn(construction).map((meaning) => Number(meaning === STATE.yes))
      : status?.map((meaning) => Number(meaning === STATE.building)),
    supply: holds === 'lines' ? {} : readSupplyFields(table, textIn, row, context),
    attributes: others.flatMap((column) => {
      const cells = unlessEmpty(textIn(column))
      return cells ? [{ name: header[column], values: attributeValues(cells, sheet.marks[column]) }] : []
    }),
  }
}
