// What can be added to a feeder, and the network with it.
import { DEVICE, fromEnd } from '../../feeders/devices'
import type { FeederNetwork } from '../../feeders/network'

export const FEEDER_MEASURES = ['recloser', 'switch', 'tie'] as const

export type FeederMeasureKind = (typeof FEEDER_MEASURES)[number]

export interface NewDevice {
  kind: 'recloser' | 'switch'
  end: number
}

/** It has an open switch at each end, so no fault on it interrupts anybody. */
export interface NewTie {
  kind: 'tie'
  from: number
  to: number
  km: number
  /** Infinity for none. */
  rating: number
  switchHours: number
}

export type FeederMeasure = NewDevice | NewTie

/** The same for two measures that cannot both be taken. */
export const placeKey = (measure: FeederMeasure): string =>
  measure.kind === 'tie'
    ? `${Math.min(measure.from, measure.to)}-${Math.max(measure.from, measure.to)}`
    : String(measure.end)

/** A plain copy with room for more. Shared memory would be slow to get for each of thousands of trials. */
function extended<T extends Int32Array | Uint8Array | Float64Array>(values: T, more: number[]): T {
  const longer = new (values.constructor as new (length: number) => T)(values.length + more.length)
  longer.set(values)
  longer.set(more, values.length)
  return longer
}

/** New ties come after the network's own lines. */
export function withMeasures(network: FeederNetwork, measures: FeederMeasure[]): FeederNetwork {
  if (measures.length === 0) return network
  const { devices } = network
  const ties = measures.filter((measure) => measure.kind === 'tie')
  const withTies = <T extends Int32Array | Uint8Array | Float64Array>(
    values: T,
    valueOf: (tie: NewTie) => number,
  ): T => (ties.length > 0 ? extended(values, ties.map(valueOf)) : values)
  const bothEnds = ties.flatMap(() => [1, 1])
  const kind = extended(devices.kind, bothEnds).fill(DEVICE.switch, fromEnd(network.from.length))
  for (const measure of measures) if (measure.kind !== 'tie') kind[measure.end] = DEVICE[measure.kind]
  return {
    ...network,
    from: withTies(network.from, ({ from }) => from),
    to: withTies(network.to, ({ to }) => to),
    inService: withTies(network.inService, () => 0),
    rating: network.rating && withTies(network.rating, ({ rating }) => rating),
    devices: {
      kind,
      open: ties.length > 0 ? extended(devices.open, bothEnds) : devices.open,
      switchHours: withTies(devices.switchHours, ({ switchHours }) => switchHours),
      success: devices.success,
    },
  }
}
