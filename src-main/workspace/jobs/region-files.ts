import { surveyInputs } from '../../formats/import/read-grid'
import { holdsRegions } from '../../formats/regions/polygon-sheets'
import { contextFor, sheetsIn } from '../../formats/side-tables/read-table'

interface Dropped {
  /** The files that may hold areas. */
  areas: string[]
  /** The files that would make a grid with them. Without any, the areas are for the open grid. */
  others: string[]
}

async function isOfRegions(path: string, others: string[]): Promise<boolean> {
  const context = contextFor({}, [])
  const sheets = await sheetsIn(path, context)
  if (sheets.length !== 1 || !(await holdsRegions(sheets[0], context))) return false
  if (others.length === 0) return true
  const { findings } = await surveyInputs([...others, path])
  return findings.some(({ check }) => check === 'regions-left-out')
}

/** Which of these files are the regions of a grid. What cannot be read is left for the grid's reader to judge. */
export default function regionFiles({ areas, others }: Dropped): Promise<boolean[]> {
  return Promise.all(
    areas.map((path) =>
      isOfRegions(path, [...others, ...areas.filter((other) => other !== path)]).catch(() => false),
    ),
  )
}
