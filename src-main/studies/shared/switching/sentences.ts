// A switching plan in words.
import type { Transfer } from '../../../engine/feeders/back-feed/operations'
import type { FeederNetwork } from '../../../engine/feeders/network'
import type { Grid } from '../../../grid/grid'
import { lineLabel } from '../../../grid/lookup'
import { counted, formatNumber, listed } from '../../../results/sentences/phrases'
import { deviceInWords, endInWords } from '../feeders/names'
import type { FlowCheck } from './flow-check'

const MOST_DEVICES_NAMED = 3

/** "Open the switch at …, then close the tie A – B". */
export function transferInWords(grid: Grid, { opens, tie }: Transfer): string {
  const theTie = `the tie ${lineLabel(grid, tie)}`
  if (opens.length === 0) return `Close ${theTie}`
  const named = opens
    .slice(0, MOST_DEVICES_NAMED)
    .map((end) => `the ${deviceInWords(grid, end)} ${endInWords(grid, end)}`)
  return `Open ${listed(named, MOST_DEVICES_NAMED, opens.length)}, then close ${theTie}`
}

function checkInWords({
  converged,
  overloaded,
  greatestLoadingPct,
  lowestVoltage,
  voltageViolations,
}: FlowCheck): string {
  if (!converged) return 'The power flow has no solution, so the switching could not be checked.'
  const loading =
    overloaded.length > 0
      ? `still shows ${counted(overloaded.length, 'new overload')}, of up to ${formatNumber(greatestLoadingPct, 0)}%`
      : `shows no new overload: what takes on load reaches ${formatNumber(Math.floor(greatestLoadingPct), 0)}% of its rating`
  const outside =
    voltageViolations > 0
      ? `, and ${counted(voltageViolations, 'more bus is', 'more buses are')} outside their limits`
      : ''
  return `The power flow of the switched grid ${loading}. Its lowest voltage is ${formatNumber(lowestVoltage, 3)} pu${outside}.`
}

/** How far the switching can be trusted. */
export function switchingLimitsNote({ rating }: FeederNetwork, check?: FlowCheck): string {
  if (check) return checkInWords(check)
  return rating
    ? 'The switching keeps the feeders radial and within their ratings in MW. Voltages are not checked.'
    : 'The lines have no ratings in MW, so a tie takes as much as its source can give. Voltages are not checked.'
}
