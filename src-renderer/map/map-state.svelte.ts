import type { Remote } from 'comlink'
import { session } from '../state/session.svelte'
import type { LinkedMaps, MapPlace } from './linked-maps'
import type { Drawer, LayerInfo } from './map-worker'

export const GRID_LAYER = 'grid-layer'

export const routeOfLayer = (id: string): string =>
  id ? `results/${session.mapped?.id}/layers/${id}` : GRID_LAYER

/** What the charts and the inspector need to know of the map. */
class MapState {
  drawer: Remote<Drawer> | undefined = $state.raw()
  replay: LayerInfo['replay'] = $state.raw()
  maps?: LinkedMaps
  /** From a project, for the map to start with. */
  restored: { place?: MapPlace; step?: number } = {}
}

export const mapState = new MapState()
