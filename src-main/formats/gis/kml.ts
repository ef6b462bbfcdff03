// KML, read from saxes's events. Converters to GeoJSON need the whole document as a DOM.
import type { Content, InputFile } from '../format'
import { refuseRow } from '../import/bad-rows'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { walkXml } from '../text/xml'
import { FeatureSheets, type FeatureGeometry } from './feature-sheets'

interface Placemark {
  row: number
  properties: [string, string][]
  /** Each point or ring of an area, and each line, as x, y, x, y… */
  points: number[][]
  lines: number[][]
}

/** The positions in a `coordinates` element as x, y, x, y…, or else the first tuple that is no position. */
function parseCoordinates(text: string): number[] | { badTuple: string } {
  // Spaces part the tuples, but some writers also put them around the commas.
  const betweenCommas = text.split(',').map((part) => part.trim())
  const tuples = betweenCommas.join(',').split(/\s+/).filter(Boolean)
  const positions: number[] = []
  for (const tuple of tuples) {
    const [lon, lat] = tuple.split(',').map((part) => Number(part || NaN))
    if (!Number.isFinite(lon + lat)) return { badTuple: tuple }
    positions.push(lon, lat)
  }
  return positions
}

/** A placemark that has both lines and points is a line. */
function geometryOf({ points, lines }: Placemark): FeatureGeometry | undefined {
  if (lines.length > 0) return { kind: 'lines', parts: lines }
  return points.length > 0 ? { kind: 'points', parts: points } : undefined
}

/** KML placemarks, with their names and extended data. */
export default async function readKml({ source }: InputFile, context: ReadContext): Promise<Content> {
  const file = source.name
  const features = new FeatureSheets(file)
  let placemark: Placemark | undefined
  let field = ''
  let hasWarnedOfLink = false

  /** Adds a part to the current placemark, or refuses the whole placemark. */
  function addPart(parts: number[][], text: string, row: number): void {
    const positions = parseCoordinates(text)
    if (Array.isArray(positions)) {
      parts.push(positions)
      return
    }
    const cause = `“${positions.badTuple.slice(0, 40)}” is not a longitude and a latitude.`
    refuseRow(context, { file, row, cause, remedy: 'Correct the placemark.' })
    placemark = undefined
  }

  await walkXml(source, context, {
    open(name, attributes, row) {
      if (name === 'Placemark') placemark = { row, properties: [], points: [], lines: [] }
      else if (name === 'Data' || name === 'SimpleData') field = attributes.name ?? ''
      else if (name === 'NetworkLink' && !hasWarnedOfLink) {
        hasWarnedOfLink = true
        context.report(
          warning(
            'network-link',
            { file, row },
            'A link to another document is not followed. Save its content into this file.',
          ),
        )
      }
    },
    close(name, text, parent) {
      if (!placemark) return
      const { properties, points, lines, row } = placemark
      if (name === 'coordinates') addPart(parent === 'LineString' ? lines : points, text, row)
      else if (name === 'SimpleData' || (name === 'value' && parent === 'Data'))
        properties.push([field, text.trim()])
      else if (parent === 'Placemark' && (name === 'name' || name === 'description'))
        properties.push([name, text.trim()])
      else if (name === 'Placemark') {
        features.add(properties, geometryOf(placemark), row)
        placemark = undefined
      }
    },
  })
  return features.finish()
}
