import type { NamedRegion } from '../../src-main/formats/hazard/file-facts'
import type { Place } from '../../src-main/results/map/area-marks'
import type { Selected } from '../../src-main/results/map/scene'
import type { MapElement } from '../../src-main/results/map/spatial-index'

const NOTHING: Selected = { nodes: [], lines: [] }

export const only = ({ kind, index }: MapElement): Selected => ({ ...NOTHING, [`${kind}s`]: [index] })

export interface Sketch {
  shape: 'track' | 'area'
  receive(wkt: string): void
}

/** A form field that is waiting for the user to point at the map. */
export interface Picker {
  field: string
  prompt: string
  /** `area` takes the nodes inside a drawn outline, and `shape` the drawing itself. */
  takes: MapElement['kind'] | 'either' | 'area' | 'shape'
  sketch?: Sketch
  receive(picked: Selected): void
}

/** A stored row of one of a result's tables. */
interface ChosenRow {
  result: number
  table: string
  row: number
}

/** The one selection that the map, charts, tables, search and inspector share. */
class Selection {
  selected: Selected = $state.raw(NOTHING)
  /** What the map should move to show. */
  target: Selected | Place | Pick<NamedRegion, 'box'> | undefined = $state.raw()
  picker: Picker | undefined = $state.raw()
  /** The last row chosen that names no node or line, such as a cell of the map. */
  row: ChosenRow | undefined = $state.raw()
  /** The place that the map rings: that of the last row chosen that has one. */
  place: Place | undefined = $state.raw()

  /** What the inspector shows. */
  readonly focus: MapElement | undefined = $derived.by(() => {
    const { nodes, lines } = this.selected
    if (lines.length > 0) return { kind: 'line', index: lines[0] }
    return nodes.length > 0 ? { kind: 'node', index: nodes[0] } : undefined
  })

  /** What was last pointed at for a form. */
  picked: Selected | undefined = $state.raw()

  /** The inspector would push the map aside, so it stays shut while the user is pointing. */
  readonly inspected: MapElement | undefined = $derived(
    this.picker || this.selected === this.picked ? undefined : this.focus,
  )

  /** Selects these items, and brings them into view. */
  reveal(selected: Selected): void {
    // A copy, so that the map moves even if the same items are revealed twice.
    this.target = { ...selected }
    this.selected = this.target
  }

  /** Gives what is selected to a form field that is waiting for it. */
  handTo(picker: Picker): void {
    this.picked = this.selected
    picker.receive(this.selected)
  }

  stopPicking(): void {
    this.picker = undefined
  }

  forgetRow(): void {
    this.row = undefined
    this.place = undefined
  }

  clear(): void {
    this.selected = NOTHING
    this.target = undefined
    this.forgetRow()
    this.stopPicking()
  }
}

export const selection = new Selection()
