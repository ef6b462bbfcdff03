import { onceFor } from '../../engine/once'
import type { Basemap, Outlines, Towns } from '../../grid/atlas'
import { textAt } from '../../grid/columns/text-column'
import { SURFACES, type Theme } from '../palette'
import { boxOfPath } from './geometry'
import type { LabelPlacer, Mark } from './marks'
import { boxOf, latOfY, xOfLon, yOfLat, type Viewport } from './mercator'

export interface Atlas extends Basemap {
  towns: Towns
}

const PIXELS_PER_TOWN = 22_000
const MOST_TOWNS_TRIED = 600
/** Outlines are cut off this far outside the picture, where their cut edges cannot show. */
const MARGIN = 8

const pathsOf = onceFor(({ offsets, lon, lat }: Outlines) =>
  Array.from({ length: offsets.length - 1 }, (_, outline) => {
    const path = new Float64Array(2 * (offsets[outline + 1] - offsets[outline]))
    for (let i = 0, point = offsets[outline]; i < path.length; i += 2, point++) {
      path[i] = xOfLon(lon[point])
      path[i + 1] = yOfLat(lat[point])
    }
    return { path, box: boxOfPath(path) }
  }),
)

/** The outlines in view as paths in pixels, without the vertices that could not be seen. */
function outlinePoints(outlines: Outlines, view: Viewport, grain: number): number[] {
  const { scale, width, height } = view
  const [left, top, right, bottom] = boxOf(view)
  const points: number[] = []
  // One bit for each edge of the picture that the point lies beyond.
  const sidesOutside = (x: number, y: number): number =>
    Number(x < -MARGIN) |
    (Number(x > width + MARGIN) << 1) |
    (Number(y < -MARGIN) << 2) |
    (Number(y > height + MARGIN) << 3)
  // A view across the 180th meridian shows the next copy of the world too.
  for (const world of [-1, 0, 1])
    for (const { path, box } of pathsOf(outlines)) {
      if (box[0] + world > right || box[2] + world < left || box[1] > bottom || box[3] < top) continue
      if ((box[2] - box[0] + box[3] - box[1]) * scale < 2 * grain) continue
      const xAt = (i: number): number => (path[i] + world - left) * scale
      const yAt = (i: number): number => (path[i + 1] - top) * scale
      let [lastX, lastY] = [Infinity, Infinity]
      for (let i = 0; i < path.length; i += 2) {
        const x = xAt(i)
        const y = yAt(i)
        if (i > 0 && i + 2 < path.length) {
          if (Math.abs(x - lastX) + Math.abs(y - lastY) < grain) continue
          // A vertex can go if it lies beyond the same edge as the vertices on either side.
          if (sidesOutside(x, y) & sidesOutside(lastX, lastY) & sidesOutside(xAt(i + 2), yAt(i + 2))) continue
        }
        points.push(x, y)
        lastX = x
        lastY = y
      }
      points.push(NaN, NaN)
    }
  return points
}

export function basemapMarks(
  { land, borders }: Basemap,
  view: Viewport,
  theme: Theme,
  grain: number,
  overTiles = false,
): Mark[] {
  return [
    {
      kind: overTiles ? 'stroke' : 'fill',
      colour: SURFACES[theme][overTiles ? 'border' : 'land'],
      size: 0.8,
      points: outlinePoints(land, view, grain),
    },
    {
      kind: 'stroke',
      colour: SURFACES[theme].border,
      size: 0.8,
      points: outlinePoints(borders, view, grain),
    },
  ]
}

/** The user's own GIS layers. An outline of one point is a dot. */
export function contextMarks(layers: Outlines[], view: Viewport, theme: Theme, grain: number): Mark[] {
  const colour = SURFACES[theme].context
  const [left, top, right, bottom] = boxOf(view)
  return layers.flatMap((layer): Mark[] => {
    const dots = pathsOf(layer)
      .filter(
        ({ path }) =>
          path.length === 2 && path[0] > left && path[0] < right && path[1] > top && path[1] < bottom,
      )
      .flatMap(({ path }) => [(path[0] - left) * view.scale, (path[1] - top) * view.scale])
    return [
      { kind: 'stroke', colour, size: 0.9, points: outlinePoints(layer, view, grain) },
      { kind: 'dots', colour, size: 4, points: dots },
    ]
  })
}

/** Names the most populous towns in view that have room. */
export function labelTowns(towns: Towns, view: Viewport, theme: Theme, placer: LabelPlacer): void {
  const [left, top, right, bottom] = boxOf(view)
  const [north, south] = [latOfY(top), latOfY(bottom)]
  let wanted = Math.ceil((view.width * view.height) / PIXELS_PER_TOWN)
  for (let town = 0, tried = 0; town < towns.lon.length && wanted > 0 && tried < MOST_TOWNS_TRIED; town++) {
    if (towns.lat[town] > north || towns.lat[town] < south) continue
    // The first copy of the town that lies east of the view's left edge.
    const x = xOfLon(towns.lon[town]) + Math.ceil(left - xOfLon(towns.lon[town]))
    if (x > right) continue
    tried++
    const y = (yOfLat(towns.lat[town]) - top) * view.scale + 4
    const label = {
      text: textAt(towns.name, town),
      x: (x - left) * view.scale,
      y,
      colour: SURFACES[theme].muted,
    }
    if (label.text && placer.offerNearby(label, 26)) wanted--
  }
}
