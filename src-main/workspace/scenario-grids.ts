import { isTie } from '../engine/feeders/devices'
import { changedGrid } from '../grid/changes/changed-grid'
import type { Change } from '../grid/changes/changes'
import type { Grid } from '../grid/grid'
import type { Layer } from '../results/layer'
import { equipmentOf } from '../results/map/feeders/equipment'
import type { Geometry } from '../results/map/geometry'
import { gridLayer } from '../results/map/grid-layer'
import type { DrawnGrid } from './jobs/open'

const GRIDS_KEPT = 4

/** A grid as each list of changes leaves it. The last few are kept, so that what is derived from them is too. */
export class ScenarioGrids {
  private readonly recent = new Map<readonly Change[], Grid>()

  constructor(private readonly drawn: DrawnGrid) {}

  /** Throws an InputError if the changes do not fit the grid. */
  gridWith(changes: readonly Change[]): Grid {
    if (changes.length === 0) return this.drawn.grid
    const grid = this.recent.get(changes) ?? changedGrid(this.drawn.grid, changes)
    this.recent.delete(changes)
    this.recent.set(changes, grid)
    if (this.recent.size > GRIDS_KEPT) this.recent.delete([...this.recent.keys()][0])
    return grid
  }

  /** The nodes stay where they are, also in a schematic. */
  geometryWith(changes: readonly Change[]): Geometry {
    const { geometry } = this.drawn
    const grid = this.gridWith(changes)
    const { from, to, inService, routes } = grid.lines
    return {
      ...geometry,
      from,
      to,
      inService,
      equipment: equipmentOf(grid),
      routes: geometry.routes && routes && { ...geometry.routes, offsets: routes.offsets },
    }
  }

  /** The grid itself, with the scenario's new lines marked. */
  layerWith(changes: readonly Change[]): Layer {
    const grid = this.gridWith(changes)
    const first = this.drawn.grid.lines.count
    if (grid.lines.count === first) return this.drawn.layer
    // A new tie is dashed like any other, which a solid mark would hide.
    const added = (ends: Int32Array): Int32Array =>
      ends.subarray(first).filter((_, i) => !grid.devices || !isTie(grid.devices, first + i))
    const from = added(grid.lines.from)
    if (from.length === 0) return gridLayer(grid)
    return {
      ...gridLayer(grid),
      links: {
        title: 'Scenario',
        from,
        to: added(grid.lines.to),
        values: new Uint8Array(from.length),
        scale: { kind: 'classes', classes: [{ label: 'New line', colour: 'ink', weight: 2 }] },
      },
    }
  }
}
