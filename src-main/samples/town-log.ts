// The town's outages as a utility would log them.
import type { Feeders } from '../engine/feeders/feeder-heads'
import { Random } from '../engine/random'
import { HOUR_MS } from '../engine/record/log'
import { readGrid } from '../formats/import/read-grid'
import { spotAlong } from '../formats/join/place-index'
import { textAt, type TextColumn } from '../grid/columns/text-column'
import type { Grid, Routes } from '../grid/grid'
import { nodeLabel } from '../grid/lookup'
import { isoMinute } from '../results/sentences/dates'
import { writeSampleTable } from './sample-table'
import { townOutages, type TownOutage } from './town-outages'

const HEADER = 'start,end,customers,customer_minutes,cause,substation,feeder,region,line,lon,lat'
/** The crews leave the line blank this often, and give a place that is some ten metres off. */
const SHARE_WITHOUT_LINE = 0.15
const PLACE_ERROR_DEGREES = 1e-4

function logRow(grid: Grid, { heads, ofNode }: Feeders, outage: TownOutage, random: Random): string {
  const { start, hours, line, cause, customers, customerHours } = outage
  const { from, to, name } = grid.lines
  const routes = grid.lines.routes as Routes
  const segments = routes.offsets[line + 1] - routes.offsets[line] - 1
  const spot = spotAlong(routes, routes.offsets[line] + (0.1 + 0.8 * random.next()) * segments)
  const head = heads[ofNode[to[line]]]
  const hasEnded = !Number.isNaN(hours)
  return [
    isoMinute(start),
    hasEnded ? isoMinute(start + hours * HOUR_MS) : '',
    customers,
    hasEnded ? Math.round(60 * customerHours) : '',
    cause,
    nodeLabel(grid, from[head]),
    textAt(name as TextColumn, head),
    textAt(grid.nodes.region as TextColumn, to[line]),
    random.next() < SHARE_WITHOUT_LINE ? '' : line + 1,
    ...spot.map((degrees) => (degrees + PLACE_ERROR_DEGREES * random.normal()).toFixed(5)),
  ].join()
}

/** Writes `outages.csv` for the town in these files, and returns its path. */
export async function writeTownLog(gridFiles: string[], folder: string, seed: number): Promise<string> {
  const grid = await readGrid(gridFiles)
  const random = new Random(seed, 1)
  const { outages, feeders } = townOutages(grid, random)
  return writeSampleTable(folder, 'outages.csv', HEADER, outages.length, (row) =>
    logRow(grid, feeders, outages[row], random),
  )
}
