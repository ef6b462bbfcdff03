// The log's rows by cause, feeder or what failed.
import { groupBy } from '../../../engine/group-by'
import { onceFor } from '../../../engine/once'
import { rankGroups } from '../../../engine/record/backtest'
import { hasCustomerMinutes, type Categories, type LogColumns } from '../../../engine/record/log'
import { tallyBy, type Grouping, type OutageTally, type Tallies } from '../../../engine/record/tally'
import { NOT_GIVEN } from '../../shared/record/causes'

export interface NamedGroups extends Grouping {
  names: string[]
}

export interface LoggedFeeders extends NamedGroups {
  /** The two parts of each name, as the log writes them. */
  substation: string[]
  feeder: string[]
}

export interface Breakdown<Groups extends NamedGroups = NamedGroups> {
  groups: Groups
  tallies: Tallies
  /** The same without the major event days. */
  normal: Tallies
  /** The groups that had an interruption, the worst first. */
  ranking: Int32Array
  /** Each group's share of all that was lost. */
  share: Float64Array
}

/** What groups are judged by. Without customers it is the count, since hours would only find the longest rebuilding. */
export const lossIn = <Amount>(
  log: LogColumns,
  tally: Record<'customerMinutes' | 'interruptions', Amount>,
): Amount => (hasCustomerMinutes(log) ? tally.customerMinutes : tally.interruptions)

export const namedGroupsOf = ({ codes, labels }: Categories): NamedGroups => ({
  codes,
  count: labels.length,
  names: labels,
})

/** The groups, and one more for the rows that are in none. */
export function withRest({ codes, count, names }: NamedGroups, name = NOT_GIVEN): NamedGroups {
  return {
    codes: codes.includes(-1) ? codes.map((code) => (code < 0 ? count : code)) : codes,
    count: count + 1,
    names: [...names, name],
  }
}

/** A shorter name, such as F12, means little without its substation. */
const SHORTEST_OWN_NAME = 6

function feederNames({ substation, feeder }: LoggedFeeders): string[] {
  const alike = groupBy(feeder, (name) => name)
  return feeder.map((name, code) => {
    const standsAlone = name.length >= SHORTEST_OWN_NAME && alike.get(name)?.length === 1
    return standsAlone || name.startsWith(`${substation[code]} `)
      ? name
      : `${substation[code]} ${name}`.trim()
  })
}

/** A feeder is known by its substation too, since names repeat. A log that names only substations has one feeder for each. */
export const loggedFeedersOf: (log: LogColumns) => LoggedFeeders | undefined = onceFor(
  ({ count, substation, feeder }: LogColumns) => {
    if (!substation && !feeder) return undefined
    const feeders: LoggedFeeders = {
      codes: new Int32Array(count),
      count: 0,
      names: [],
      substation: [],
      feeder: [],
    }
    const codeOfPair = new Map([[0, -1]])
    const stride = (feeder?.labels.length ?? 0) + 1
    for (let row = 0; row < count; row++) {
      const substationCode = substation?.codes[row] ?? -1
      const feederCode = feeder?.codes[row] ?? -1
      const pair = (substationCode + 1) * stride + feederCode + 1
      if (!codeOfPair.has(pair)) {
        codeOfPair.set(pair, feeders.count++)
        const parts = [substation?.labels[substationCode] ?? '', feeder?.labels[feederCode] ?? '']
        feeders.substation.push(parts[0])
        feeders.feeder.push(parts[1])
      }
      feeders.codes[row] = codeOfPair.get(pair) as number
    }
    return { ...feeders, names: feederNames(feeders) }
  },
)

/** `normalRows` are those of `rows` that start on no major event day. */
export function breakdownBy<Groups extends NamedGroups>(
  { log, rows, normalRows }: { log: LogColumns; rows: Int32Array; normalRows: Int32Array },
  groups: Groups,
  allLost: number,
): Breakdown<Groups> {
  const tallies = tallyBy(log, rows, groups)
  const lost = lossIn(log, tallies)
  return {
    groups,
    tallies,
    normal: tallyBy(log, normalRows, groups),
    ranking: rankGroups(tallies, lost, groups.names),
    share: lost.map((amount) => amount / allLost || 0),
  }
}

/** The share of the loss that lies outside a part of it. */
export const shareOutside = (log: LogColumns, part: OutageTally, whole: OutageTally): number =>
  Math.max(0, 1 - lossIn(log, part) / lossIn(log, whole)) || 0
