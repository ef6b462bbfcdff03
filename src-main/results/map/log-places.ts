// The places of an outage log on the map.
import { gather } from '../../engine/arrays'
import type { LogColumns } from '../../engine/record/log'
import type { Places } from '../../engine/spatial/sphere'
import type { Layer } from '../layer'
import { formatNumber } from '../sentences/phrases'
import type { Box } from './mercator'

/** Of a longer log, evenly spaced rows are enough to frame it and to show where it lies. */
const MOST_ROWS = 300_000
/** The share of the points on each side that may be strays, such as an address that was looked up in the wrong state. */
const STRAYS = 0.02
/** Among fewer points than this, none can be told to be a stray. */
const FEWEST_WITH_STRAYS = 10
/** A point this far beyond the others, as a share of their spread, still belongs to them. */
const REACH = 0.5

/** The places of the log's rows, or of one in every `stride` of those that have a place. */
export function placesOfLog({
  lon = new Float64Array(0),
  lat = lon,
}: LogColumns): Places & { stride: number } {
  let placed = 0
  for (let row = 0; row < lon.length; row++) if (!Number.isNaN(lon[row])) placed++
  const stride = Math.max(1, Math.ceil(placed / MOST_ROWS))
  const rows = new Int32Array(Math.ceil(placed / stride))
  for (let row = 0, seen = 0; row < lon.length; row++) {
    if (Number.isNaN(lon[row])) continue
    if (seen % stride === 0) rows[seen / stride] = row
    seen++
  }
  return { lon: gather(lon, rows), lat: gather(lat, rows), stride }
}

function middleRange(values: Float64Array): [number, number] {
  const sorted = values.toSorted()
  const cut = sorted.length < FEWEST_WITH_STRAYS ? 0 : Math.ceil(STRAYS * sorted.length)
  return [sorted[cut], sorted[sorted.length - 1 - cut]]
}

/** The box round the points, without the few that lie far from the rest. */
export function boxWithoutStrays(x: Float64Array, y: Float64Array): Box {
  const [left, right] = middleRange(x)
  const [top, bottom] = middleRange(y)
  const reach = REACH * Math.max(right - left, bottom - top)
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity]
  for (let i = 0; i < x.length; i++) {
    if (Math.max(left - x[i], x[i] - right, top - y[i], y[i] - bottom) > reach) continue
    box[0] = Math.min(box[0], x[i])
    box[1] = Math.min(box[1], y[i])
    box[2] = Math.max(box[2], x[i])
    box[3] = Math.max(box[3], y[i])
  }
  return box
}

/** What the window's map shows of a log alone while it shows no result: a dot for each row. */
export function logLayer(log: LogColumns): Layer {
  const { lon, lat, stride } = placesOfLog(log)
  const label = stride === 1 ? 'A row of the log' : `One row in ${formatNumber(stride)}`
  return {
    id: 'grid',
    title: 'Outages',
    sites: {
      title: 'Outages',
      observed: true,
      lon,
      lat,
      values: new Uint8Array(lon.length),
      scale: { kind: 'classes', classes: [{ label, colour: 'teal' }] },
    },
  }
}
