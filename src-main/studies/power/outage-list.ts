import type { Outage } from '../../engine/power/outage'
import { InputError, type Location } from '../../errors'
import { openTable, type TableSettings } from '../../formats/read-table'
import { findColumn } from '../../formats/table/column-names'
import type { Grid } from '../../grid/grid'
import { findNode, lineLabel, nodeId } from '../../grid/lookup'
import { textAt } from '../../grid/text-column'
import { nodeWithName } from '../../results/table'
import { listed } from '../../results/wording'

type Kind = 'branches' | 'generators' | 'buses'

/** The words for each kind, in text and as column names; the first is the one that we write. */
const WORDS: Record<Kind, string[]> = {
  branches: ['branch', 'line'],
  generators: ['generator', 'gen'],
  buses: ['bus', 'node'],
}
const KINDS = Object.keys(WORDS) as Kind[]
const GROUP_NAMES = ['contingency', 'group']

function position(grid: Grid, kind: Kind, text: string, where: Location): number {
  const count = kind === 'branches' ? grid.lines.count : (grid.electrical?.generators.bus.length ?? 0)
  const item = kind === 'buses' ? findNode(grid, text) : Number(text) - 1
  if (item >= 0 && (kind === 'buses' || (Number.isInteger(item) && item < count))) return item
  throw new InputError(
    `“${text}” is no ${kind === 'buses' ? 'node' : WORDS[kind][0]} of this grid.`,
    kind === 'buses' ? 'Use an id from the node table.' : `Give its row in the case, from 1 to ${count}.`,
    where,
  )
}

export const together = (outages: Outage[]): Outage =>
  Object.fromEntries(
    KINDS.map((kind) => [kind, [...new Set(outages.flatMap((outage) => outage[kind] ?? []))]]),
  )

/** Reads "12", "12+40" or "branch 12 + bus 7 + generator 3". A bare number is a branch. */
export function parseOutage(grid: Grid, text: string, option: string): Outage {
  const parts = text.split('+').map((part): Outage => {
    const [, word, rest] = /^\s*([a-z]*)[\s:]*(.*)$/is.exec(part) as string[]
    const kind = KINDS.find((kind) => WORDS[kind].includes(word.toLowerCase()))
    return {
      [kind ?? 'branches']: [
        position(grid, kind ?? 'branches', (kind ? rest : part).trim(), { inOption: option }),
      ],
    }
  })
  return together(parts)
}

function itemsOf(outage: Outage, write: (kind: Kind, item: number) => string): string[] {
  return KINDS.flatMap((kind) => (outage[kind] ?? []).map((item) => `${WORDS[kind][0]} ${write(kind, item)}`))
}

/** What `parseOutage` reads. */
export const outageText = (grid: Grid, outage: Outage): string =>
  itemsOf(outage, (kind, item) => (kind === 'buses' ? nodeId(grid, item) : String(item + 1))).join(' + ')

/** For a sentence, with names. */
export function outagePhrase(grid: Grid, outage: Outage): string {
  const items = itemsOf(outage, (kind, item) => {
    if (kind === 'buses') return nodeWithName(grid, item)
    return kind === 'branches' ? `${item + 1} (${lineLabel(grid, item)})` : String(item + 1)
  })
  return listed(items, 3)
}

/** One outage a row, from `branch`, `node` or `generator` columns. Rows that share a `contingency` name are one. */
export async function readOutages(path: string, grid: Grid, settings: TableSettings): Promise<Outage[]> {
  const sheet = await openTable(path, [...Object.values(WORDS).flat(), ...GROUP_NAMES], settings)
  const wanted = Object.entries({ ...WORDS, group: GROUP_NAMES })
    .map(([key, names]) => [key, { column: findColumn(sheet.header, names), kind: 'text' }] as const)
    .filter(([, { column }]) => column >= 0)
  const { count, row, columns } = await sheet.read(Object.fromEntries(wanted))
  const cell = (key: string, index: number): string =>
    columns[key] ? textAt(columns[key], index).trim() : ''
  const groups = new Map<string | number, Outage[]>()
  for (let index = 0; index < count; index++) {
    const where = { file: sheet.name, row: row[index] || undefined }
    const group = cell('group', index) || index
    for (const kind of KINDS.filter((kind) => cell(kind, index))) {
      const part = { [kind]: [position(grid, kind, cell(kind, index), where)] }
      if (!groups.get(group)?.push(part)) groups.set(group, [part])
    }
  }
  if (groups.size === 0)
    throw new InputError(
      'The table lists no outage.',
      'It needs a “branch”, “node” or “generator” column, and a row under it.',
      { file: sheet.name },
    )
  const outages = [...groups.values()].map(together)
  return [...new Map(outages.map((outage) => [outageText(grid, outage), outage])).values()]
}
