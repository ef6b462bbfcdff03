import { basename } from 'node:path'
import { InputError } from '../../errors'
import { listed } from '../../results/wording'
import type { ReadOptions } from '../read-options'
import { stemOf } from '../source'
import { endColumns, findColumn, ROLE_NAMES } from '../table/column-names'
import type { Sheet } from '../table/sheet'

export const ROLES = [
  'id',
  'from',
  'to',
  'name',
  'lon',
  'lat',
  'geometry',
  'region',
  'voltage',
  'weight',
  'status',
  'construction',
  'tags',
] as const
export type Role = (typeof ROLES)[number]
export type Roles = Partial<Record<Role, number>>

/** A table with what it holds and the column that plays each role. Its other columns are attributes. */
export interface Cast {
  sheet: Sheet
  holds: 'nodes' | 'lines' | 'neither' | 'skipped'
  roles: Roles
}

const NODE_TABLE = /node|bus|vert|station|place|point|site/i
const EQUIPMENT_TABLE = /^(gen|generators?|loads?|storage_units|stores|plants?)$/i

/** The name by which flags refer to a table: `lines.csv` or `grid.xlsx[Lines]`, less what flags use as separators. */
export const tableKey = (name: string): string => basename(name).replace(/[,:=]/g, '_')

export const isNamed = (name: string, wanted: string): boolean =>
  [tableKey(name), stemOf(name), /\[(.*)\]$/.exec(name)?.[1], name].some(
    (form) => form?.toLowerCase() === wanted.toLowerCase(),
  )

/** Roles given by the user; −1 clears one. `used` collects those that applied. */
function givenRoles({ name, header }: Sheet, { columns = [] }: ReadOptions, used: Set<string>): Roles {
  const roles: Roles = {}
  for (const text of columns) {
    const [, table, role, title] = /^(?:([^=]*):)?\s*(\w+)\s*=(.*)$/.exec(text) ?? []
    if (!ROLES.includes(role as Role))
      throw new InputError(
        `--columns cannot be “${text}”.`,
        `Write ROLE=COLUMN, where the role is one of ${ROLES.join(', ')}.`,
      )
    if (table && !isNamed(name, table)) continue
    let column = header.includes(title) ? header.indexOf(title) : findColumn(header, [title])
    if (/^[1-9]\d*$/.test(title) && Number(title) <= header.length) column = Number(title) - 1
    if (column < 0 && title !== 'none' && title !== '') continue
    roles[role as Role] = column
    used.add(text)
  }
  return roles
}

function guessedEnds({ header, headless, holds, sample }: Sheet): Roles {
  const isPlace = sample.some(({ cells }) => /^-?\d+[.,]\d+$/.test(cells[1]))
  const isProse = sample.some(
    ({ cells }) => cells.length < 2 || (cells[2] && !/\d|^nan$|^\{\}$/i.test(cells[2])),
  )
  if (holds === 'lines') return { from: 0, to: 1 }
  if (holds === 'nodes') return {}
  if (headless)
    return header.length > 4 || isPlace || isProse
      ? {}
      : { from: 0, to: 1, ...(sample.some(({ cells }) => cells[2] && cells[2] !== '{}') && { weight: 2 }) }
  const ends = endColumns(header)
  return ends ? { from: ends[0], to: ends[1] } : {}
}

function cast(sheet: Sheet, given: Roles): Cast {
  const { header, sample, shapes } = sheet
  const roles: Roles = { ...(sheet.holds === 'nodes' && { id: 0 }), ...guessedEnds(sheet), ...given }
  const guess = (role: Role, names: string[], fits = (cell: string): boolean => cell !== undefined): void => {
    const taken = Object.values(roles)
    const free = header.map((name, column) =>
      !taken.includes(column) && sample.every(({ cells }) => fits(cells[column] ?? '')) ? name : '',
    )
    const column = findColumn(free, names)
    if (column >= 0) roles[role] ??= column
  }
  const has = (role: Role): boolean => (roles[role] ?? -1) >= 0
  if (!shapes)
    guess('geometry', ROLE_NAMES.geometry, (cell) =>
      /^$|^(SRID=\d+;)?\s*(MULTI)?(POINT|LINESTRING|POLYGON)/i.test(cell),
    )
  const geometry = has('geometry')
    ? sample.map(({ cells }) => cells[roles.geometry as number] ?? '').join()
    : ''
  const isLines = (has('from') && has('to')) || shapes?.kind === 'lines' || /LINESTRING/i.test(geometry)
  if (isLines) {
    guess('id', ROLE_NAMES.lineId)
    guess('weight', sheet.holds ? [...ROLE_NAMES.weight, 'value'] : ROLE_NAMES.weight)
    guess('status', ROLE_NAMES.status)
  } else {
    guess('id', [...ROLE_NAMES.nodeId, ...ROLE_NAMES.name])
    for (const role of ['lon', 'lat', 'region'] as const) guess(role, ROLE_NAMES[role])
  }
  for (const role of ['name', 'voltage', 'construction', 'tags'] as const) guess(role, ROLE_NAMES[role])
  const hasPlaces = (has('lon') && has('lat')) || has('geometry') || shapes !== undefined
  const title = /\[(.*)\]$/.exec(sheet.name)?.[1] ?? stemOf(sheet.name)
  const isNodes =
    sheet.holds || given.id !== undefined || hasPlaces || NODE_TABLE.test(title) || has('lon') || has('lat')
  const holds = isLines ? 'lines' : isNodes && (has('id') || shapes || has('geometry')) ? 'nodes' : 'neither'
  return {
    sheet,
    holds,
    roles: Object.fromEntries(Object.entries(roles).filter(([, column]) => column >= 0)),
  }
}

/** Decides what each table holds. `besideGrid` lets any table with ids add to the nodes of a whole grid. */
export function castSheets(sheets: Sheet[], options: ReadOptions, besideGrid = false): Cast[] {
  const used = new Set<string>()
  const casts = sheets.map((sheet) => cast(sheet, givenRoles(sheet, options, used)))
  const unused = options.columns?.find((text) => !used.has(text))
  if (unused && sheets.length > 0)
    throw new InputError(
      `--columns names “${unused}”, but no such table has that column.`,
      `The columns are ${listed([...new Set(sheets.flatMap(({ header }) => header))], 20)}.`,
    )
  const isEquipment = ({ sheet }: Cast): boolean => EQUIPMENT_TABLE.test(stemOf(sheet.name))
  const hasNodeTable = besideGrid || casts.some((one) => one.holds === 'nodes' && !isEquipment(one))
  for (const one of casts) {
    const hasId = findColumn(one.sheet.header, ROLE_NAMES.nodeId) >= 0 && one.roles.id !== undefined
    if (options.skip?.some((name) => isNamed(one.sheet.name, name))) one.holds = 'skipped'
    else if (one.holds !== 'lines' && hasNodeTable && isEquipment(one)) one.holds = 'neither'
    else if (
      one.holds === 'neither' &&
      hasId &&
      (['name', 'region', 'voltage'] as const).some((role) => role in one.roles)
    )
      one.holds = 'nodes'
  }
  return casts
}
