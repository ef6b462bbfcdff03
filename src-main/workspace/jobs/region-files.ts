import { surveyInputs } from '../../formats/import/read-grid'
import { holdsRegions } from '../../formats/regions/polygon-sheets'
import { contextFor, sheetsIn } from '../../formats/side-tables/read-table'

interface Dropped {
  /** The files that may hold areas. */
  areas: string[]
  /** The files that would make a grid with them. Without any, the areas are for the open grid. */
  others: string[]
}

async function isOfLargeAreas(path: string): Promise<boolean> {
  const context = contextFor({}, [])
  const sheets = await sheetsIn(path, context)
  return sheets.length === 1 && holdsRegions(sheets[0], context)
}

async function isLeftOutOf(grid: string[], path: string): Promise<boolean> {
  const { findings } = await surveyInputs([...grid, path])
  return findings.some(({ check }) => check === 'regions-left-out')
}

/** Which of these files are the regions of a grid. What cannot be read is left for the grid's reader to judge. */
export default async function regionFiles({ areas, others }: Dropped): Promise<boolean[]> {
  const isLarge = await Promise.all(areas.map((path) => isOfLargeAreas(path).catch(() => false)))
  const grid = [...others, ...areas.filter((_, at) => !isLarge[at])]
  if (grid.length === 0) return isLarge
  return Promise.all(areas.map((path, at) => isLarge[at] && isLeftOutOf(grid, path).catch(() => false)))
}
