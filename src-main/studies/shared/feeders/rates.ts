// Each asset's failure rate and repair time: from a table, else its own columns, else what the user fills in for all.
import { LINE_ROLE } from '../../../engine/feeders/feeder-heads'
import type { FailureRates, FaultRates } from '../../../engine/feeders/network'
import { InputError } from '../../../errors'
import { lengthsOf } from '../../../formats/electrical/line-lengths'
import { checkFailure, readFailures, type ListedFailure } from '../../../formats/side-tables/failure-table'
import { attributeNamed } from '../../../grid/columns/attributes'
import { textAt } from '../../../grid/columns/text-column'
import { FEEDER_COLUMNS } from '../../../grid/feeders/device-columns'
import { locationOf, type Grid, type Lines, type Nodes } from '../../../grid/grid'
import { lineLabel } from '../../../grid/lookup'
import { option, phrase } from '../../../messages'
import type { Basis } from '../../../results/amounts'
import { counted } from '../../../results/sentences/phrases'
import { tableSettings, type StudyContext } from '../../study'
import { nodeInWords } from '../node-names'
import type { FeederChoices } from './parameters'

export interface GridRates extends FaultRates {
  /** How many lines took their rate from `failuresPerKm`, and how many assets their time from `repairHours`. */
  filledRates: number
  filledRepairs: number
  /** The lines without a rate, which never fail, and those of them that `failuresPerKm` missed for want of a length. */
  linesWithoutRate: number
  linesWithoutLength: number
  /** The nodes that have a rate. */
  failingNodes: number
}

/** A copy of a column of numbers, with NaN for what is not given. */
function ownNumbers(items: Nodes | Lines, name: string): Float64Array {
  const values = attributeNamed(items, name)
  if (values && !('offsets' in values)) return values.slice()
  for (let item = 0; values && item < items.count; item++) {
    const text = textAt(values, item)
    if (text && Number.isNaN(Number(text)))
      throw new InputError(`“${text}” under ${name} is not a number.`, 'Correct the cell, or empty it.', {
        ...locationOf(items, item),
        field: name,
      })
  }
  const numbers = new Float64Array(items.count).fill(NaN)
  return values ? numbers.map((_, item) => Number(textAt(values, item) || NaN)) : numbers
}

/** What the tables say of the lines or the nodes, with NaN for what they leave open. */
export function statedRates(grid: Grid, kind: 'line' | 'node', listed: ListedFailure[]): FailureRates {
  const items = grid[`${kind}s`]
  const perYear = ownNumbers(items, FEEDER_COLUMNS.failuresPerYear)
  const repairHours = ownNumbers(items, FEEDER_COLUMNS.repairHours)
  for (const row of listed) {
    if (row.kind !== kind) continue
    perYear[row.item] = row.perYear ?? perYear[row.item]
    repairHours[row.item] = row.repairHours ?? repairHours[row.item]
  }
  let item = 0
  const where = (): ReturnType<typeof locationOf> => locationOf(items, item)
  for (; item < items.count; item++) checkFailure(perYear[item], repairHours[item], where)
  return { perYear, repairHours }
}

export const listedFailures = async (
  context: StudyContext,
  grid: Grid,
  { failures }: FeederChoices,
): Promise<ListedFailure[]> => (failures ? readFailures(failures, grid, tableSettings(context)) : [])

/** Gives each line without a rate that of its length. A transformer or a switch has no length. */
function fillByLength(
  grid: Grid,
  perYear: Float64Array,
  perKm: number | undefined,
  roles?: Uint8Array,
): Pick<GridRates, 'filledRates' | 'linesWithoutRate' | 'linesWithoutLength'> {
  const counts = { filledRates: 0, linesWithoutRate: 0, linesWithoutLength: 0 }
  const kmOf = lengthsOf(grid)
  for (let line = 0; line < perYear.length; line++) {
    if (!Number.isNaN(perYear[line])) continue
    const hasLength = perKm !== undefined && (roles?.[line] ?? LINE_ROLE.line) === LINE_ROLE.line
    if (hasLength) perYear[line] = perKm * kmOf(line)
    if (perYear[line] >= 0) counts.filledRates++
    else counts.linesWithoutRate++
    if (hasLength && Number.isNaN(perYear[line])) counts.linesWithoutLength++
  }
  return counts
}

/** Gives the usual time to whatever fails and has none, and returns how many that is. */
function fillRepairs(
  grid: Grid,
  kind: 'line' | 'node',
  rates: FailureRates,
  usual: number | undefined,
): number {
  const { perYear, repairHours } = rates
  const items = grid[`${kind}s`]
  const lacking: number[] = []
  for (let item = 0; item < perYear.length; item++) {
    if (items.hardened?.[item]) perYear[item] = 0
    if (perYear[item] > 0 && Number.isNaN(repairHours[item])) lacking.push(item)
  }
  if (usual === undefined && lacking.length > 0) {
    const [first] = lacking
    const asset = kind === 'line' ? `the line ${lineLabel(grid, first)}` : nodeInWords(grid, first)
    const others =
      lacking.length > 1 ? `, nor for ${counted(lacking.length - 1, `other ${kind}`)} that can fail` : ''
    throw new InputError(
      `There is no repair time for ${asset}${others}.`,
      phrase`Give it in hours under “repair_h”, or one for all with ${option('repairHours')}.`,
      { ...locationOf(items, first), field: 'repair_h' },
    )
  }
  for (const item of lacking) repairHours[item] = usual ?? NaN
  return lacking.length
}

function noRates(isPerKmGiven: boolean): InputError {
  if (isPerKmGiven)
    return new InputError(
      phrase`No line has a length, so ${option('failuresPerKm')} gives none a rate.`,
      phrase`Add a length_km column or places, or give the rates in a table with ${option('failures')}.`,
    )
  return new InputError(
    'Nothing in this grid has a failure rate.',
    phrase`Give one for all lines with ${option('failuresPerKm')} and ${option('repairHours')}, a table of them with ${option('failures')}, or the columns failures_per_year and repair_h.`,
  )
}

export async function ratesOf(
  context: StudyContext,
  grid: Grid,
  choices: FeederChoices,
  roles?: Uint8Array,
): Promise<GridRates> {
  const listed = await listedFailures(context, grid, choices)
  const generators = listed.filter(({ kind }) => kind === 'generator').length
  if (generators > 0)
    context.warn(
      `${listed[0].where.file}: Faults are on lines and nodes, so the rates of ${counted(generators, 'generator')} are not used.`,
    )
  const lines = statedRates(grid, 'line', listed)
  const hasNodeRates =
    attributeNamed(grid.nodes, FEEDER_COLUMNS.failuresPerYear) ?? listed.find(({ kind }) => kind === 'node')
  const nodes = hasNodeRates && statedRates(grid, 'node', listed)
  const counts = fillByLength(grid, lines.perYear, choices.failuresPerKm, roles)
  const hasAnyRate = counts.linesWithoutRate < grid.lines.count || nodes?.perYear.some((rate) => rate >= 0)
  if (!hasAnyRate) throw noRates(choices.failuresPerKm !== undefined)
  const filledRepairs =
    fillRepairs(grid, 'line', lines, choices.repairHours) +
    (nodes ? fillRepairs(grid, 'node', nodes, choices.repairHours) : 0)
  const failingNodes = nodes?.perYear.filter((rate) => rate > 0).length ?? 0
  return { lines, nodes, ...counts, filledRepairs, failingNodes }
}

export const isAssumed = ({ filledRates, filledRepairs }: GridRates): boolean =>
  filledRates + filledRepairs > 0

export const basisOfRates = (rates: GridRates): Basis => (isAssumed(rates) ? 'assumed' : 'modelled')
