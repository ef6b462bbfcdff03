// The outages that a study is given, or makes for itself.
import { BUS_TYPE } from '../../../engine/power/network/case'
import { conditionsOf, isRunning } from '../../../engine/power/network/conditions'
import type { Outage } from '../../../engine/power/outages/outage'
import { InputError, located, type Location } from '../../../errors'
import { extensionOf, readBytes, type Source } from '../../../formats/bytes/source'
import { openInputs } from '../../../formats/import/open-inputs'
import { isContingencyText, parseContingencies } from '../../../formats/psse/contingencies'
import { openTable, type TableSettings } from '../../../formats/side-tables/read-table'
import { findColumn } from '../../../formats/table/column-names'
import { readText } from '../../../formats/text/encoding'
import { requireAsset } from '../../../grid/changes/assets'
import { switchOff, type Change, type Scenario } from '../../../grid/changes/changes'
import { changesOf, outageOf, touchesHardened, wholeUnit } from '../../../grid/changes/outages'
import { textAt } from '../../../grid/columns/text-column'
import type { Grid } from '../../../grid/grid'
import { electricalModel } from '../../../grid/supply/electrical-model'
import { joined, type Message } from '../../../messages'
import { counted, listed } from '../../../results/sentences/phrases'
import {
  branchBetween,
  ELEMENT_WORDS,
  elementChanges,
  outageText,
  parseOutage,
  type OutageElement,
} from './notation'

/** An outage as the solvers take it. `name` is the user's, and empty if there is none. */
export interface NamedOutage {
  name: string
  outage: Outage
}

export const resolved = (grid: Grid, { name, changes }: Scenario): NamedOutage => ({
  name,
  outage: outageOf(grid, changes),
})

const COLUMNS = {
  ...ELEMENT_WORDS,
  branches: ['branch', 'line'],
  dcLines: ['dc_line'],
  lineId: ['line_id'],
  from: ['from', 'from_bus', 'from_node', 'bus0'],
  to: ['to', 'to_bus', 'to_node', 'bus1'],
  third: ['third_bus', 'tertiary_bus'],
  circuit: ['circuit', 'ckt'],
  outage: ['outage', 'trip'],
  group: ['contingency', 'group'],
}

type Cells = Record<keyof typeof COLUMNS, string>

function changesInRow(grid: Grid, cells: Cells, where: Location): Change[] {
  const elements = (Object.keys(ELEMENT_WORDS) as OutageElement[]).filter((element) => cells[element])
  const changes = elements.flatMap((element) => elementChanges(grid, element, cells[element], where))
  // Our own tables give a branch's row and its ends, which are one thing.
  if (cells.branches || cells.windings) return changes
  if (cells.lineId) {
    requireAsset(grid, { kind: 'line', id: cells.lineId }, where)
    changes.push(switchOff({ kind: 'line', id: cells.lineId }))
  } else if (cells.from || cells.to) {
    const buses = [cells.from, cells.to, ...(Number(cells.third) === 0 ? [] : [cells.third])]
    const branch = branchBetween(grid, buses, cells.circuit || undefined, where)
    changes.push(...changesOf(grid, { branches: wholeUnit(grid, branch) }))
  }
  return changes.length === 0 && cells.outage ? parseOutage(grid, cells.outage, where) : changes
}

/** One outage a row. Rows that share a `contingency` name are one. */
async function readOutageTable(path: string, grid: Grid, settings: TableSettings): Promise<Scenario[]> {
  const sheet = await openTable(path, Object.values(COLUMNS).flat(), settings)
  const wanted = Object.entries(COLUMNS)
    .map(([key, names]) => [key, { column: findColumn(sheet.header, names), kind: 'text' }] as const)
    .filter(([, { column }]) => column >= 0)
  const { count, row, columns } = await sheet.read(Object.fromEntries(wanted))
  const groups = new Map<string | number, Scenario>()
  for (let index = 0; index < count; index++) {
    const cell = (key: string): string => (columns[key] ? textAt(columns[key], index).trim() : '')
    const cells = Object.fromEntries(Object.keys(COLUMNS).map((key) => [key, cell(key)])) as Cells
    const changes = changesInRow(grid, cells, { file: sheet.name, row: row[index] || undefined })
    const key = cells.group || index
    if (changes.length > 0 && !groups.get(key)?.changes.push(...changes))
      groups.set(key, { name: cells.group, changes })
  }
  return [...groups.values()]
}

async function readContingencyFile(
  source: Source,
  grid: Grid,
  { options = {}, warn }: TableSettings,
): Promise<Scenario[]> {
  const text = await readText(source, { options, report: ({ message }) => warn?.(message) })
  const skipped: { name: string; reason: Message }[] = []
  const skip = ({ problem }: InputError, name: string): void =>
    void skipped.push({ name, reason: located(problem, problem.cause) })
  const all = parseContingencies(text, source.name, grid, options.skipBadRows ? skip : undefined)
  const names = listed(
    skipped.map(({ name }) => `“${name}”`),
    10,
  )
  if (skipped.length > 0)
    warn?.(
      joined(
        `Left out ${counted(skipped.length, 'contingency', 'contingencies')}: ${names}. The first: `,
        skipped[0].reason,
      ),
    )
  return all
}

async function contingencySource(path: string): Promise<Source | undefined> {
  for await (const { source } of openInputs([path]))
    if (
      extensionOf(source.name) === 'con' ||
      isContingencyText(readBytes(source, 0, 8192).toString('latin1'))
    )
      return source
  return undefined
}

/** A PSS/E contingency file, or a table. */
export async function readOutages(path: string, grid: Grid, settings: TableSettings): Promise<Scenario[]> {
  const source = await contingencySource(path)
  const all = await (source
    ? readContingencyFile(source, grid, settings)
    : readOutageTable(path, grid, settings))
  if (all.length === 0)
    throw new InputError(
      `The ${source ? 'file' : 'table'} lists no outage.`,
      source
        ? 'Put each between CONTINGENCY and END.'
        : 'It needs a “branch”, “node” or “generator” column, or “from” and “to”, and a row under it.',
      { file: path },
    )
  const keyOf = ({ name, changes }: Scenario): string =>
    `${name}\n${outageText(grid, outageOf(grid, changes))}`
  return [...new Map(all.map((scenario) => [keyOf(scenario), scenario])).values()]
}

/** The loss of each element of a kind that is in service and not hardened. */
export function singleOutages(grid: Grid, kind: Exclude<keyof Outage, 'loads'>): NamedOutage[] {
  const { network } = electricalModel(grid)
  const { closed, transfers } = conditionsOf(network)
  const { type, starPoint } = network.buses
  const inService: ArrayLike<number | boolean> = {
    branches: closed,
    generators: network.generators.inService.map((_, unit) => Number(isRunning(network, unit))),
    buses: type.map((own, bus) => Number(own !== BUS_TYPE.isolated && !starPoint?.[bus])),
    dcLines: transfers.running,
  }[kind]
  const outages: NamedOutage[] = []
  for (let item = 0; item < inService.length; item++) {
    const items = kind === 'branches' ? wholeUnit(grid, item) : [item]
    const outage = { [kind]: items }
    if (items.find((each) => inService[each]) === item && !touchesHardened(grid, outage))
      outages.push({ name: '', outage })
  }
  return outages
}
