import type { Remote } from 'comlink'
import { session } from '../state/session.svelte'
import type { LinkedMaps, MapPlace } from './linked-maps'
import type { Drawer, LayerInfo } from './map-worker'

/** The map keeps layers by their routes, and a layer of lines is as long as the scenario's new lines make it. */
export function routeOfLayer(id: string): string {
  const route = id ? `results/${session.mapped?.id}/layers/${id}` : 'grid-layer'
  return session.grid?.newLines ? `${route}?revision=${session.grid.revision}` : route
}

/** What the charts and the inspector need to know of the map. */
class MapState {
  drawer: Remote<Drawer> | undefined = $state.raw()
  replay: LayerInfo['replay'] = $state.raw()
  maps?: LinkedMaps
  /** From a project, for the map to start with. */
  restored: { place?: MapPlace; step?: number } = {}
}

export const mapState = new MapState()
