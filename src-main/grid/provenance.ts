import type { Grid } from './grid'

export const OSM_CREDIT = '© OpenStreetMap contributors (ODbL)'

/** For a list of sources. */
export const creditInFull = (credit: string): string =>
  `Grid data: ${credit}.${credit === OSM_CREDIT ? ' They are available under the Open Database License; see openstreetmap.org/copyright.' : ''}`

/** Tables that were made from OpenStreetMap keep its ids or names in a column, and so they keep its credit. */
export function withCredit(grid: Grid): Grid {
  const columns = [...grid.nodes.attributes, ...grid.lines.attributes]
  return !grid.credit && columns.some(({ name }) => /^osm_?(id|name)$/i.test(name))
    ? { ...grid, credit: OSM_CREDIT }
    : grid
}
