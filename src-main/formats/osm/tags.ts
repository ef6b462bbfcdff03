// What the tags of the power grid mean, by the conventions of OpenStreetMap's wiki.
import { total } from '../../engine/arrays'
import type { Selection, Tags } from './extract'

export const LINES = ['line', 'cable', 'minor_line', 'minor_cable']
export const STATIONS = ['substation', 'sub_station', 'station', 'plant']
export const POWER: Selection = { power: [...LINES, ...STATIONS, 'circuit'], route: ['power'] }

const MOST_CIRCUITS = 12
const HIGHEST_KV = 1500

const itemsOf = (value?: string): string[] =>
  value?.split(';', MOST_CIRCUITS).map((item) => item.trim()) ?? []

/** The tag is in volts, unless the mapper has written kV. Gives NaN for such values as "medium". */
function kilovoltsIn(item: string): number {
  const [, digits, unit] = /^(\d+(?:\.\d+)?)\s*(k?v)?$/i.exec(item.replace(/[, ](?=\d{3}\b)/g, '')) ?? []
  const kv = Number(digits) / (unit?.length === 2 ? 1 : 1000)
  return kv > 0 && kv <= HIGHEST_KV ? kv : NaN
}

export const voltagesOf = ({ voltage }: Tags): number[] => itemsOf(voltage).map(kilovoltsIn).filter(Boolean)

/** The circuits of one voltage on a way. */
export interface System {
  /** NaN if it is not tagged. */
  kv: number
  circuits: number
  current: 'ac' | 'dc' | 'railway'
}

function currentOf(frequency?: string): System['current'] {
  const hertz = parseFloat(frequency ?? '')
  if (hertz === 0) return 'dc'
  return hertz < 30 ? 'railway' : 'ac'
}

/** A list as long as the voltages' is matched by position; a single number is shared among them. */
export function systemsOf(tags: Tags): System[] {
  const voltages = itemsOf(tags.voltage).map(kilovoltsIn)
  if (voltages.length === 0) voltages.push(NaN)
  const frequencies = itemsOf(tags.frequency)
  const shareOf = (value: string | undefined, at: number): number => {
    const counts = itemsOf(value).map(Number)
    return counts.length === voltages.length ? counts[at] : total(counts) / voltages.length
  }
  const systems = new Map<string, System>()
  voltages.forEach((kv, at) => {
    const current = currentOf(frequencies.length === voltages.length ? frequencies[at] : frequencies[0])
    const cablesPerCircuit = current === 'ac' ? 3 : 2
    const tagged = shareOf(tags.circuits, at) || shareOf(tags.cables, at) / cablesPerCircuit
    // A voltage that is listed twice is one system, with the circuits of both.
    const key = `${kv}${current}`
    const circuits = Math.max(1, Math.floor(tagged) || 1) + (systems.get(key)?.circuits ?? 0)
    systems.set(key, { kv, current, circuits: Math.min(MOST_CIRCUITS, circuits) })
  })
  return [...systems.values()]
}

const MW_PER_UNIT: Record<string, number> = { '': 1e-6, k: 1e-3, m: 1, g: 1e3 }

/** Undefined for "yes", and for a number without a unit. */
export function outputMw(tags: Tags): number | undefined {
  const [, digits, unit] =
    /^(\d[\d.,]*)\s*([kmg]?)W/i.exec(tags['plant:output:electricity']?.trim() ?? '') ?? []
  // A comma before three digits separates thousands, and any other is a decimal mark.
  const amount = Number(digits?.replace(/,(?=\d{3}\b)/g, '').replace(',', '.'))
  const mw = amount * MW_PER_UNIT[unit?.toLowerCase()]
  return Number.isFinite(mw) ? mw : undefined
}
