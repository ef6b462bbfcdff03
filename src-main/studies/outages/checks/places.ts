import { evenPositions, gather, total } from '../../../engine/arrays'
import { rowsWhere } from '../../../engine/record/tally'
import { greatCircleKm } from '../../../engine/spatial/sphere'
import { percentile } from '../../../engine/statistics'
import { loadTowns } from '../../../formats/gis/atlas'
import { nearestTown } from '../../../grid/atlas'
import { counted, formatNumber, percent } from '../../../results/sentences/phrases'
import { lossNoun, rowInWords } from '../sentences/names'
import { seriousIf, type Check } from './check'

const PLACES_SAMPLED = 5000
/** A place is a stray if it lies this many times as far from the middle as nineteen in twenty do, and at least so far. */
const STRAY = { times: 4, km: 100 }
const FAR_FROM_TOWNS_KM = 300

export const withoutPlace: Check = ({ log, rows, cells }) => {
  const count = rows.length - total(cells?.tallies.interruptions)
  if (!cells || count === 0) return undefined
  const share = Math.max(0, 1 - total(cells.share))
  return {
    check: 'no-place',
    count,
    sentence: `${counted(count, 'interruption has', 'interruptions have')} no place, so the map lacks ${percent(share)} of the ${lossNoun(log)}.`,
    caveat: seriousIf(share, (part) => `The map lacks ${part} of the ${lossNoun(log)}, which have no place.`),
  }
}

export const offTheMap: Check = ({ log, rows }) => {
  const { lon, lat } = log
  const placed = lon && rowsWhere(rows, (row) => !Number.isNaN(lon[row]))
  if (!lon || !lat || !placed?.length) return undefined
  const sample = gather(placed, evenPositions(placed.length, PLACES_SAMPLED))
  // A real value, since the mean of two longitudes may lie on the far side of the world.
  const [east, north] = [lon, lat].map(
    (axis) => Float64Array.from(sample, (row) => axis[row]).sort()[sample.length >> 1],
  )
  const townKm = nearestTown(loadTowns(), east, north).km
  if (townKm > FAR_FROM_TOWNS_KM)
    return {
      check: 'off-the-map',
      count: placed.length,
      sentence: `The middle of the places lies ${formatNumber(townKm, 0)} km from any town. Longitude and latitude may be swapped, or lack a sign.`,
      caveat: 'Its places lie far from any town, and may be wrong.',
    }
  const kmFromMiddle = (row: number): number => greatCircleKm(east, north, lon[row], lat[row])
  const reachKm = Math.max(STRAY.km, STRAY.times * percentile(Float64Array.from(sample, kmFromMiddle), 0.95))
  // No degree is longer than 112 km, which clears most places without trigonometry.
  const mayBeFar = (row: number): boolean =>
    112 * (Math.abs(lon[row] - east) + Math.abs(lat[row] - north)) > reachKm
  const strays = rowsWhere(placed, (row) => mayBeFar(row) && kmFromMiddle(row) > reachKm)
  if (strays.length === 0) return undefined
  return {
    check: 'off-the-map',
    count: strays.length,
    sentence: `${counted(strays.length, 'interruption lies', 'interruptions lie')} far from all the others, such as ${rowInWords(log, strays[0])}, ${formatNumber(kmFromMiddle(strays[0]), 0)} km from their middle. Check the coordinates.`,
    namesRows: true,
  }
}
