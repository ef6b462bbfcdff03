import type { Remote } from 'comlink'
import type { Background } from '../../src-main/workspace/protocol'
import { post } from '../api'
import { activity } from '../state/activity.svelte'
import { session } from '../state/session.svelte'
import type { LinkedMaps, MapPlace } from './linked-maps'
import type { Drawer, LayerInfo, StyleRequest } from './map-worker'

/** The layer panel's choices are kept with the studies' forms, and so with the project. */
const FORM = 'map'

export type MapChoices = {
  filterBy?: string
  min?: number
  max?: number
  without?: string[]
  colourBy?: string
  sizeBy?: string
  labels?: boolean
  hidesEquipment?: boolean
  /** The handles of the background's files. */
  background?: string[]
}

/**
 * The route of a layer, by which the map worker caches it. New lines change a layer's length, so the route then holds
 * the revision.
 */
export function routeOfLayer(id: string): string {
  const route = id ? `results/${session.mapped?.id}/layers/${id}` : 'grid-layer'
  return session.grid?.newLines ? `${route}?revision=${session.grid.revision}` : route
}

/** Names the result on the map and the state of the grid, for routes whose answers depend on them. */
export const runQuery = (): string => `run=${session.mapped?.id ?? ''}&revision=${session.grid?.revision}`

export const routeOfColumn = (id: string): string => `map/column?id=${encodeURIComponent(id)}&${runQuery()}`

/** What the charts and the inspector need to know of the map, and how the user has styled it. */
class MapState {
  drawer: Remote<Drawer> | undefined = $state.raw()
  replay: LayerInfo['replay'] = $state.raw()
  isPlaying = $state(false)
  maps?: LinkedMaps
  /** The place and step that a project was saved with, which the map starts from. */
  restored: { place?: MapPlace; step?: number } = {}
  /** The legend's entries that are switched off. */
  off: string[] = $state.raw([])
  background: (Background & { version: number }) | undefined = $state.raw()
  tileServer = $state('')
  private backgrounds = 0

  get choices(): MapChoices {
    return session.forms[FORM] ?? {}
  }

  get style(): StyleRequest {
    const { filterBy, min, max, without, colourBy, sizeBy, labels, hidesEquipment } = $state.snapshot(
      this.choices,
    )
    return {
      colourBy: colourBy && routeOfColumn(colourBy),
      sizeBy: sizeBy && routeOfColumn(sizeBy),
      filter: filterBy ? { by: routeOfColumn(filterBy), min, max, without } : undefined,
      off: this.off,
      labels,
      hidesEquipment,
      shapes: this.background?.hasShapes ? `map/shapes?version=${this.background.version}` : undefined,
      overTiles: this.background?.tiles !== undefined,
    }
  }

  choose(choices: MapChoices): void {
    session.forms[FORM] = { ...this.choices, ...choices }
  }

  async setBackground(handles: string[], server: string = this.tileServer): Promise<void> {
    const background = await activity.run('Reading the background', () =>
      post<Background>('map/background', { handles, server }),
    )
    if (!background) return
    this.background = { ...background, version: ++this.backgrounds }
    this.tileServer = server
    this.choose({ background: handles })
  }

  /** Starts afresh for a newly opened grid, with the background that its project names. */
  reset(): void {
    this.off = []
    this.background = undefined
    this.tileServer = ''
    if (this.choices.background?.length) void this.setBackground(this.choices.background)
  }
}

export const mapState = new MapState()
