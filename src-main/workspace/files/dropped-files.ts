import { statSync } from 'node:fs'
import { InputError } from '../../errors'
import { extensionOf, fileSource } from '../../formats/bytes/source'
import { decodedHead, isHazardFile, mayHoldAreas } from '../../formats/hazard/hazard-file'
import { describesRaster, isSideFile, lacksRaster } from '../../formats/hazard/side-files'
import { isProjectPath } from '../../project/project'
import { priceParameters, supplyParameters } from '../../studies/shared/supply/parameters'
import type { StudyRequest } from '../protocol'
import type { Workspace } from '../workspace'
import { nameOfHandle } from './file-store'

export interface DroppedFiles {
  /** The handles of the files that make a grid. */
  grid: string[]
  /** The study to run on the dropped hazards or observed outages, if there are any. */
  request?: StudyRequest
  /** The handle of a file of regions, for the studies that take them. */
  regions?: string
  /** If given, only these fields of that study's form stay as the user has filled them in. */
  keeps?: string[]
}

/** The hazard study's settings that still hold for another event. */
const FOR_ANY_EVENT = ['fragility', 'crews', ...Object.keys({ ...supplyParameters, ...priceParameters })]
const CALIBRATION = 'calibrate'
/** A larger workbook is not opened only to see whether it holds observed outages. */
const LARGEST_WORKBOOK_TO_TRY = 5_000_000

/** A quick look, which spares the files of most grids a second reading. */
function mayHoldObservedOutages(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats?.isFile()) return false
  if (extensionOf(path) === 'xlsx') return stats.size <= LARGEST_WORKBOOK_TO_TRY
  return /(customers|people)[\W_]*out/i.test(decodedHead(fileSource(path)))
}

async function observedAmong({ files, open, runner }: Workspace, handles: string[]): Promise<string[]> {
  const suspects = handles.filter((handle) => mayHoldObservedOutages(files.pathOf(handle)))
  const paths = suspects.map((handle) => files.pathOf(handle))
  const isObserved = suspects.length > 0 ? await runner.run('observed-outages', paths, open?.edited) : []
  return suspects.filter((_, at) => isObserved[at])
}

/** Counties alone are places to study. With a grid, dropped or open, they are its regions. */
async function withRegionsApart(
  { files, open, runner }: Workspace,
  handles: string[],
): Promise<DroppedFiles> {
  const areas = handles.filter((handle) => mayHoldAreas(files.pathOf(handle)))
  const others = handles.filter((handle) => !areas.some((own) => own === handle || isSideFile(handle, own)))
  const hasOpenGrid = !!open?.grid.lines.count
  if (areas.length === 0 || (others.length + areas.length === 1 && !hasOpenGrid)) return { grid: handles }
  const pathsOf = (some: string[]): string[] => some.map((handle) => files.pathOf(handle))
  const isRegions = await runner.run(
    'region-files',
    { areas: pathsOf(areas), others: pathsOf(others) },
    open?.edited,
  )
  const regions = areas.filter((_, at) => isRegions[at])
  const grid = handles.filter((handle) => !regions.some((own) => own === handle || isSideFile(handle, own)))
  return grid.length > 0 || hasOpenGrid ? { grid, regions: regions.at(0) } : { grid: handles }
}

/** Beside observed outages, a file of areas holds their regions. */
function calibrationOf(
  { files }: Workspace,
  observations: string[],
  event: string[],
  others: string[],
): DroppedFiles {
  const areas = others.filter((handle) => mayHoldAreas(files.pathOf(handle)))
  const regions = observations.length > 0 && areas.length === 1 ? areas[0] : undefined
  const given = Object.entries({ observations, event, regions }).filter(([, value]) => value?.length)
  return {
    grid: others.filter((handle) => !regions || (handle !== regions && !isSideFile(handle, regions))),
    request: { study: CALIBRATION, values: Object.fromEntries(given) },
  }
}

/**
 * Tells the storms, rasters, footprints and observed outages among the user's files from those of a grid. `shownStudy` is
 * the one whose form is open.
 */
export async function sortDroppedFiles(
  workspace: Workspace,
  dropped: string[],
  shownStudy?: string,
): Promise<DroppedFiles> {
  const { files, open, runner } = workspace
  const observations = await observedAmong(workspace, dropped)
  const handles = dropped.filter((handle) => !observations.includes(handle))
  const suspects = handles.filter((handle) => !isProjectPath(handle) && isHazardFile(files.pathOf(handle)))
  const paths = suspects.map((handle) => files.pathOf(handle))
  const isLog = suspects.length > 0 ? await runner.run('outage-logs', paths, open?.edited) : []
  const event = suspects.filter((_, at) => !isLog[at])
  // Side files are found beside the shapefile or the raster that they describe.
  const grid = handles.filter(
    (handle) => !event.some((hazard) => hazard === handle || isSideFile(handle, hazard)),
  )
  if (grid.length > 0 && event.length === 0 && grid.every(describesRaster))
    throw lacksRaster(nameOfHandle(grid[0]))
  const isForOpenForm = shownStudy === CALIBRATION && event.length > 0 && grid.length === 0
  if (observations.length > 0 || isForOpenForm) return calibrationOf(workspace, observations, event, grid)
  const sorted = await withRegionsApart(workspace, grid)
  if (event.length === 0) return sorted
  if (grid.length > 0 || open)
    return { ...sorted, request: { study: 'hazard', values: { event } }, keeps: FOR_ANY_EVENT }
  throw new InputError(
    'This is a hazard, and no grid is open.',
    'Open a grid first, or drop the two together.',
    { file: nameOfHandle(event[0]) },
  )
}
