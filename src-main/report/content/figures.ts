import { parseHTML } from 'linkedom'
import { onceFor } from '../../engine/once'
import { loadBasemap, loadTowns } from '../../formats/gis/atlas'
import type { Towns } from '../../grid/atlas'
import type { Grid } from '../../grid/grid'
import type { Chart } from '../../results/charts/chart'
import { chartLegends, chartSvg } from '../../results/charts/chart-plot'
import { heightWithLegends } from '../../results/figure-svg'
import type { Layer, Shape } from '../../results/layer'
import { layerLegends } from '../../results/legend'
import { equipmentMarks } from '../../results/map/feeders/equipment-marks'
import { boxOfLayer } from '../../results/map/framing'
import { boxOfPath, geometryOf, xNear, type Geometry } from '../../results/map/geometry'
import { mapSvg } from '../../results/map/map-svg'
import { viewportAround, yOfLat, type Viewport } from '../../results/map/mercator'
import { layerAtStep } from '../../results/map/replay'
import { formatNumber } from '../../results/sentences/phrases'
import { FIGURE_WIDTH, type Block, type Figure, type Section } from '../model'

const HALF_WIDTH = FIGURE_WIDTH / 2 - 6

export const drawnGeometry: (grid: Grid) => Geometry = onceFor(geometryOf)

export interface MapSettings {
  height?: number
  half?: boolean
  towns?: Towns
  caption?: string
}

/** A figure that is drawn when its `svg` is first read. The layout tries several sizes, and most are never printed. */
function lazyFigure(about: Omit<Figure, 'svg'>, draw: () => string): Figure {
  let svg: string | undefined
  return {
    ...about,
    get svg() {
      svg ??= draw()
      return svg
    },
  }
}

export function mapFigure(
  geometry: Geometry,
  layer: Layer,
  { height = 380, half, towns, caption }: MapSettings = {},
): Figure {
  const { replay } = layer
  const shown = replay ? layerAtStep(geometry, layer, replay.initialStep) : layer
  const width = half ? HALF_WIDTH : FIGURE_WIDTH
  const when = replay ? `, after ${replay.stepName.toLowerCase()} ${formatNumber(replay.initialStep)}` : ''
  const viewOf = (): Viewport => viewportAround(boxOfLayer(geometry, shown), width, height)
  const equipment =
    geometry.equipment && equipmentMarks(geometry, shown, { view: viewOf(), theme: 'light', grain: 1 })
  const legends = layerLegends(shown, 'light', geometry, equipment?.crowded)
  const size = { width, height: heightWithLegends(legends, width, height) }
  return lazyFigure(
    { title: layer.title + when, caption: caption ?? replay?.captions?.[replay.initialStep], size },
    () =>
      mapSvg(geometry, shown, {
        view: viewOf(),
        theme: 'light',
        // A coarser grain keeps the map of a large grid to a few hundred kilobytes.
        grain: geometry.x.length + geometry.from.length > 60_000 ? 1.8 : 1,
        atlas: { ...loadBasemap(), towns: towns ?? loadTowns() },
      }),
  )
}

/** A geometry with no nodes or lines, whose box holds the shapes. */
export function emptyGeometryAround(shapes: Shape[], meridian: number, credit?: string): Geometry {
  const corners = shapes.flatMap(({ rings }) => rings[0])
  return {
    x: new Float64Array(0),
    y: new Float64Array(0),
    from: new Int32Array(0),
    to: new Int32Array(0),
    inService: new Uint8Array(0),
    box: boxOfPath(corners.flatMap(([lon, lat]) => [xNear(lon, meridian), yOfLat(lat)])),
    schematic: false,
    meridian,
    credit,
  }
}

/** The map of a section's layer. Without the section's grid, only a layer of areas can be drawn. */
export function sectionMap(section: Section, layer: Layer, settings: MapSettings): Figure | undefined {
  const grid = section.ownGrid ?? section.grid
  if (grid) return mapFigure(drawnGeometry(grid), layer, settings)
  const shapes = layer.areas?.shapes ?? []
  if (!section.towns || shapes.length === 0) return undefined
  const caption = 'Areas with very few customers are withheld.'
  return mapFigure(emptyGeometryAround(shapes, shapes[0].lon), layer, {
    ...settings,
    towns: section.towns,
    caption,
  })
}

/** A chart of one point says less than its sentence does. */
export const isWorthDrawing = ({ series }: Chart): boolean =>
  series.reduce((points, { x }) => points + x.length, 0) > 1

export function chartFigure(chart: Chart, half: boolean, height = 230): Figure {
  const width = half ? HALF_WIDTH : FIGURE_WIDTH
  const size = { width, height: heightWithLegends(chartLegends(chart, 'light'), width, height) }
  return lazyFigure({ title: chart.title, caption: chart.caption, size }, () => {
    const { document } = parseHTML('<html></html>')
    return chartSvg(chart, { width, height, theme: 'light', document })
  })
}

/** Sets charts two to a row. Wide ones follow, and take the full width, as does one that is left over. */
export function chartBlocks(charts: Chart[]): Block[] {
  const drawn = charts.filter(isWorthDrawing)
  const narrow = drawn.filter(({ wide }) => !wide)
  const pairs = narrow.flatMap((_, first) => (first % 2 ? [] : [narrow.slice(first, first + 2)]))
  const rows = [...pairs, ...drawn.filter(({ wide }) => wide).map((chart) => [chart])]
  return rows.map((row) => ({
    kind: 'figures',
    figures: row.map((chart) => chartFigure(chart, row.length === 2)),
  }))
}
