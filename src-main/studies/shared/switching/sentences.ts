// A switching plan in words.
import type { Transfer } from '../../../engine/feeders/back-feed/operations'
import type { FeederNetwork } from '../../../engine/feeders/network'
import type { Grid } from '../../../grid/grid'
import { lineLabel } from '../../../grid/lookup'
import type { Advice } from '../../../results/advice'
import { capitalised, counted, formatNumber, listed } from '../../../results/sentences/phrases'
import { deviceInWords, endInWords } from '../feeders/names'
import { amountInWords } from '../supply/sentences'
import type { Setting } from '../supply/setting'
import { demandFigure } from '../supply/summary'
import type { FlowCheck } from './flow-check'

const MOST_DEVICES_NAMED = 3

/** "open the switch at …, then close the tie A – B". */
function transferInWords(grid: Grid, { opens, tie }: Transfer): string {
  const theTie = `the tie ${lineLabel(grid, tie)}`
  if (opens.length === 0) return `close ${theTie}`
  const named = opens
    .slice(0, MOST_DEVICES_NAMED)
    .map((end) => `the ${deviceInWords(grid, end)} ${endInWords(grid, end)}`)
  return `open ${listed(named, MOST_DEVICES_NAMED, opens.length)}, then close ${theTie}`
}

/** The plan leaves the isolating of the damage to the crew, and must say so. */
export const transferAdvice = (setting: Setting, transfers: Transfer[]): Advice[] =>
  transfers.map((transfer, at) => {
    const order = transferInWords(setting.grid, transfer)
    return {
      action: at === 0 ? `Once what is out has been cut free at its own ends, ${order}` : capitalised(order),
      effect: `brings back ${amountInWords(setting, transfer.load)}`,
      gain: demandFigure(setting, transfer.load),
    }
  })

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

export const ISOLATION_NOTE =
  'What is out is taken to be cut free at its own ends, whether or not there are devices there. The list of operations leaves that out.'
