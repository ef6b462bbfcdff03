// What each table holds, judged by its name, its header and its first rows.
import { InputError } from '../../../errors'
import { listed } from '../../../results/sentences/phrases'
import type { ReadOptions } from '../../import/read-options'
import { asLog } from '../../log/recognise-log'
import { findColumn, plainName, ROLE_NAMES } from '../../table/column-names'
import { POWER_NAMES } from '../../table/power-columns'
import type { Sheet } from '../../table/sheet'
import { statesDevices } from '../feeders/names'
import {
  givenRoles,
  GRID_ROLES,
  hasIndex,
  hasPlaces,
  isNamed,
  onlyRoles,
  RoleGuesser,
  titleOf,
  type InputTable,
  type Roles,
} from './roles'

const NODE_TITLE = /node|bus|vert|station|place|point|site/i
const SOURCE_TITLE =
  /(^|\b)(s?gens?|generat(ors?|ion|ing units)|(power ?)?plants?|power ?stations?|sources?|res|ext grids?|external ?(net|grid)s?)$/i
const DEMAND_TITLE = /(^|\b)(loads?|demands?|customers|consumers)$/i
/** Catalogues, results and equipment that no study takes from a table. */
const OTHER_TITLE = /types?$|catalog|^res \w|\b(storages?|storage units|stores|shunts?)$/i
const BRANCH_TITLE = /trafo|transformer|switch|breaker/i
const POSITION = /^((normally[ _-]?)?(open|closed)|n[./]?[oc]\.?)?$/i
const GEOMETRY = /^$|^(SRID=\d+;)?\s*(MULTI)?(POINT|LINESTRING|POLYGON)|^"?\{.*coordinates/is

const wordsOfTitle = (sheet: Sheet): string =>
  titleOf(sheet)
    .replace(/[_.-]+/g, ' ')
    .trim()

function asLines(guesser: RoleGuesser): InputTable {
  const { sheet } = guesser
  guesser.guess('id', ROLE_NAMES.lineId)
  if (hasIndex(sheet)) guesser.take('id', 0)
  guesser.guess('weight', sheet.holds ? [...ROLE_NAMES.weight, 'value'] : ROLE_NAMES.weight)
  guesser.guessUsual('status')
  if (/switch|breaker|disconnector/i.test(titleOf(sheet))) guesser.guess('status', ROLE_NAMES.switchState)
  else if (statesDevices(sheet))
    guesser.guess('status', ROLE_NAMES.switchState, (cell) => POSITION.test(cell))
  guesser.guessUsual('name', 'voltage', 'construction', 'tags')
  return { sheet, holds: 'lines', roles: guesser.finish() }
}

function guessSupply(guesser: RoleGuesser): void {
  guesser.guessPower('capacity', POWER_NAMES.capacity)
  guesser.guessPower('load', POWER_NAMES.load)
  guesser.guessUsual('customers', 'source', 'forming')
}

const givesSupply = ({ capacity, load, customers, source }: Roles): boolean =>
  (capacity ?? load ?? customers ?? source) !== undefined

const describesNodes = (roles: Roles): boolean => 'name' in roles || 'region' in roles || 'voltage' in roles

/** Takes back a guessed x that has no y, or a y that has no x. Alone, x is as likely a reactance, and y an admittance. */
function dropLoneAxis(guesser: RoleGuesser, given: Roles): void {
  if (guesser.has('lon') === guesser.has('lat')) return
  const role = guesser.has('lon') ? 'lon' : 'lat'
  const title = guesser.sheet.header[guesser.finish()[role] as number]
  if (given[role] === undefined && plainName(title).length === 1) guesser.drop(role)
}

/** The table with the roles that a node table has. It holds nodes only if something speaks for that. */
function asNodes(guesser: RoleGuesser, given: Roles): InputTable {
  const { sheet } = guesser
  const title = wordsOfTitle(sheet)
  guesser.guess('id', ROLE_NAMES.nodeId)
  const hasOwnId = guesser.has('id')
  guesser.guess('id', ROLE_NAMES.name)
  if (hasIndex(sheet)) guesser.take('id', 0)
  guesser.guessUsual('lon', 'lat', 'region', 'name', 'voltage', 'construction', 'tags')
  guessSupply(guesser)
  const isTitledNodes = NODE_TITLE.test(title)
  if (!isTitledNodes) dropLoneAxis(guesser, given)

  const roles = guesser.finish()
  const isCertain = sheet.holds !== undefined || (given.id ?? -1) >= 0
  const isPlaced = hasPlaces({ sheet, roles }) || guesser.has('lon') || guesser.has('lat')
  const isOther = OTHER_TITLE.test(title) || (BRANCH_TITLE.test(title) && !isPlaced)
  const isNodes = isPlaced || isTitledNodes || (hasOwnId && (describesNodes(roles) || givesSupply(roles)))
  const isNamedOrDrawn = guesser.has('id') || sheet.shapes !== undefined || guesser.has('geometry')
  return {
    sheet,
    roles,
    isCertain,
    isUnlabelled: !isPlaced && !isTitledNodes,
    holds: (isCertain || (isNodes && !isOther)) && isNamedOrDrawn ? 'nodes' : 'neither',
  }
}

/** pandapower's switches, each at a bus and on an element. */
const isSwitchList = ({ header }: Sheet): boolean =>
  ['bus', 'element', 'et', 'closed'].every((name) => findColumn(header, [name]) >= 0)

function classify(sheet: Sheet, given: Roles): InputTable {
  const guesser = new RoleGuesser(sheet, given)
  if (!sheet.shapes) guesser.guess('geometry', ROLE_NAMES.geometry, (cell) => GEOMETRY.test(cell))
  if (!sheet.shapes && !sheet.holds && !guesser.has('geometry')) {
    const pairs = ['lon1', 'lat1', 'lon2', 'lat2'] as const
    guesser.guessUsual(...pairs)
    if (guesser.has(...pairs)) return asLines(guesser)
    for (const role of pairs) if (given[role] === undefined) guesser.drop(role)
  }
  const isDrawn = sheet.shapes?.kind === 'lines' || /LINESTRING/i.test(guesser.cellsOf('geometry').join())
  if (guesser.has('from', 'to') || isDrawn) return asLines(guesser)
  if (!isSwitchList(sheet)) return asNodes(guesser, given)
  guesser.guess('bus', ['bus'])
  guesser.guess('status', ['closed'])
  return { sheet, holds: 'switches', roles: guesser.finish() }
}

const isTitledEquipment = (sheet: Sheet): boolean =>
  [SOURCE_TITLE, DEMAND_TITLE].some((pattern) => pattern.test(wordsOfTitle(sheet))) &&
  !/\b(node|bus)/i.test(wordsOfTitle(sheet))

/** The table as generators or loads at buses, if it is that. */
function asEquipment(table: InputTable, given: Roles, hasOtherNodes: boolean): InputTable | undefined {
  const { sheet } = table
  const title = wordsOfTitle(sheet)
  const isAsked = (given.bus ?? -1) >= 0
  if (sheet.holds || (OTHER_TITLE.test(title) && !isAsked)) return undefined
  const isTitled = isTitledEquipment(sheet)
  const guesser = new RoleGuesser(sheet, given)
  guesser.guessUsual('bus')
  if (isTitled || hasOtherNodes) guesser.guess('bus', ROLE_NAMES.station)
  if (isTitled && !hasPlaces(table)) guesser.guess('bus', ['id'])
  guesser.guess('id', ROLE_NAMES.equipmentId)
  guesser.guessUsual('name', 'status')
  const isSources = isTitled && SOURCE_TITLE.test(title)
  if (isSources) guesser.guessPower('capacity', [...POWER_NAMES.capacity, ...POWER_NAMES.either])
  else if (isTitled) guesser.guessPower('load', [...POWER_NAMES.load, ...POWER_NAMES.either])
  else guessSupply(guesser)
  guesser.guessUsual(isSources ? 'source' : 'customers', 'forming')
  const roles = guesser.finish()
  if (!guesser.has('bus') || !(givesSupply(roles) || (isSources && /^ext/i.test(title)))) return undefined

  const equipment: InputTable = { sheet, holds: 'equipment', roles }
  if (isAsked || isTitled) return equipment
  if (NODE_TITLE.test(title) || table.isCertain) return undefined
  if (!hasPlaces(table) && !describesNodes(table.roles)) return equipment
  // The table also says things about nodes. It is equipment only if its rows are not the nodes, which another table lists.
  const buses = guesser.cellsOf('bus')
  const listsItems = guesser.has('id') || new Set(buses).size < buses.length
  return listsItems && hasOtherNodes ? equipment : undefined
}

/** Decides what each table holds. `besideGrid` says that a whole grid has been read, to which they add. */
export function classifySheets(sheets: Sheet[], options: ReadOptions, besideGrid = false): InputTable[] {
  const used = new Set(options.columnsUsedElsewhere)
  const given = sheets.map((sheet) => givenRoles(sheet, options, used))
  const unused = options.columns?.find((text) => !used.has(text))
  if (unused && sheets.length > 0)
    throw new InputError(
      `“${unused}” names a column, but no such table has that column.`,
      `The columns are ${listed([...new Set(sheets.flatMap(({ header }) => header))], 20)}.`,
      { inOption: 'columns' },
    )
  const givenToGrid = given.map((roles) => onlyRoles(roles, GRID_ROLES))
  const tables = sheets.map((sheet, at): InputTable => {
    const ofGrid = classify(sheet, givenToGrid[at])
    const table = asLog(ofGrid, given[at]) ?? ofGrid
    return options.skip?.some((name) => isNamed(sheet.name, name)) ? { ...table, holds: 'skipped' } : table
  })
  const nodeTables = tables.filter(({ holds, sheet }) => holds === 'nodes' && !isTitledEquipment(sheet))
  return tables.map((table, at) => {
    if (table.holds !== 'nodes' && table.holds !== 'neither') return table
    const hasOtherNodes = besideGrid || nodeTables.some((other) => other !== table)
    const equipment = asEquipment(table, givenToGrid[at], hasOtherNodes)
    if (equipment) return equipment
    // Generators or loads that name no bus are nodes only if they have places and there are no other nodes.
    const isSetAside =
      !table.isCertain && isTitledEquipment(table.sheet) && (hasOtherNodes || !hasPlaces(table))
    return isSetAside ? { ...table, holds: 'neither' } : table
  })
}
