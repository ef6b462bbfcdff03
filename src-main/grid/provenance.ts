import { isLogAlone, type Grid } from './grid'

export const OSM_CREDIT = '© OpenStreetMap contributors (ODbL)'

/** The credit as a report's list of sources gives it. */
export function creditInFull(credit: string): string {
  const sentence = `Grid data: ${credit}.`
  if (credit !== OSM_CREDIT) return sentence
  return `${sentence} They are available under the Open Database License; see openstreetmap.org/copyright.`
}

/** Tables that were made from OpenStreetMap keep its ids or names in a column, and so they keep its credit. */
export function withCredit(grid: Grid): Grid {
  const columns = [...grid.nodes.attributes, ...grid.lines.attributes]
  const isFromOsm = columns.some(({ name }) => /^osm_?(id|name)$/i.test(name))
  return isFromOsm && !grid.credit ? { ...grid, credit: OSM_CREDIT } : grid
}

/** What a grid's `estimated` says if its impedances are the file's own, but reduced from three phases to one. */
export const BALANCED_EQUIVALENT =
  'The case is a balanced equivalent of an OpenDSS feeder: it leaves out unbalance, so one phase can have a lower voltage and a higher loading than it shows.'

export const isBalancedEquivalent = ({ estimated }: { estimated?: string }): boolean =>
  estimated === BALANCED_EQUIVALENT

/** The word for a case that is not exactly the file's own. */
export function caseMark({ estimated }: { estimated?: string }): 'Estimated' | 'Balanced' | undefined {
  if (!estimated) return undefined
  return isBalancedEquivalent({ estimated }) ? 'Balanced' : 'Estimated'
}

/** What to call the input. */
export const gridOrLog = (grid: Grid): string => (isLogAlone(grid) ? 'log' : 'grid')
