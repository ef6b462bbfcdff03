// A list of changes as a table; docs/scenarios.md describes its columns.
import { InputError, type Location } from '../../errors'
import { assetAt, ASSET_NOUNS, findAsset, linesBetween, requireAsset } from '../../grid/changes/assets'
import { changedGrid } from '../../grid/changes/changed-grid'
import type { Asset, AssetKind, Change } from '../../grid/changes/changes'
import { unusedLineId, withNewLines } from '../../grid/changes/new-lines'
import type { Grid } from '../../grid/grid'
import { findNode } from '../../grid/lookup'
import { option, phrase } from '../../messages'
import { formatNumber, listed } from '../../results/sentences/phrases'
import type { Column, Table } from '../../results/tables/table'
import { findColumn, plainName } from '../table/column-names'
import { tableRows } from '../table/table-rows'
import { openTable, type TableSettings } from './read-table'

export const MOST_CHANGES = 100_000

/** Each column's names; the first is the one that we write. */
const TEXTS = {
  change: ['change', 'action'],
  node: ['node', 'bus'],
  line: ['line', 'branch'],
  lineId: ['line_id'],
  from: ['from', 'from_bus', 'from_node', 'bus0'],
  to: ['to', 'to_bus', 'to_node', 'bus1'],
  circuit: ['circuit', 'ckt'],
  source: ['generator', 'gen'],
  load: ['load'],
  'dc-line': ['dc_line'],
  region: ['region', 'area'],
}
const NUMBERS = {
  voltageKv: ['voltage_kv', 'kv'],
  lengthKm: ['length_km'],
  r: ['r_pu'],
  x: ['x_pu'],
  b: ['b_pu'],
  ratingMva: ['rating_mva'],
  factor: ['factor'],
}

type Cells = Partial<Record<keyof typeof TEXTS, string> & Record<keyof typeof NUMBERS, number>>

type NewLine = Change & { type: 'add-line' }

interface Row {
  cells: Cells
  where: Location
}

const VERBS = {
  off: ['off', 'switchoff', 'open', 'out', 'outage'],
  on: ['on', 'switchon', 'close'],
  add: ['add', 'addline', 'new', 'newline'],
  harden: ['harden'],
  scale: ['scale', 'scaleload'],
}

type Verb = keyof typeof VERBS

async function readRows(path: string, settings: TableSettings): Promise<{ header: string[]; rows: Row[] }> {
  const names = Object.values({ ...TEXTS, ...NUMBERS }).flat()
  const sheet = await openTable(path, names, settings)
  const file = sheet.name
  if (findColumn(sheet.header, names) < 0)
    throw new InputError(
      `There is no “change” column among ${listed(sheet.header, 12)}.`,
      'Add it, with a “node” column or “from” and “to”.',
      { file, field: 'change', code: 'missing-column' },
    )
  const checkCount = (count: number): void => {
    if (count <= MOST_CHANGES) return
    throw new InputError(
      `There are more than ${formatNumber(MOST_CHANGES)} changes, which is the limit.`,
      'Change the grid’s own files instead.',
      { file, code: 'past-limit' },
    )
  }
  const rows = await tableRows(sheet, TEXTS, NUMBERS, { checkCount })
  return { header: sheet.header, rows: rows.map(({ where, ...cells }) => ({ cells, where })) }
}

function verbOf({ cells, where }: Row, isPlan: boolean): Verb {
  if (isPlan) return cells.node && !cells.from && !cells.to ? 'harden' : 'add'
  const word = plainName(cells.change ?? '')
  const verb = (Object.keys(VERBS) as Verb[]).find((verb) => VERBS[verb].includes(word))
  if (verb) return verb
  throw new InputError(
    cells.change ? `“${cells.change}” is no kind of change.` : 'The row does not say what to change.',
    `Write one of ${Object.keys(VERBS).join(', ')} under “change”.`,
    { ...where, field: 'change' },
  )
}

/**
 * The asset with this id, or else the one in this row of the grid's own table, counted from 1. A line's number is always
 * its row, as in our own tables. `count` is how many rows there are, or 0 for a kind that only ids can name.
 */
function assetNamed(grid: Grid, kind: AssetKind, text: string, count: number, where: Location): Asset {
  const isRow = /^\d+$/.test(text) && (kind === 'line' || findAsset(grid, { kind, id: text }) < 0)
  if (!isRow || (count === 0 && kind !== 'line')) return { kind, id: text }
  if (Number(text) >= 1 && Number(text) <= count) return assetAt(grid, kind, Number(text) - 1)
  throw new InputError(
    `“${text}” is no ${ASSET_NOUNS[kind]} of this grid.`,
    `Give its row, from 1 to ${count}${kind === 'line' ? ', or put its id under “line_id”' : ', or its id'}.`,
    { ...where, code: 'unknown-id' },
  )
}

function lineBetween(grid: Grid, { cells: { from = '', to = '', circuit }, where }: Row): Asset {
  for (const id of [from, to]) requireAsset(grid, { kind: 'node', id }, where)
  if (circuit) return { kind: 'line', from, to, circuit }
  const parallel = linesBetween(grid, findNode(grid, from), findNode(grid, to))
  if (parallel.length === 1) return assetAt(grid, 'line', parallel[0])
  throw new InputError(
    `“${from}” and “${to}” are joined by ${parallel.length === 0 ? 'no line' : `${parallel.length} lines`}.`,
    parallel.length === 0 ? 'Correct the ends.' : 'Say which under “circuit”.',
    { ...where, code: 'unknown-id' },
  )
}

/** Every asset that a row names, in the form in which the grid itself names it. */
function assetsIn(grid: Grid, row: Row): Asset[] {
  const { cells, where } = row
  const counts = {
    node: 0,
    line: grid.lines.count,
    source: grid.electrical?.generators.bus.length ?? 0,
    load: 0,
    'dc-line': grid.electrical?.dcLines.from.length ?? 0,
  }
  const assets = (Object.keys(counts) as AssetKind[]).flatMap((kind) =>
    cells[kind] ? [assetNamed(grid, kind, cells[kind], counts[kind], where)] : [],
  )
  if (!cells.line && cells.lineId) assets.push({ kind: 'line', id: cells.lineId })
  else if (!cells.line && (cells.from || cells.to)) assets.push(lineBetween(grid, row))
  if (assets.length === 0)
    throw new InputError('The row names nothing to change.', 'Give a node, a line or a generator.', where)
  return assets.map((asset) => assetAt(grid, asset.kind, requireAsset(grid, asset, where)))
}

function newLineIn(grid: Grid, { cells, where }: Row, taken: string[]): NewLine {
  const { lineId, node, from, to, voltageKv, lengthKm, r, x, b, ratingMva } = cells
  if (!from || !to || from === to || node)
    throw new InputError(
      'The row is neither a line nor a node.',
      'Give two different nodes under from and to, or one under node.',
      where,
    )
  for (const id of [from, to]) requireAsset(grid, { kind: 'node', id }, where)
  const negative = (['voltageKv', 'lengthKm', 'ratingMva'] as const).find((key) => (cells[key] ?? 0) < 0)
  if (negative)
    throw new InputError(`${NUMBERS[negative][0]} cannot be negative.`, 'Correct the cell.', {
      ...where,
      field: NUMBERS[negative][0],
    })
  const id = lineId ?? unusedLineId(grid, taken)
  return { type: 'add-line', id, from, to, voltageKv, lengthKm, r, x, b, ratingMva }
}

function changesIn(grid: Grid, verb: Exclude<Verb, 'add'>, row: Row): Change[] {
  const { cells, where } = row
  if (verb === 'scale') {
    const { factor, node, region } = cells
    if (factor === undefined || factor < 0)
      throw new InputError('The row has no factor of 0 or more.', 'Write 1.1 for a tenth more load.', {
        ...where,
        field: 'factor',
      })
    const change: Change = { type: 'scale-load', factor, node, region }
    atRow(where, () => changedGrid(grid, [change]))
    return [change]
  }
  return assetsIn(grid, row).map((asset): Change => {
    if (verb !== 'harden') return { type: 'switch', asset, on: verb === 'on' }
    if (asset.kind === 'node' || asset.kind === 'line') return { type: 'harden', asset }
    throw new InputError(`A ${ASSET_NOUNS[asset.kind]} cannot be hardened.`, 'Harden its node.', where)
  })
}

/** Runs `work`, and gives this location to any input error that it throws. */
function atRow<T>(where: Location, work: () => T): T {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError(error.problem.cause, error.problem.remedy, { ...error.problem, ...where })
  }
}

/** `asPlan` takes a table without a “change” column as new lines (from, to) and nodes to harden (node). */
export async function readChanges(
  path: string,
  grid: Grid,
  { asPlan = false, ...settings }: TableSettings & { asPlan?: boolean } = {},
): Promise<Change[]> {
  const { header, rows } = await readRows(path, settings)
  const has = (names: string[]): boolean => findColumn(header, names) >= 0
  const isPlan = !has(TEXTS.change)
  // Only our own plans have a gain. Any other bare list could as well be outages.
  if (isPlan && !asPlan && !has(['gain']))
    throw new InputError(
      'The table does not say what to do with what it lists.',
      phrase`Add a “change” column with ${Object.keys(VERBS).join(', ')}; or, for a few outages, use ${option('offNodes')} or ${option('offLines')}.`,
      { file: path, field: 'change', code: 'missing-column' },
    )
  const verbs = rows.map((row) => verbOf(row, isPlan))
  const taken = rows.flatMap(({ cells }, i) => (verbs[i] === 'add' && cells.lineId ? [cells.lineId] : []))
  const added = new Map<number, NewLine>()
  rows.forEach((row, i) => {
    if (verbs[i] !== 'add') return
    const line = newLineIn(grid, row, taken)
    added.set(i, line)
    taken.push(line.id)
  })
  // Later rows may name the new lines.
  const extended = atRow({ file: path }, () => withNewLines(grid, [...added.values()]))
  return rows.flatMap((row, i) => {
    const verb = verbs[i]
    return verb === 'add' ? (added.get(i) ?? []) : changesIn(extended, verb, row)
  })
}

function cellsOf(change: Change): Cells {
  if (change.type === 'scale-load') return { ...change, change: 'scale' }
  if (change.type === 'add-line') return { ...change, change: 'add', lineId: change.id }
  const { asset } = change
  let verb: Verb = 'harden'
  if (change.type === 'switch') verb = change.on ? 'on' : 'off'
  if ('circuit' in asset) return { ...asset, change: verb }
  return { change: verb, [asset.kind === 'line' ? 'lineId' : asset.kind]: asset.id }
}

/** The table that `readChanges` reads back. */
export function changeTable(changes: readonly Change[]): Table {
  const rows = changes.map(cellsOf)
  const used = <Key extends keyof Cells>(names: Record<Key, string[]>): Key[] =>
    (Object.keys(names) as Key[]).filter(
      (key) => key === 'change' || rows.some((row) => row[key] !== undefined),
    )
  const named = ([key]: string[]): { key: string; title: string } => ({ key, title: key })
  const columns: Column[] = [
    ...used(TEXTS).map((key): Column => ({
      ...named(TEXTS[key]),
      kind: 'text',
      values: rows.map((row) => row[key] ?? ''),
    })),
    ...used(NUMBERS).map((key): Column => ({
      ...named(NUMBERS[key]),
      kind: 'number',
      values: rows.map((row) => row[key] ?? NaN),
    })),
  ]
  return { id: 'changes', title: 'Changes', columns }
}
