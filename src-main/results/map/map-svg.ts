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
  for (let i = 0, starts = true; i < points.length; i += 2) {
    const isEnd = Number.isNaN(points[i])
    // A dot is a stroke of almost no length with round ends, which is far shorter to write than a circle.
    if (!isEnd)
      data += `${starts || kind === 'dots' ? 'M' : 'L'}${+points[i].toFixed(1)} ${+points[i + 1].toFixed(1)}${kind === 'dots' ? 'h.01' : ''}`
    starts = isEnd
  }
  return data
}

function markSvg(mark: Mark): string {
  const { kind, colour, size, opacity = 1, dashed } = mark
  if (kind === 'rings') {
    const centres = mark.points.flatMap((x, i) =>
      i % 2 ? [] : [`cx="${x.toFixed(1)}" cy="${mark.points[i + 1].toFixed(1)}"`],
    )
    return centres
      .map(
        (centre) =>
          `<circle ${centre} r="${size / 2}" fill="none" stroke="${colour}" stroke-width="${RING_WIDTH}"/>`,
      )
      .join('')
  }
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
  const [length, y] = [km / kmPerPixel(view), view.height - 10]
  const text = km < 1 ? `${formatNumber(Math.round(1000 * km))} m` : `${formatNumber(km)} km`
  return {
    svg: `<path d="M12 ${y - 5}v5h${length.toFixed(1)}v-5" fill="none" stroke="${colour}" stroke-width="1.2"/>`,
    label: { text, x: 12 + length / 2, y: y - 5, colour },
  }
}

/** The map as a vector figure, with its legend and a scale bar, or a note that it is a schematic. */
export function mapSvg(geometry: Geometry, layer: StyledLayer, options: SceneOptions): string {
  const { view, theme } = options
  const { width, height } = view
  const { background, halo, marks, labels } = sceneOf(geometry, layer, options)
  const { text, border } = SURFACES[theme]
  const corner = geometry.schematic
    ? { svg: '', label: { text: 'Schematic: not to scale', x: 72, y: height - 10, colour: text } }
    : scaleBar(view, text)
  const clear = labels.filter(({ x, y }) => x > 170 || y < height - 32)
  const drawn = passesOf({ marks, labels: [...clear, { ...corner.label, onTop: true }] }).flatMap((pass) => [
    ...pass.marks.map(markSvg),
    ...pass.labels.map((label) => labelSvg(label, halo)),
  ])
  const [frame, clip] = [`width="${width}" height="${height}"`, `frame-${width}-${height}`]
  const credits = new Set([geometry, ...(options.context ?? [])].flatMap(({ credit }) => credit ?? []))
  const creditStyle = 'text-anchor="end" font-size="8"'
  const credit = [`fill="${halo}" stroke="${halo}" stroke-width="2.5"`, `fill="${text}"`].map((paint) =>
    credits.size > 0
      ? svgText([...credits].join(' · '), width - 5, height - 5, `${creditStyle} ${paint}`)
      : '',
  )
  const picture =
    `<clipPath id="${clip}"><rect ${frame}/></clipPath><rect ${frame} fill="${background}"/>` +
    `<g clip-path="url(#${clip})" stroke-linecap="round" stroke-linejoin="round">${drawn.join('')}${corner.svg}${credit.join('')}</g>` +
    `<rect ${frame} fill="none" stroke="${border}"/>`
  return figureSvg(picture, layerLegends(layer, theme, geometry), width, height, theme)
}
