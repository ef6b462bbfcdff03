// Reads one table's rows by role. Rows that are no data, or that cannot be read, are gone from what it returns.
import { indices, sharedArray } from '../../../engine/arrays'
import { TextBuilder } from '../../../grid/columns/text-builder'
import { textAt, textCount, type TextColumn } from '../../../grid/columns/text-column'
import type { Attribute } from '../../../grid/grid'
import { option, phrase } from '../../../messages'
import { counted } from '../../../results/sentences/phrases'
import { straightLines } from '../../gis/shapes'
import { parseWkt } from '../../gis/wkt'
import { refuseRow } from '../../import/bad-rows'
import { flaggedWith, rowIn, warning } from '../../import/findings'
import type { ReadContext } from '../../import/read-context'
import { findColumn, OUT_OF_SERVICE_NAMES } from '../../table/column-names'
import { convertColumn, type ColumnKind, type ColumnRequest, type NumberColumn } from '../../table/columns'
import type { DecimalMark } from '../../table/numbers'
import { withFeederFields } from '../feeders/feeder-fields'
import type { InputTable, Role } from '../roles/roles'
import type { Fields } from './fields'
import { errorCellFault, RowFilter } from './row-filter'
import { STATE, statesIn } from './status'
import { readSupplyFields, SUPPLY_ROLES } from './supply-fields'

const [ZERO, NINE, CAPITAL_A, CAPITAL_I] = [48, 57, 65, 73]

/** The column as numbers if every cell is one. Codes such as `007` and very long integers stay text. */
function attributeValues(column: TextColumn, mark: DecimalMark): Attribute['values'] {
  const { bytes, offsets } = column
  const isDigit = (at: number): boolean => bytes[at] >= ZERO && bytes[at] <= NINE
  for (let row = 0; row + 1 < offsets.length; row++) {
    const start = offsets[row]
    const length = offsets[row + 1] - start
    const isCode = length > 1 && bytes[start] === ZERO && isDigit(start + 1)
    // A word settles it early, unless it could be `None`, `null` or `Infinity`.
    const isWord = length > 4 && bytes[start] >= CAPITAL_A && bytes[start] < 128 && bytes[start] !== CAPITAL_I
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
  for (let row = 0; row < textCount(tags); row++) {
    const value = pattern.exec(textAt(tags, row))?.[1].trim() ?? ''
    values.add(value === 'None' ? '' : value)
  }
  return unlessEmpty(values.finish())
}

const unlessEmpty = (column?: TextColumn): TextColumn | undefined =>
  column?.bytes.length ? column : undefined

/** A column is in volts if its header says so, or if most of it is beyond any voltage in kV. A cell's own unit comes first. */
function inKilovolts({ values, withOwnUnit }: NumberColumn, title: string): Float64Array | undefined {
  let given = 0
  let high = 0
  for (const value of values) {
    if (!Number.isNaN(value)) given++
    if (value > 1500) high++
  }
  if (/[([_ ]v[)\]]?$/i.test(title) || (high > given / 2 && !/kv/i.test(title))) {
    const converted = new Set(withOwnUnit)
    for (let row = 0; row < values.length; row++) if (!converted.has(row)) values[row] /= 1000
  }
  return given > 0 ? values : undefined
}

const STATUS_WARNINGS = [
  { state: STATE.planned, check: 'planned', verdict: 'Only planned, and so out of service' },
  { state: STATE.unknown, check: 'unknown-status', verdict: 'Of unknown status, and taken to be in service' },
]

/** Whether each row is in service. What is only planned is not; what is being built is, and is marked. */
function readStatus(
  cells: TextColumn,
  title: string,
  rows: RowFilter,
  context: ReadContext,
): Pick<Fields, 'inService' | 'underConstruction'> {
  const states = statesIn(cells)
  const outWhen = findColumn([title], OUT_OF_SERVICE_NAMES) === 0 ? STATE.yes : STATE.no
  const inService = sharedArray(Uint8Array, states.length)
  states.forEach((state, index) => {
    inService[index] = Number(state !== outWhen && state !== STATE.planned)
    if (state !== STATE.unreadable) return
    const text = textAt(cells, index)
    rows.refuse(
      index,
      errorCellFault(text, title) ?? {
        cause: `“${text.slice(0, 60)}” under ${title} does not say whether it is in service.`,
        remedy: phrase`Write yes or no, or take every row to be in service with ${option('columns', 'status=none')}.`,
      },
    )
  })
  for (const { state, check, verdict } of STATUS_WARNINGS) {
    const { count, items } = flaggedWith(state, states)
    if (count === 0) continue
    const locations = items.map((index) => rowIn(rows, index))
    const text = `${verdict}: ${counted(count, 'row')}. Write yes or no under ${title} to be sure.`
    context.report(warning(check, locations[0], text, { rows: locations }))
  }
  const isBuilding = states.includes(STATE.building)
  return {
    inService,
    underConstruction: isBuilding ? states.map((state) => Number(state === STATE.building)) : undefined,
  }
}

type RoleRequest = <Kind extends ColumnKind>(role: Role, kind: Kind) => ColumnRequest<Kind> | undefined

const NUMBER_ROLES = ['lon', 'lat', 'lon1', 'lat1', 'lon2', 'lat2', 'voltage', 'weight'] as const

function warnOfUnreadable(
  columns: Partial<Record<(typeof NUMBER_ROLES)[number], NumberColumn>>,
  { sheet, roles }: InputTable,
  rows: RowFilter,
  context: ReadContext,
): void {
  for (const role of NUMBER_ROLES) {
    const { unreadable = 0, firstUnreadable: first } = columns[role] ?? {}
    if (first)
      context.report(
        warning(
          'unreadable-numbers',
          rowIn(rows, first.index),
          `“${first.text}” under ${sheet.header[roles[role] as number]} is not a number, and counts as empty (${counted(unreadable, 'such cell')}). Correct it.`,
        ),
      )
  }
}

/** The columns that are kept as attributes. Some of them also play a role. */
function attributeColumns({ sheet, roles }: InputTable): number[] {
  const alsoKept = (['tags', 'construction', ...SUPPLY_ROLES] as const).map((role) => roles[role])
  const taken = Object.values(roles).filter((column) => !alsoKept.includes(column))
  return [...indices(sheet.header.length)].filter((column) => !taken.includes(column))
}

/** The rows' shapes: from a column of geometry, else from the coordinates of two ends, else as the format keeps them. */
function shapesOf(
  { sheet, holds }: InputTable,
  columns: Partial<Record<(typeof NUMBER_ROLES)[number], NumberColumn>> & { geometry?: TextColumn },
  rows: RowFilter,
): Pick<Fields, 'shapes' | 'crs'> {
  const { lon, lat, lon1, lat1, lon2, lat2, geometry } = columns
  if (geometry && !(lon && lat))
    return parseWkt(geometry, holds === 'lines' ? 'lines' : 'points', (index, fault) =>
      rows.refuse(index, fault),
    )
  if (lon1 && lat1 && lon2 && lat2)
    return { shapes: straightLines(lon1.values, lat1.values, lon2.values, lat2.values) }
  return sheet
}

export async function readFields(table: InputTable, context: ReadContext): Promise<Fields> {
  const { sheet, holds, roles } = table
  const { header, name: file } = sheet
  const request: RoleRequest = (role, kind) =>
    roles[role] === undefined ? undefined : { column: roles[role], kind }
  const others = attributeColumns(table)
  const { count, row, columns } = await sheet.read(
    {
      ...Object.fromEntries(others.map((column) => [column, { column, kind: 'text' as const }])),
      node: request(holds === 'nodes' ? 'id' : 'bus', 'id'),
      id: holds === 'nodes' ? undefined : request('id', 'text'),
      from: request('from', 'id'),
      to: request('to', 'id'),
      lon: request('lon', 'coordinate'),
      lat: request('lat', 'coordinate'),
      lon1: request('lon1', 'coordinate'),
      lat1: request('lat1', 'coordinate'),
      lon2: request('lon2', 'coordinate'),
      lat2: request('lat2', 'coordinate'),
      voltage: request('voltage', 'voltage'),
      weight: request('weight', 'number'),
      name: request('name', 'text'),
      region: request('region', 'text'),
      status: request('status', 'text'),
      geometry: request('geometry', 'text'),
    },
    context.badRows && ((bad) => refuseRow(context, bad)),
  )
  const textIn = (column = -1): TextColumn | undefined =>
    (columns as unknown as Record<number, TextColumn>)[column]
  const titleOf = (role: Role): string => header[roles[role] as number]
  const rows = new RowFilter(table, row, context)
  warnOfUnreadable(columns, table, rows, context)

  const { lon, lat } = columns
  const { shapes, crs } = shapesOf(table, columns, rows)
  const status = columns.status && readStatus(columns.status, titleOf('status'), rows, context)
  const construction = textIn(roles.construction)
  const tags = textIn(roles.tags)
  const fields = rows.applyTo({
    file,
    count,
    row,
    ids: columns.node,
    ends: columns.from && columns.to && [columns.from, columns.to],
    points: lon && lat && [lon.values, lat.values],
    shapes,
    crs,
    id: unlessEmpty(columns.id),
    name: unlessEmpty(columns.name) ?? tagValues(tags, 'name|name_eng'),
    region:
      unlessEmpty(columns.region) ??
      (holds === 'nodes' ? tagValues(tags, 'country|state|region|addr:country') : undefined),
    voltageKv: columns.voltage && inKilovolts(columns.voltage, titleOf('voltage')),
    weight: columns.weight?.values,
    inService: status?.inService,
    status: columns.status,
    underConstruction: construction
      ? statesIn(construction).map((state) => Number(state === STATE.yes))
      : status?.underConstruction,
    supply: holds === 'lines' ? {} : readSupplyFields(table, textIn, row, context),
    attributes: others.flatMap((column) => {
      const cells = unlessEmpty(textIn(column))
      return cells ? [{ name: header[column], values: attributeValues(cells, sheet.marks[column]) }] : []
    }),
  })
  return holds === 'lines' || holds === 'nodes' ? withFeederFields(table, fields, context) : fields
}
