import { figureSvg, svgText } from '../figure-svg'
import { layerLegends } from '../legend'
import { SURFACES } from '../palette'
import { formatNumber } from '../sentences/phrases'
import type { Geometry } from './geometry'
import { passesOf, RING_WIDTH, type Label, type Mark } from './marks'
import { kmPerPixel, type Viewport } from './mercator'
import { sceneOf, type SceneOptions } from './scene'
import type { StyledLayer } from './style'

function pathData({ kind, points }: Mark): string {
  let data = ''
  let startsPath = true
  for (let i = 0; i < points.length; i += 2) {
    if (Number.isNaN(points[i])) {
      startsPath = true
      continue
    }
    const point = `${+points[i].toFixed(1)} ${+points[i + 1].toFixed(1)}`
    // A dot is a stroke of almost no length with round ends, which is far shorter to write than a circle.
    if (kind === 'dots') data += `M${point}h.01`
    else data += `${startsPath ? 'M' : 'L'}${point}`
    startsPath = false
  }
  return data
}

function ringsSvg({ points, size, colour }: Mark): string {
  let svg = ''
  for (let i = 0; i < points.length; i += 2) {
    const centre = `cx="${points[i].toFixed(1)}" cy="${points[i + 1].toFixed(1)}"`
    svg += `<circle ${centre} r="${size / 2}" fill="none" stroke="${colour}" stroke-width="${RING_WIDTH}"/>`
  }
  return svg
}

function markSvg(mark: Mark): string {
  const { kind, colour, size, opacity = 1, dashed } = mark
  if (kind === 'rings') return ringsSvg(mark)
  const style =
    kind === 'fill'
      ? `fill="${colour}" fill-rule="evenodd" fill-opacity="${opacity}"`
      : `fill="none" stroke="${colour}" stroke-width="${size.toFixed(2)}" stroke-opacity="${opacity}"`
  return `<path ${style}${dashed ? ' stroke-dasharray="3 4"' : ''} d="${pathData(mark)}"/>`
}

function labelSvg({ text, x, y, colour, bold }: Label, halo: string): string {
  const style = `text-anchor="middle"${bold ? ' font-weight="bold"' : ''}`
  return (
    svgText(text, x, y, `${style} fill="${halo}" stroke="${halo}" stroke-width="2.5" stroke-opacity="0.85"`) +
    svgText(text, x, y, `${style} fill="${colour}"`)
  )
}

function scaleBar(view: Viewport, colour: string): { svg: string; label: Label } {
  const most = 110 * kmPerPixel(view)
  const decade = 10 ** Math.floor(Math.log10(most))
  const km = decade * ([5, 2].find((step) => step * decade <= most) ?? 1)
  const length = km / kmPerPixel(view)
  const y = view.height - 10
  const text = km < 1 ? `${formatNumber(Math.round(1000 * km))} m` : `${formatNumber(km)} km`
  return {
    svg: `<path d="M12 ${y - 5}v5h${length.toFixed(1)}v-5" fill="none" stroke="${colour}" stroke-width="1.2"/>`,
    label: { text, x: 12 + length / 2, y: y - 5, colour },
  }
}

/** The credits of the map's data, in its bottom right corner. */
function creditsSvg(sources: { credit?: string }[], view: Viewport, colour: string, halo: string): string {
  const credits = [...new Set(sources.flatMap(({ credit }) => credit ?? []))]
  if (credits.length === 0) return ''
  const paintedWith = (paint: string): string =>
    svgText(credits.join(' · '), view.width - 5, view.height - 5, `text-anchor="end" font-size="8" ${paint}`)
  return paintedWith(`fill="${halo}" stroke="${halo}" stroke-width="2.5"`) + paintedWith(`fill="${colour}"`)
}

/** The map as a vector figure, with its legend and a scale bar, or a note that it is a schematic. */
export function mapSvg(geometry: Geometry, layer: StyledLayer, options: SceneOptions): string {
  const { view, theme } = options
  const { width, height } = view
  const { background, halo, marks, labels, crowded } = sceneOf(geometry, layer, options)
  const { text, border } = SURFACES[theme]
  const corner = geometry.schematic
    ? { svg: '', label: { text: 'Schematic: not to scale', x: 72, y: height - 10, colour: text } }
    : scaleBar(view, text)
  const clearOfCorner = labels.filter(({ x, y }) => x > 170 || y < height - 32)
  const drawn = passesOf({ marks, labels: [...clearOfCorner, { ...corner.label, onTop: true }] }).flatMap(
    (pass) => [...pass.marks.map(markSvg), ...pass.labels.map((label) => labelSvg(label, halo))],
  )
  const frame = `width="${width}" height="${height}"`
  const clip = `frame-${width}-${height}`
  const credits = creditsSvg([geometry, ...(options.context ?? [])], view, text, halo)
  const picture =
    `<clipPath id="${clip}"><rect ${frame}/></clipPath><rect ${frame} fill="${background}"/>` +
    `<g clip-path="url(#${clip})" stroke-linecap="round" stroke-linejoin="round">${drawn.join('')}${corner.svg}${credits}</g>` +
    `<rect ${frame} fill="none" stroke="${border}"/>`
  return figureSvg(picture, layerLegends(layer, theme, geometry, crowded), width, height, theme)
}
