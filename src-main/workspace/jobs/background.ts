import { concatenate } from '../../engine/arrays'
import { InputError } from '../../errors'
import { toPlaces } from '../../formats/assemble/nodes/places'
import { isOpenStreetMap } from '../../formats/catalogue'
import type { InputFile } from '../../formats/format'
import { openInputs, readContent } from '../../formats/import/open-inputs'
import type { ReadContext } from '../../formats/import/read-context'
import { readRoads } from '../../formats/osm/roads'
import type { Sheet } from '../../formats/table/sheet'
import type { Outlines } from '../../grid/atlas'
import { OSM_CREDIT } from '../../grid/provenance'
import { formatNumber } from '../../results/sentences/phrases'
import type { JobContext } from '../job-context'

const MOST_POINTS = 10_000_000

async function drawingsIn(
  file: InputFile,
  reading: ReadContext,
): Promise<(Pick<Sheet, 'name' | 'shapes' | 'crs'> & { credit?: string })[]> {
  const { source } = file
  if (isOpenStreetMap(source))
    return [{ name: source.name, shapes: await readRoads(source, reading), credit: OSM_CREDIT }]
  const content = await readContent(file, reading)
  return 'sheets' in content ? content.sheets : []
}

/** The points, lines and outlines of the user's GIS files, and the roads of OpenStreetMap, to be drawn under the grid. */
export default async function background(
  { paths }: { paths: string[] },
  { onProgress }: JobContext,
): Promise<Outlines[]> {
  onProgress?.({ label: 'Reading the background' })
  const reading: ReadContext = { options: {}, report() {} }
  const layers: Outlines[] = []
  let points = 0
  for await (const file of openInputs(paths)) {
    for (const { shapes, crs, name, credit } of await drawingsIn(file, reading)) {
      if (!shapes?.x.length) continue
      points += shapes.x.length
      if (points > MOST_POINTS)
        throw new InputError(
          `The background has more than ${formatNumber(MOST_POINTS)} points, which is the limit.`,
          'Clip or simplify it.',
          { file: name, code: 'past-limit' },
        )
      const { lon, lat } = await toPlaces([shapes.x, shapes.y], crs, reading, () => ({ file: name }))
      layers.push({
        credit,
        offsets: shapes.parts,
        lon: concatenate(Float32Array, [lon]),
        lat: concatenate(Float32Array, [lat]),
      })
    }
  }
  if (layers.length > 0) return layers
  throw new InputError(
    'It holds no shapes.',
    'Choose a GIS file, an OpenStreetMap file with roads, or a PMTiles or MBTiles file.',
    {
      file: paths[0],
    },
  )
}
