// How a log's own interruptions cluster, on major event days and on all others.
import { cellToLatLng } from 'h3-js'
import { extent, gather, indices, total } from '../../../engine/arrays'
import { dayOf } from '../../../engine/record/log'
import { rowsWhere } from '../../../engine/record/tally'
import { logarithmicEdges } from '../../../engine/spatial/correlation'
import { greatestExtentKm } from '../../../engine/spatial/extent'
import { resolutionFor, type Hotspot } from '../../../engine/spatial/hotspots'
import { scoredPoints } from '../../../engine/spatial/scored-points'
import { InputError } from '../../../errors'
import { loadTowns } from '../../../formats/gis/atlas'
import { placeByTown } from '../../../grid/atlas'
import { option, phrase } from '../../../messages'
import { correlogramOf, type Correlogram } from '../../shared/correlation/correlogram'
import { selectInterruptions } from '../../shared/record/selection'
import type { StudyContext } from '../../study'
import { cellsOfLog } from '../analysis/hotspots'
import { isTooSmallToShow, maskIn } from '../analysis/privacy'
import type { RecordSetting } from '../analysis/setting'
import {
  cellsInside,
  stormAreas,
  testOnLaterStorms,
  weatherCounts,
  type ServedCells,
  type StormTest,
} from './storm-areas'

export const WEATHERS = ['storms', 'calm'] as const

export interface StormArea extends Hotspot {
  place: string
  town: string
  /** Its storm interruptions, over those that its calm ones would give at the whole map's ratio. */
  factor: number
  isWithheld: boolean
}

export interface Clustering {
  served: ServedCells
  stormDays: number
  /** Missing for a weather in which all cells have the same count. */
  correlograms: Partial<Record<(typeof WEATHERS)[number], Correlogram>>
  areas: StormArea[]
  /** The share of the calm interruptions that lie in those areas. */
  calmShare: number
  test?: StormTest
}

function servedCells({ log, choices, isOnMajorDay }: RecordSetting): ServedCells {
  const resolution = resolutionFor(choices.cellKm)
  const groups = cellsOfLog(log, resolution)
  if (!groups?.count)
    throw new InputError(
      phrase`The log has no places, so ${option('clustering')} has nothing to measure.`,
      'Name their columns when it is read.',
    )
  const centres = groups.names.map((id) => cellToLatLng(id))
  const lon = Float64Array.from(centres, ([, east]) => east)
  const lat = Float64Array.from(centres, ([north]) => north)
  return { log, groups, centres: { lon, lat }, resolution, isOnMajorDay }
}

export async function analyseClustering(context: StudyContext, setting: RecordSetting): Promise<Clustering> {
  const { log, choices } = setting
  const served = servedCells(setting)
  const { rows } =
    choices.weather === 'all'
      ? setting
      : selectInterruptions(log, { ...choices, weather: 'all' }, setting.served?.inYear)
  const counts = weatherCounts(served, rows)
  const cells = indices(served.groups.count)
  const edges = logarithmicEdges(greatestExtentKm(served.centres, cells))
  const correlograms: Clustering['correlograms'] = {}
  for (const weather of WEATHERS) {
    const [least, most] = extent(counts[weather])
    if (least === most) continue
    const points = scoredPoints(served.centres, cells, counts[weather], context.seed)
    correlograms[weather] = await correlogramOf(points, edges, context)
  }

  const mask = maskIn(log, rows)
  const cellOfId = new Map(served.groups.names.map((id, cell) => [id, cell]))
  const stormsPerCalm = total(counts.storms) / total(counts.calm)
  const areas = stormAreas(served, counts).map((area): StormArea => ({
    ...area,
    ...placeByTown(loadTowns(), area.lon, area.lat),
    factor: area.failed / ((area.exposure - area.failed) * stormsPerCalm),
    isWithheld: area.cells
      .flatMap((id) => cellOfId.get(id) ?? [])
      .every((cell) => isTooSmallToShow(counts.all, cell, mask)),
  }))
  const stormDays = [...new Set(rowsWhere(rows, served.isOnMajorDay).map((row) => dayOf(log, row)))].sort(
    (a, b) => a - b,
  )
  return {
    served,
    stormDays: stormDays.length,
    correlograms,
    areas,
    calmShare: total(gather(counts.calm, cellsInside(served, areas))) / total(counts.calm),
    test: testOnLaterStorms(served, rows, stormDays),
  }
}
