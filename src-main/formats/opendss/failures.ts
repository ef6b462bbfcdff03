// Fault rates and repair times. OpenDSS gives every element some; only those that the script states are read.
import { FEEDER_COLUMNS } from '../../grid/feeders/device-columns'
import type { ImportFinding } from '../../grid/grid'
import type { Columns } from '../electrical/case-details'
import { flaggedAmong, warning } from '../import/findings'
import type { DssElement } from './element'
import type { Feeder, FeederBranch } from './feeder'
import { constructionOf } from './phases'

/** OpenDSS's percentage of the faults that last, where the script gives none. */
function defaultPercent(element: DssElement): number {
  if (element.hasWindings) return 0
  return element.type === 'line' ? 20 : 100
}

function amount(element: DssElement, property: string, most = Infinity): number | undefined {
  const value = element.number(property)
  if (value !== undefined && value < 0) throw element.refuse(property, 'is negative')
  if (value !== undefined && value > most) throw element.refuse(property, `is more than ${most}`)
  return value
}

function lastingFaults(element: DssElement): number | undefined {
  const percent = amount(element, 'pctperm', 100)
  const rate = amount(element, 'faultrate')
  if (rate === undefined) return percent === 0 ? 0 : undefined
  // A line's rate is for one of the units that its own length is in.
  const length = element.type === 'line' ? (amount(element, 'length') ?? 1) : 1
  return (rate * length * (percent ?? defaultPercent(element))) / 100
}

export function failureColumns({ element, terminals }: FeederBranch): Columns {
  const rate = lastingFaults(element)
  // A transformer of three windings is two branches, and fails as the first.
  const isFurtherBranch = terminals[0] > 2
  return {
    [FEEDER_COLUMNS.failuresPerYear]: rate && isFurtherBranch ? 0 : rate,
    [FEEDER_COLUMNS.repairHours]: amount(element, 'repair'),
  }
}

export function failureFindings({ branches, circuit }: Feeder, file: string): ImportFinding[] {
  const finding = (
    check: string,
    applies: (element: DssElement) => boolean,
    text: string,
  ): ImportFinding[] => {
    const found = flaggedAmong(branches.length, (line) => applies(branches[line].element))
    const message = `${text}: ${found.named((line) => branches[line].id)}.`
    return found.count > 0 ? [warning(check, { file }, message, { lines: found.items })] : []
  }
  const hasRate = (element?: DssElement): boolean => element?.values.has('faultrate') ?? false
  return [
    ...finding(
      'assumed-pctperm',
      (element) => hasRate(element) && !element.values.has('pctperm'),
      'It is assumed, as in OpenDSS, that 20% of a line’s faults last, none of a transformer’s and all of any other’s, since these have a faultrate and no pctperm',
    ),
    ...finding(
      'linecode-faultrate',
      (element) => !hasRate(element) && hasRate(constructionOf(element, circuit)?.definition),
      'OpenDSS does not pass a line code’s faultrate on to its lines, so these have no rate until they are given their own',
    ),
  ]
}
