// The grid's own devices and sources, as the map groups them.
import { DEVICE_KINDS, type Devices } from '../../../engine/feeders/devices'
import { onceFor } from '../../../engine/once'
import type { Grid } from '../../../grid/grid'
import { SYMBOL_NAMES, type EquipmentSymbol } from './symbols'

export interface Equipment extends Pick<Devices, 'kind' | 'open'> {
  /** The nodes whose sources form a grid. */
  sources: Int32Array
}

/** What has one symbol, and one entry in the legend. */
export interface EquipmentGroup {
  label: string
  symbol: EquipmentSymbol
  isOpen: boolean
  /** Closed switches and fuses are many and tell least, so they are drawn fainter. */
  isMinor?: boolean
  /** Nodes for the sources, and line ends for the devices. */
  items: number[]
}

export const EQUIPMENT_TITLE = 'Equipment'

/** The most telling first, since a crowded map leaves out the last. */
const DEVICES_IN_ORDER = ['breaker', 'recloser', 'switch', 'fuse'] as const

/** A grid without devices has its sources marked only if it has load, and they are so few, as on a feeder. */
const MOST_SOURCES_ALONE = 4

export function equipmentOf({ devices, sources, demand }: Grid): Equipment | undefined {
  const forming = new Set(
    sources?.node.filter((_, source) => sources.inService[source] && !sources.follows?.[source]),
  )
  if (!devices && (!demand || forming.size === 0 || forming.size > MOST_SOURCES_ALONE)) return undefined
  const { kind = new Uint8Array(0), open = kind } = devices ?? {}
  return { kind, open, sources: Int32Array.from(forming) }
}

/** The groups that have any items: sources, open devices, and then closed ones. */
export const groupsOf = onceFor(({ kind, open, sources }: Equipment): EquipmentGroup[] => {
  const ends = [false, true].map(() => DEVICE_KINDS.map((): number[] => []))
  for (let end = 0; end < kind.length; end++) if (kind[end]) ends[open[end]][kind[end]].push(end)
  const devices = [true, false].flatMap((isOpen) =>
    DEVICES_IN_ORDER.map((symbol) => ({
      label: isOpen ? `Open ${symbol}` : SYMBOL_NAMES[symbol],
      symbol,
      isOpen,
      isMinor: !isOpen && (symbol === 'switch' || symbol === 'fuse'),
      items: ends[Number(isOpen)][DEVICE_KINDS.indexOf(symbol)],
    })),
  )
  const groups: EquipmentGroup[] = [
    { label: SYMBOL_NAMES.source, symbol: 'source', isOpen: false, items: [...sources] },
    ...devices,
  ]
  return groups.filter(({ items }) => items.length > 0)
})
