import { parseHTML } from 'linkedom'
import { onceFor } from '../../engine/once'
import { loadBasemap, loadTowns } from '../../formats/gis/atlas'
import type { Towns } from '../../grid/atlas'
import type { Grid } from '../../grid/grid'
import type { Chart } from '../../results/charts/chart'
import { chartSvg } from '../../results/charts/chart-plot'
import type { Layer } from '../../results/layer'
import { boxOfLayer } from '../../results/map/framing'
import { geometryOf, type Geometry } from '../../results/map/geometry'
import { mapSvg } from '../../results/map/map-svg'
import { viewportAround } from '../../results/map/mercator'
import { layerAtStep } from '../../results/map/replay'
import { formatNumber } from '../../results/sentences/phrases'
import { FIGURE_WIDTH, type Block, type Figure } from '../model'

const HALF_WIDTH = FIGURE_WIDTH / 2 - 6

export const drawnGeometry: (grid: Grid) => Geometry = onceFor(geometryOf)

export interface MapSettings {
  height?: number
  half?: boolean
  towns?: Towns
}

export function mapFigure(
  geometry: Geometry,
  layer: Layer,
  { height = 380, half, towns }: MapSettings = {},
): Figure {
  const { replay } = layer
  const shown = replay ? layerAtStep(geometry, layer, replay.initialStep) : layer
  const view = viewportAround(boxOfLayer(geometry, shown), half ? HALF_WIDTH : FIGURE_WIDTH, height)
  // A coarser grain keeps the map of a large grid to a few hundred kilobytes.
  const grain = geometry.x.length + geometry.from.length > 60_000 ? 1.8 : 1
  const svg = mapSvg(geometry, shown, {
    view,
    theme: 'light',
    grain,
    atlas: { ...loadBasemap(), towns: towns ?? loadTowns() },
  })
  const when = replay ? `, after ${replay.stepName.toLowerCase()} ${formatNumber(replay.initialStep)}` : ''
  return { title: layer.title + when, svg }
}

/** A chart of one point says less than its sentence does. */
export const isWorthDrawing = ({ series }: Chart): boolean =>
  series.reduce((points, { x }) => points + x.length, 0) > 1

export function chartFigure(chart: Chart, half: boolean, height = 230): Figure {
  const { document } = parseHTML('<html></html>')
  const svg = chartSvg(chart, { width: half ? HALF_WIDTH : FIGURE_WIDTH, height, theme: 'light', document })
  return { title: chart.title, caption: chart.caption, svg }
}

/** Two to a row; one left over takes the full width. */
export function chartBlocks(charts: Chart[]): Block[] {
  const drawn = charts.filter(isWorthDrawing)
  const rows = drawn.flatMap((_, first) => (first % 2 ? [] : [drawn.slice(first, first + 2)]))
  return rows.map((row) => ({
    kind: 'figures',
    figures: row.map((chart) => chartFigure(chart, row.length === 2)),
  }))
}
