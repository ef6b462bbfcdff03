import { onceFor } from '../once'
import { formsGrid, type SupplyNetwork } from '../supply/network'
import { fromEnd, isTie, lineOfEnd, otherEnd, toEnd, type Devices } from './devices'

/** A grid as an operator runs it: the supply network with its devices and ratings. */
export interface FeederNetwork extends SupplyNetwork {
  /** Every line has its switching time here. */
  devices: Devices & { switchHours: Float64Array }
  /** By line, in MW, with Infinity for none. Absent where switching need not mind ratings. */
  rating?: Float64Array
}

/** Failures a year and the hours that each takes to repair, by line or by node. A rate of 0 never fails. */
export interface FailureRates {
  perYear: Float64Array
  repairHours: Float64Array
}

export interface FaultRates {
  lines: FailureRates
  nodes?: FailureRates
}

export const isFeeder = (network: SupplyNetwork): network is FeederNetwork => 'devices' in network

/** Whether a node stands, and has a source that forms a grid. */
export const isInfeed = (network: SupplyNetwork, node: number): boolean =>
  formsGrid(network, node) && !network.off[node]

export const hasDevice = ({ kind }: Devices, line: number): boolean =>
  kind[fromEnd(line)] + kind[toEnd(line)] > 0

/** The chance that a line's protection clears a fault, or that a tie can be used. */
export function successOf({ success }: Devices, line: number): number {
  const chance = success?.[line] ?? 1
  return Number.isNaN(chance) ? 1 : chance
}

/** The chance that an open end can be closed. A tie that is open at both ends has its one chance at the first. */
export function chanceOfClosing(devices: Devices, end: number): number {
  const line = lineOfEnd(end)
  const isSecond = end === toEnd(line) && devices.open[otherEnd(end)] === 1
  return isSecond ? 1 : successOf(devices, line)
}

/** The network with every line in service that is closed or could be. */
export const withTiesClosed = onceFor((network: FeederNetwork): SupplyNetwork => {
  const { from, to, off, devices, load, capacity, follows, customers, flows } = network
  const inService = new Uint8Array(from.length)
  for (let line = 0; line < from.length; line++) {
    const stands = network.inService[line] === 1 || isTie(devices, line)
    if (stands && !off[from[line]] && !off[to[line]]) inService[line] = 1
  }
  return { from, to, inService, off, load, capacity, follows, customers, flows }
})

/** The ties that could be closed. */
export const tiesOf = onceFor((network: FeederNetwork): Int32Array => {
  const { inService } = withTiesClosed(network)
  const ties: number[] = []
  for (let line = 0; line < inService.length; line++)
    if (inService[line] > network.inService[line]) ties.push(line)
  return Int32Array.from(ties)
})
