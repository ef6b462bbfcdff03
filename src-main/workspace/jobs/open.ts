import { computeOn } from '../../compute/compute'
import { readGrid, type ReadOptions } from '../../formats/import/read-grid'
import { isLogAlone, type Grid } from '../../grid/grid'
import type { Layer } from '../../results/layer'
import { geometryOf, type Geometry } from '../../results/map/geometry'
import { gridLayer } from '../../results/map/grid-layer'
import { logLayer } from '../../results/map/log-places'
import type { JobContext } from '../job-context'

export interface DrawnGrid {
  grid: Grid
  geometry: Geometry
  layer: Layer
}

export type GridSource = { inputs: string[]; readOptions: ReadOptions } | { grid: Grid }

export default async function open(source: GridSource, context: JobContext): Promise<DrawnGrid> {
  context.onProgress?.({ label: 'Reading the files' })
  const grid =
    'grid' in source
      ? source.grid
      : await readGrid(source.inputs, source.readOptions, computeOn(context.backend, context))
  context.onProgress?.({ label: 'Preparing the map' })
  const layer = grid.log && isLogAlone(grid) ? logLayer(grid.log) : gridLayer(grid)
  return { grid, geometry: geometryOf(grid), layer }
}
