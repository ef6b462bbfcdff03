// What a result about feeders must say of its rates, its rules and its grid.
import { total } from '../../../engine/arrays'
import { feedTreesOf } from '../../../engine/feeders/back-feed/limits'
import { ASSUMED_SWITCH_HOURS, clearsFaults } from '../../../engine/feeders/devices'
import { tiesToNowhere, tiesWithinSections } from '../../../engine/feeders/idle-ties'
import { hasDevice, tiesOf } from '../../../engine/feeders/network'
import { sectionsOf } from '../../../engine/feeders/sections'
import type { Grid } from '../../../grid/grid'
import { lineLabel } from '../../../grid/lookup'
import { option, phrase } from '../../../messages'
import { counted, formatNumber, hoursInWords, listed, percent } from '../../../results/sentences/phrases'
import type { StudyContext } from '../../study'
import { waitInWords } from './names'
import type { FeederChoices } from './parameters'
import type { GridRates } from './rates'
import type { FeederSetting } from './setting'
import type { Year } from './year'

/** A neglected chance below this changes no printed figure. */
const LEAST_CHANCE_NAMED = 1e-5

/** How many lines have a device and no switching time of their own. */
export function linesWithoutSwitchTime({ devices, lines }: Grid): number {
  let count = 0
  for (let line = 0; devices && line < lines.count; line++)
    if (hasDevice(devices, line) && !((devices.switchHours?.[line] ?? NaN) >= 0)) count++
  return count
}

/** All that was filled in, as one sentence, or none. */
export function assumptionsNote(grid: Grid, choices: Partial<FeederChoices>, rates?: GridRates): string[] {
  const { failuresPerKm = 0, repairHours = 0, switchHours = ASSUMED_SWITCH_HOURS } = choices
  const untimed = linesWithoutSwitchTime(grid)
  const assumed: string[] = []
  if (rates?.filledRates)
    assumed.push(
      `${formatNumber(failuresPerKm)} failures per km a year on ${counted(rates.filledRates, 'line')}`,
    )
  if (rates?.filledRepairs)
    assumed.push(`${hoursInWords(repairHours)} to repair ${counted(rates.filledRepairs, 'asset')}`)
  if (untimed > 0) assumed.push(`${waitInWords(switchHours)} to switch ${counted(untimed, 'line')}`)
  return assumed.length > 0 ? [`Assumed, where the grid gives no figure: ${listed(assumed)}.`] : []
}

export function ratingsNote({ network }: FeederSetting, { ignoreRatings }: FeederChoices): string[] {
  if (tiesOf(network).length === 0)
    return ['There is no tie, so what lies behind a fault waits for its repair.']
  if (network.rating)
    return [
      'Ties take only as much load as the ratings allow, without help from local generation. Voltages are not checked.',
    ]
  const why = ignoreRatings ? 'Ratings are ignored' : 'The grid has no ratings in MW'
  return [`${why}, so a tie takes any load. Voltages are not checked.`]
}

function meshNote({ network }: FeederSetting, { neglectedChance }: Year): string[] {
  const { liveCount, chords, ofNode } = sectionsOf(network)
  const isClosed = (end: number): boolean => !network.devices.open[end]
  let isMeshed = chords.end.subarray(0, chords.offsets[liveCount]).some(isClosed)
  // A loop within one section matters only to the ratings.
  if (network.rating && !isMeshed) {
    const { lineUp, isRadial } = feedTreesOf(network)
    isMeshed = lineUp.some((line, node) => line >= 0 && !isRadial[node] && ofNode[node] < liveCount)
  }
  if (!isMeshed) return []
  const neglected =
    neglectedChance >= LEAST_CHANCE_NAMED
      ? ` The rarest combinations of stuck devices are left out; they make up at most ${percent(neglectedChance)} of any fault.`
      : ''
  return [
    `The grid has closed loops. A node in one keeps its supply while any way to a source is left, and the ratings of lines in a loop are not checked; a contingency analysis does that.${neglected}`,
  ]
}

function countingNote({ network, unit }: FeederSetting, { loadFactor }: FeederChoices): string[] {
  const notes: string[] = []
  if (!network.customers && unit === 'MW')
    notes.push('The grid gives no customers, so each node with load counts as one.')
  if (unit !== 'MW') return notes
  const mean = loadFactor ? `${percent(loadFactor)} of the grid’s load` : 'the grid’s load'
  return [...notes, `The energy takes ${mean} as the year’s mean.`]
}

/** The rules and assumptions behind a year's indices. */
export function yearNotes(
  setting: FeederSetting,
  choices: FeederChoices,
  rates: GridRates,
  year: Year,
): string[] {
  const { linesWithoutRate, failingNodes } = rates
  const neverFail = [
    ...(linesWithoutRate > 0 ? [counted(linesWithoutRate, 'line')] : []),
    ...(failingNodes < setting.grid.nodes.count
      ? [counted(setting.grid.nodes.count - failingNodes, 'node')]
      : []),
  ]
  return [
    ...assumptionsNote(setting.grid, choices, rates),
    ...(neverFail.length > 0 ? [`Without a rate, and so taken never to fail: ${listed(neverFail)}.`] : []),
    ...ratingsNote(setting, choices),
    ...(year.isExact
      ? []
      : ['Where the ratings leave very many choices, the switching is good but not surely the best.']),
    ...meshNote(setting, year),
    ...countingNote(setting, choices),
    'Passing faults, faults that overlap, planned work and storms are left out.',
    ...setting.notes,
  ]
}

/** Warns of what makes the indices of this grid doubtful. */
export function warnOfGaps(
  { warn }: StudyContext,
  setting: FeederSetting,
  rates: GridRates,
  year: Year,
): void {
  const { grid, network, customers } = setting
  if (!network.devices.kind.some(clearsFaults))
    warn(
      'The grid has no breaker, recloser or fuse, so every fault takes out its source and all that this feeds. Name the devices in the columns device_from and device_to.',
    )
  else if (year.unprotectedPerYear > 0)
    warn(
      `${formatNumber(year.unprotectedPerYear)} faults a year have no breaker or fuse between them and a source. Each takes out that source and all that it feeds.`,
    )
  const named = (ties: number[]): string =>
    listed(
      ties.slice(0, 3).map((tie) => `${lineLabel(grid, tie)} (line ${tie + 1})`),
      3,
      ties.length,
    )
  const [toNowhere, withinSections] = [tiesToNowhere(network), tiesWithinSections(network)]
  if (toNowhere.length > 0)
    warn(
      `${counted(toNowhere.length, 'tie leads', 'ties lead')} to no other supply, and can feed nothing back: ${named(toNowhere)}. Check the ends, or mark the far one as a source.`,
    )
  if (withinSections.length > 0)
    warn(
      `${counted(withinSections.length, 'tie closes a ring', 'ties close rings')} with no other device, so no fault there can be cut out and fed round: ${named(withinSections)}. Add the switches along the ring.`,
    )
  const { ofNode, liveCount } = sectionsOf(network)
  const unsupplied =
    liveCount < sectionsOf(network).count
      ? total(customers.filter((_, node) => ofNode[node] >= liveCount))
      : 0
  if (unsupplied > 0)
    warn(
      phrase`${counted(Math.round(unsupplied), network.customers ? 'customer has' : 'node has', network.customers ? 'customers have' : 'nodes have')} no supply even without a fault. No fault interrupts them, which flatters the indices; check the open lines, or name their source with ${option('sources')}.`,
    )
  if (rates.linesWithoutLength > 0)
    warn(
      phrase`${counted(rates.linesWithoutLength, 'line has', 'lines have')} no length, so ${option('failuresPerKm')} gives no rate there. Add a length_km column.`,
    )
}
