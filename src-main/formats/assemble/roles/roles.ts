// Which column of a table plays which role.
import { basename } from 'node:path'
import { InputError } from '../../../errors'
import { stemOf } from '../../bytes/source'
import type { ReadOptions } from '../../import/read-options'
import { LOG_ROLES, type Rivals } from '../../log/log-roles'
import { findEndColumns, findColumn, ROLE_NAMES, UNNAMED_FIRST } from '../../table/column-names'
import { findPowerColumn } from '../../table/power-columns'
import type { Sheet } from '../../table/sheet'

export const GRID_ROLES = [
  'id',
  'from',
  'to',
  'name',
  'lon',
  'lat',
  'geometry',
  'lon1',
  'lat1',
  'lon2',
  'lat2',
  'region',
  'voltage',
  'weight',
  'status',
  'construction',
  'tags',
  'bus',
  'capacity',
  'load',
  'customers',
  'source',
  'forming',
] as const
const ROLES = [...new Set([...GRID_ROLES, ...LOG_ROLES])]
export type Role = (typeof ROLES)[number]
export type Roles = Partial<Record<Role, number>>

export type DeviceEvidence = 'stated' | 'implied' | 'none'

/** A table with what it holds and the column that plays each role. Its other columns are attributes. */
export interface InputTable {
  sheet: Sheet
  /**
   * `equipment` is generators or loads at buses, `switches` are those that open a line or join two buses, and `places`
   * are coordinates to which a node table refers. A `log` holds outages, and is no part of the network.
   */
  holds: 'nodes' | 'lines' | 'equipment' | 'switches' | 'places' | 'log' | 'neither' | 'skipped'
  roles: Roles
  rivals?: Rivals
  /** The user said that it holds nodes, or its format did. */
  isCertain?: boolean
  /** Neither its name nor any places say that it holds nodes. */
  isUnlabelled?: boolean
  /** No line names its ends, so a node is of use only with a place. */
  isOnlyByPlace?: boolean
  /**
   * Whether the grid's tables have columns that are named for its devices, or only imply some, as a table of switches does.
   * Only the first are refused for a bad rate or time, since other grids may use those columns' names for anything.
   */
  deviceEvidence?: DeviceEvidence
  /** The table of its places, and the title of its own column that refers to them. */
  placesFrom?: { table: InputTable; title: string }
}

export const hasPlaces = ({ sheet, roles }: Omit<InputTable, 'holds'>): boolean =>
  (roles.lon !== undefined && roles.lat !== undefined) || roles.geometry !== undefined || !!sheet.shapes

/** pandas and pandapower write the index under an empty header. */
export const hasIndex = ({ header, headless }: Sheet): boolean =>
  !headless && UNNAMED_FIRST.test(header[0] ?? '')

/** Whether a column of names serves as the ids, for want of a column of ids. */
export const isNameTheId = ({ sheet, roles }: InputTable): boolean =>
  roles.id !== undefined && findColumn([sheet.header[roles.id]], ROLE_NAMES.name) === 0

/** The name by which flags refer to a table: `lines.csv` or `grid.xlsx[Lines]`, less what flags use as separators. */
export const tableKey = (name: string): string => basename(name).replace(/[,:=]/g, '_')

/** The name of a workbook's sheet, or of a file without its folder and extension. */
export const titleOf = ({ name }: Pick<Sheet, 'name'>): string => /\[(.*)\]$/.exec(name)?.[1] ?? stemOf(name)

/** Whether the user means the table `name` by `wanted`, which may be its path, its file, its stem or its sheet. */
export const isNamed = (name: string, wanted: string): boolean =>
  [tableKey(name), stemOf(name), /\[(.*)\]$/.exec(name)?.[1], name].some(
    (form) => form?.toLowerCase() === wanted.toLowerCase(),
  )

/** The roles that the user gave to this table's columns; −1 clears a role. `used` collects the entries that applied. */
export function givenRoles(
  { name, header }: Pick<Sheet, 'name' | 'header'>,
  { columns = [] }: ReadOptions,
  used: Set<string>,
): Roles {
  const roles: Roles = {}
  for (const text of columns) {
    const [, table, role, title] = /^(?:([^=]*):)?\s*(\w+)\s*=(.*)$/.exec(text) ?? []
    if (!ROLES.includes(role as Role))
      throw new InputError(
        `“${text}” gives no column a role.`,
        `Write ROLE=COLUMN, where the role is one of ${ROLES.join(', ')}.`,
        { inOption: 'columns' },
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

export const onlyRoles = (roles: Roles, wanted: readonly Role[]): Roles =>
  Object.fromEntries(Object.entries(roles).filter(([role]) => wanted.includes(role as Role)))

/** Whether the user has given a role to a column of these tables, and so wants them read as plain tables. */
export const hasGivenRoles = (tables: Pick<Sheet, 'name' | 'header'>[], options: ReadOptions): boolean =>
  tables.some((table) => Object.keys(givenRoles(table, options, new Set())).length > 0)

/** A table without a header is taken as from, to and weight, unless it looks like places or like prose. */
function rolesByPosition({ header, sample }: Sheet): Roles {
  const rows = sample.map(({ cells }) => cells)
  const isPlaces = rows.some((cells) => /^-?\d+[.,]\d+$/.test(cells[1]))
  // NetworkX writes {} for an edge without data.
  const isProse = rows.some((cells) => cells.length < 2 || (cells[2] && !/\d|^nan$|^\{\}$/i.test(cells[2])))
  if (header.length > 4 || isPlaces || isProse) return {}
  const hasWeights = rows.some((cells) => cells[2] && cells[2] !== '{}')
  return hasWeights ? { from: 0, to: 1, weight: 2 } : { from: 0, to: 1 }
}

function guessedEnds(sheet: Sheet): Roles {
  const { header, headless, holds } = sheet
  if (holds === 'lines') return { from: 0, to: 1 }
  if (holds === 'nodes') return {}
  if (headless) return rolesByPosition(sheet)
  const ends = findEndColumns(header)
  return ends ? { from: ends[0], to: ends[1] } : {}
}

/** Gives roles to the columns that have none yet, by their names. What the user gave is never changed. */
export class RoleGuesser {
  private readonly roles: Roles

  constructor(
    readonly sheet: Sheet,
    given: Roles,
  ) {
    this.roles = { ...(sheet.holds === 'nodes' && { id: 0 }), ...guessedEnds(sheet), ...given }
  }

  has(...roles: Role[]): boolean {
    return roles.every((role) => (this.roles[role] ?? -1) >= 0)
  }

  /** The first cells of the column that plays this role. */
  cellsOf(role: Role): string[] {
    return this.has(role) ? this.sheet.sample.map(({ cells }) => cells[this.roles[role] as number] ?? '') : []
  }

  /** The header with the names blanked of the columns that have a role, or whose first cells do not all fit. */
  private freeHeader(fits?: (cell: string) => boolean): string[] {
    const taken = Object.values(this.roles)
    const { header, sample } = this.sheet
    const isFitting = (column: number): boolean =>
      !fits || sample.every(({ cells }) => fits(cells[column] ?? ''))
    return header.map((name, column) => (!taken.includes(column) && isFitting(column) ? name : ''))
  }

  take(role: Role, column: number): void {
    if (column >= 0 && !Object.values(this.roles).includes(column)) this.roles[role] ??= column
  }

  guess(role: Role, names: string[], fits?: (cell: string) => boolean): void {
    if (this.roles[role] === undefined) this.take(role, findColumn(this.freeHeader(fits), names))
  }

  guessUsual(...roles: (Role & keyof typeof ROLE_NAMES)[]): void {
    for (const role of roles) this.guess(role, ROLE_NAMES[role])
  }

  /** A column of nothing but words, such as the kind of generation, is no power. */
  guessPower(role: Role, names: string[]): void {
    const header = this.freeHeader().map((name, column) => {
      const filled = this.sheet.sample.map(({ cells }) => cells[column]).filter(Boolean)
      return filled.length === 0 || filled.some((cell) => /\p{N}/u.test(cell)) ? name : ''
    })
    this.take(role, findPowerColumn(header, names))
  }

  drop(role: Role): void {
    this.roles[role] = -1
  }

  finish(): Roles {
    return Object.fromEntries(Object.entries(this.roles).filter(([, column]) => column >= 0))
  }
}
