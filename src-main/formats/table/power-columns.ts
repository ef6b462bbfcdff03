// Columns of power, whose headers carry a unit: `Peak load (kW)`, `MW Load`, `p_nom`.
import { plainName, words } from './column-names'

const MEGAWATTS: Record<string, number> = { mw: 1, kw: 1e-3, gw: 1e3, w: 1e-6 }

/** The names of columns of power, without their units, the likeliest first. */
export const POWER_NAMES = {
  capacity: words(
    'capacity pnom pmax maxp installedcapacity nameplatecapacity generationcapacity gencapacity generatingcapacity ' +
      'netcapacity installed nameplate generation gen supply',
  ),
  load: words('load demand pd pload peakload peakdemand maxload maxdemand activeload totalload consumption'),
  /** Capacity in a table of generators, and load in one of loads. */
  either: words('p pset power activepower ratedpower peak output pg pres'),
}
/** Names that the field's programs give to values in MW. */
const IN_MEGAWATTS = words('pnom pmax pd pload pset pg pres')

/** The header's unit as a number of MW, if it has one. */
export function statedUnit(title: string): number | undefined {
  const name = plainName(title)
  const unit = /([mkg]w)[ep]?$|^([mkg]w)/.exec(name)
  if (unit) return MEGAWATTS[unit[1] ?? unit[2]]
  return /[([_ ]w[)\]]?$/i.test(title) ? MEGAWATTS.w : undefined
}

export const hasKnownUnit = (title: string): boolean =>
  statedUnit(title) !== undefined || IN_MEGAWATTS.includes(plainName(title))

/** The position of the first of `names` that the header has, those with a unit first, or −1. */
export function findPowerColumn(header: readonly string[], names: readonly string[]): number {
  const stems = header.map((title) => {
    if (title.includes('%') || title === '') return undefined
    const name = plainName(title)
    if (statedUnit(title) === undefined) return name
    // A header that is only a unit, such as `MW`, stands for power.
    return name.replace(/(in)?[mkg]w[ep]?$|^[mkg]w|w$/, '') || 'p'
  })
  for (const needsUnit of [true, false])
    for (const name of names) {
      const column = stems.findIndex((stem, at) => stem === name && (!needsUnit || hasKnownUnit(header[at])))
      if (column >= 0) return column
    }
  return -1
}

/** `300 kW` as the text of its number and its unit in MW. */
export function splitUnit(cell: string): [number: string, megawatts: number] | undefined {
  const match = cell.length < 60 && /^(.*\d)\s*([mkg]?w)[ep]?$/i.exec(cell)
  return match ? [match[1], MEGAWATTS[match[2].toLowerCase()]] : undefined
}
