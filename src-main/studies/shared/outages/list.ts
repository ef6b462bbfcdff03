// The outages that a study is given, or makes for itself.
import { BUS_TYPE } from '../../../engine/power/network/case'
import { conditionsOf, isRunning } from '../../../engine/power/network/conditions'
import type { Outage } from '../../../engine/power/outages/outage'
import { InputError, withLocation, type Location } from '../../../errors'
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
import { joinMessages, type Message } from '../../../messages'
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

export const namedOutageOf = (grid: Grid, { name, changes }: Scenario): NamedOutage => ({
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
  // Our own tables give both a branch's row and its ends, and the row is enough.
  if (cells.branches || cells.windings) return changes
  if (cells.lineId) {
    requireAsset(grid, { kind: 'line', id: cells.lineId }, where)
    changes.push(switchOff({ kind: 'line', id: cells.lineId }))
  } else if (cells.from || cells.to) {
    // A two-winding transformer's third bus is empty, or 0 as PSS/E writes it.
    const hasThirdBus = Number(cells.third) !== 0
    const buses = hasThirdBus ? [cells.from, cells.to, cells.third] : [cells.from, cells.to]
    const branch = branchBetween(grid, buses, cells.circuit || undefined, where)
    changes.push(...changesOf(grid, { branches: wholeUnit(grid, branch) }))
  }
  return changes.length === 0 && cells.outage ? parseOutage(grid, cells.outage, where) : changes
}

/** Each row is an outage, but rows that share a `contingency` name make one outage together. */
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
    if (changes.length === 0) continue
    const key = cells.group || index
    const group = groups.get(key)
    if (group) group.changes.push(...changes)
    else groups.set(key, { name: cells.group, changes })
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
  function skip({ problem }: InputError, name: string): void {
    skipped.push({ name, reason: withLocation(problem, problem.cause) })
  }
  const all = parseContingencies(text, source.name, grid, options.skipBadRows ? skip : undefined)
  if (skipped.length === 0) return all
  const names = skipped.map(({ name }) => `“${name}”`)
  warn?.(
    joinMessages(
      `Left out ${counted(skipped.length, 'contingency', 'contingencies')}: ${listed(names, 10)}. The first: `,
      skipped[0].reason,
    ),
  )
  return all
}

/** The PSS/E contingency file at this path, known by its extension or its first lines. */
async function contingencySource(path: string): Promise<Source | undefined> {
  for await (const { source } of openInputs([path]))
    if (
      extensionOf(source.name) === 'con' ||
      isContingencyText(readBytes(source, 0, 8192).toString('latin1'))
    )
      return source
  return undefined
}

/** The outages of a PSS/E contingency file or a table, without repeats. */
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
    // A three-winding transformer is listed once, at its first winding that is in service.
    const isFirstInService = items.find((each) => inService[each]) === item
    if (isFirstInService && !touchesHardened(grid, outage)) outages.push({ name: '', outage })
  }
  return outages
}
