// KML, read from saxes's events. Converters to GeoJSON need the whole document as a DOM.
import type { Content, InputFile } from '../format'
import { refuseRow } from '../import/bad-rows'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { walkXml } from '../text/xml'
import { FeatureSheets } from './feature-sheets'

/** KML placemarks, with their names and extended data. */
export default async function readKml({ source }: InputFile, context: ReadContext): Promise<Content> {
  const file = source.name
  const features = new FeatureSheets(file)
  let placemark:
    { row: number; properties: [string, string][]; points: number[][]; lines: number[][] } | undefined
  let field = ''
  let linked = false

  function positions(text: string, row: number): number[] {
    const tuples = text
      .trim()
      .split(',')
      .map((piece) => piece.trim())
      .join(',')
      .split(/\s+/)
      .filter(Boolean)
    return tuples.flatMap((tuple) => {
      if (!placemark) return []
      const [lon, lat] = tuple.split(',').map((part) => Number(part || NaN))
      if (Number.isFinite(lon + lat)) return [lon, lat]
      refuseRow(context, {
        file,
        row,
        cause: `“${tuple.slice(0, 40)}” is not a longitude and a latitude.`,
        remedy: 'Correct the placemark.',
      })
      placemark = undefined
      return []
    })
  }

  await walkXml(source, context, {
    open(name, attributes, row) {
      if (name === 'Placemark') placemark = { row, properties: [], points: [], lines: [] }
      else if (name === 'Data' || name === 'SimpleData') field = attributes.name ?? ''
      else if (name === 'NetworkLink' && !linked) {
        linked = true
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
      if (name === 'coordinates') (parent === 'LineString' ? lines : points).push(positions(text, row))
      else if (name === 'SimpleData' || (name === 'value' && parent === 'Data'))
        properties.push([field, text.trim()])
      else if (parent === 'Placemark' && (name === 'name' || name === 'description'))
        properties.push([name, text.trim()])
      else if (name === 'Placemark') {
        features.add(
          properties,
          lines.length
            ? { kind: 'lines', parts: lines }
            : points.length
              ? { kind: 'points', parts: points }
              : undefined,
          row,
        )
        placemark = undefined
      }
    },
  })
  return features.finish()
}
