import type { Lattice } from '../../engine/hazard/exposure/footprint'
import { lonNear } from '../../engine/hazard/exposure/polygons'
import { InputError } from '../../errors'
import type { Source } from '../bytes/source'
import type { ReadContext } from '../import/read-context'
import { walkXml } from '../text/xml'
import { unitNamed } from './units'

type Attributes = Record<string, string | undefined>

/** The peak ground acceleration of a ShakeMap `grid.xml`, in g. */
export async function readShakeMap(
  source: Source,
  context: ReadContext,
): Promise<{ title?: string; lattice: Lattice }> {
  const file = source.name
  const elements: Record<string, Attributes | undefined> = {}
  const fields: Attributes[] = []
  let data = ''
  await walkXml(source, context, {
    open(name, attributes) {
      if (name === 'grid_field') fields.push(attributes)
      else elements[name] = attributes
    },
    close(name, text) {
      if (name === 'grid_data') data = text
    },
  })
  const [lonField, latField, pgaField] = ['LON', 'LAT', 'PGA'].map((wanted) =>
    fields.find(({ name }) => name?.toUpperCase() === wanted),
  )
  if (!lonField || !latField || !pgaField)
    throw new InputError(
      'The ShakeMap lacks one of the fields LON, LAT and PGA.',
      'Use the event’s grid.xml, not its uncertainty file.',
      { file },
    )
  const scale = unitNamed(pgaField.units ?? '')
  if (scale?.unit !== 'g')
    throw new InputError(`Its PGA is in “${pgaField.units ?? ''}”.`, 'Only pctg and g are known.', { file })

  const specified = (name: string): number => Number(elements.grid_specification?.[name])
  const [west, lastLon, columns] = ['lon_min', 'lon_max', 'nlon'].map(specified)
  const [south, north, rows] = ['lat_min', 'lat_max', 'nlat'].map(specified)
  // The lattice may cross the 180th meridian.
  const east = lastLon > west ? lastLon : lastLon + 360
  const lines = data.trim().split(/\s*\n\s*/)
  const damaged = new InputError(
    'The ShakeMap’s points do not fill the lattice of its grid_specification.',
    'Download it again.',
    { file },
  )
  if (!(columns > 1 && rows > 1 && north > south && lines.length === columns * rows)) throw damaged
  const values = new Float64Array(columns * rows).fill(NaN)
  for (const line of lines) {
    const cells = line.split(/\s+/)
    const cell = ({ index }: Attributes): number => Number(cells[Number(index) - 1])
    const lon = lonNear(cell(lonField), (west + east) / 2)
    const column = Math.round(((lon - west) * (columns - 1)) / (east - west))
    const row = Math.round(((cell(latField) - south) * (rows - 1)) / (north - south))
    values[row * columns + column] = scale.factor * (cell(pgaField) || 0)
  }
  if (values.some(Number.isNaN)) throw damaged
  const { magnitude, event_description: place } = elements.event ?? {}
  return {
    title: place && `the ${magnitude ? `M${magnitude} ` : ''}earthquake at ${place}`,
    lattice: { bounds: { west, south, east, north }, columns, rows, values },
  }
}
