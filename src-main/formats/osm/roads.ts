import type { Source } from '../bytes/source'
import { ShapeBuilder, type Shapes } from '../gis/shapes'
import type { ReadContext } from '../import/read-context'
import { runsOf } from './extract'
import { readExtract } from './read-extract'

const MAIN_ROADS = ['motorway', 'trunk', 'primary', 'secondary']
const LESSER_ROADS = ['tertiary', 'unclassified', 'residential']
/** A larger file is of a region, whose streets would only blacken the map. */
const LOCAL_BYTES = 50 * 2 ** 20

/** The roads of an OpenStreetMap file, in degrees. */
export async function readRoads(source: Source, context: ReadContext): Promise<Shapes> {
  const classes = [...MAIN_ROADS, ...(source.size <= LOCAL_BYTES ? LESSER_ROADS : [])]
  const { ways, places } = await readExtract(
    source,
    { highway: classes.flatMap((name) => [name, `${name}_link`]) },
    context,
  )
  const shapes = new ShapeBuilder('lines')
  for (const way of ways)
    shapes.addRow(runsOf(way, places).map(({ lon, lat }) => lon.flatMap((x, at) => [x, lat[at]])))
  return shapes.finish()
}
