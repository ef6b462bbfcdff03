import { ASSUMED_SWITCH_HOURS } from '../../engine/feeders/devices'
import { tiesOf } from '../../engine/feeders/network'
import type { Findings } from '../../results/findings'
import type { Answer } from '../../results/result'
import { formatNumber, hoursInWords, listed } from '../../results/sentences/phrases'
import type { FeederChoices } from '../shared/feeders/parameters'
import { basisOfRates, isAssumed, type GridRates } from '../shared/feeders/rates'
import { linesWithoutSwitchTime } from '../shared/feeders/sentences'
import { indexFigures, indicesJson } from '../shared/feeders/summary'
import type { ReliabilityAnalysis } from './analysis'
import { worstFirst } from './groups'
import { reliabilityContext } from './sentences'

const MOST_IN_SUMMARY = 10
/** Minutes that follow from assumed rates come after the worst single loss, which needs no rates. */
const RANK_IF_ASSUMED = 9

export function reliabilitySummary(analysis: ReliabilityAnalysis): Answer['summary'] {
  const { setting, choices, rates, year, customers, maifi, heads, feeders, regions, worstLines, map } =
    analysis
  const { grid, network } = setting
  return {
    ...indicesJson(year),
    maifi,
    customers,
    customersGiven: network.customers !== undefined,
    ties: tiesOf(network).length,
    ratingsChecked: network.rating !== undefined,
    linesWithoutRate: rates.linesWithoutRate,
    assumed: {
      failuresPerKm: rates.filledRates > 0 ? (choices.failuresPerKm ?? null) : null,
      repairHours: rates.filledRepairs > 0 ? (choices.repairHours ?? null) : null,
      switchHours: linesWithoutSwitchTime(grid) > 0 ? (choices.switchHours ?? ASSUMED_SWITCH_HOURS) : null,
    },
    feeders: worstFirst(feeders)
      .slice(0, MOST_IN_SUMMARY)
      .map((own) => ({ line: heads[own.group] + 1, customers: own.customers, ...indicesJson(own) })),
    regions:
      regions &&
      worstFirst(regions)
        .slice(0, MOST_IN_SUMMARY)
        .map((own) => ({
          region: setting.regions?.names[own.group] ?? '',
          customers: own.customers,
          ...indicesJson(own),
        })),
    worstLines: worstLines.map((line) => ({
      line: line + 1,
      saidiHours: year.lineBlame.customerHours[line] / customers,
    })),
    hotspots: map?.hotspots.map(({ name, lon, lat, customers, customerHours }) => ({
      name,
      lon,
      lat,
      customers,
      customerMinutes: 60 * customerHours,
    })),
  }
}

function assumedRatesInWords(
  { failuresPerKm = 0, repairHours = 0 }: FeederChoices,
  rates: GridRates,
): string {
  const parts = [
    rates.filledRates > 0 && `${formatNumber(failuresPerKm)} faults per km a year`,
    rates.filledRepairs > 0 && `${hoursInWords(repairHours)} for a repair`,
  ]
  return `an assumed ${listed(parts.filter((part) => part !== false))}`
}

export function reliabilityFindings(analysis: ReliabilityAnalysis): Findings {
  const { year, rates, regions, choices } = analysis
  return {
    figures: indexFigures(year, basisOfRates(rates)),
    context: reliabilityContext(analysis),
    rank: isAssumed(rates) ? RANK_IF_ASSUMED : undefined,
    nothingFound: year.saifi === 0,
    confidence: isAssumed(rates)
      ? `The minutes lost rest on ${assumedRatesInWords(choices, rates)}, and scale with that. Storms and planned work are left out.`
      : undefined,
    evidence: {
      layer: 'minutes',
      chart: 'feeders',
      table: regions && regions.length > 1 ? 'regions' : 'feeders',
    },
  }
}
