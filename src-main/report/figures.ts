import { parseHTML } from 'linkedom'
import { loadBasemap, loadTowns } from '../formats/atlas'
import type { Towns } from '../grid/atlas'
import type { Grid } from '../grid/grid'
import { onceFor } from '../grid/topology'
import type { Chart } from '../results/chart'
import { chartSvg } from '../results/chart-plot'
import type { Layer } from '../results/layer'
import { geometryOf, type Geometry } from '../results/map/geometry'
import { mapSvg } from '../results/map/map-svg'
import { viewportAround } from '../results/map/mercator'
import { layerAtStep } from '../results/map/replay'
import { formatNumber } from '../results/wording'
import { FIGURE_WIDTH, type Block, type Figure } from './model'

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
  const view = viewportAround(geometry.box, half ? HALF_WIDTH : FIGURE_WIDTH, height)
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

/** Two to a row; one left over takes the full width. */
export function chartBlocks(charts: Chart[]): Block[] {
  const { document } = parseHTML('<html></html>')
  const blocks: Block[] = []
  for (let first = 0; first < charts.length; first += 2) {
    const row = charts.slice(first, first + 2)
    const settings = {
      width: row.length === 2 ? HALF_WIDTH : FIGURE_WIDTH,
      height: 230,
      theme: 'light',
      document,
    } as const
    blocks.push({
      kind: 'figures',
      figures: row.map((chart) => ({
        title: chart.title,
        caption: chart.caption,
        svg: chartSvg(chart, settings),
      })),
    })
  }
  return blocks
}
