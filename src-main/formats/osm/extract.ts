// The part of an OpenStreetMap file that a reader asks for, whatever the file's encoding.
import { withRoom } from '../../grid/columns/text-builder'

export type Tags = Record<string, string | undefined>

/** For each key, the values that make an element wanted. */
export type Selection = Record<string, string[]>

export interface OsmNode {
  id: number
  tags: Tags
}

export interface Way extends OsmNode {
  nodes: ArrayLike<number>
}

export interface RelationMember {
  type: 'node' | 'way' | 'relation'
  id: number
  role: string
}

export interface Relation extends OsmNode {
  members: RelationMember[]
}

/** The selected elements, the ways that the selected relations name, and at least the places that all these need. */
export interface OsmExtract {
  nodes: OsmNode[]
  ways: Way[]
  relations: Relation[]
  places: OsmNodePlaces
}

export const noTags = (): Tags => Object.create(null) as Tags

export function isSelected(tags: Tags, selection: Selection): boolean {
  for (const key in selection) if (selection[key].includes(tags[key] ?? '')) return true
  return false
}

export const memberIds = (relations: Relation[], wanted: RelationMember['type']): number[] =>
  relations.flatMap(({ members }) => members.filter(({ type }) => type === wanted).map(({ id }) => id))

/** The first position of a sorted list whose value is not below `value`. */
export function lowerBound(sorted: Float64Array, value: number): number {
  let low = 0
  let high = sorted.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (sorted[middle] < value) low = middle + 1
    else high = middle
  }
  return low
}

/** Files give degrees to seven decimals. */
const UNITS_PER_DEGREE = 1e7

/** Where nodes lie, in 16 bytes each, since a file may list millions. All are added before any is looked up. */
export class OsmNodePlaces {
  private count = 0
  private ids = new Float64Array(64)
  private units = new Int32Array(128)
  private isIndexed = false

  /** A place that is not on Earth is left out. */
  add(id: number, lon: number, lat: number): void {
    if (!(Math.abs(lon) <= 180 && Math.abs(lat) <= 90) || Number.isNaN(id)) return
    this.ids = withRoom(this.ids, this.count + 1)
    this.units = withRoom(this.units, 2 * this.count + 2)
    this.units[2 * this.count] = Math.round(lon * UNITS_PER_DEGREE)
    this.units[2 * this.count + 1] = Math.round(lat * UNITS_PER_DEGREE)
    this.ids[this.count++] = id
  }

  get(id: number): [lon: number, lat: number] | undefined {
    if (!this.isIndexed) this.index()
    const at = lowerBound(this.ids, id)
    if (this.ids[at] !== id) return undefined
    return [this.units[2 * at] / UNITS_PER_DEGREE, this.units[2 * at + 1] / UNITS_PER_DEGREE]
  }

  /** Sorts the nodes by id, unless they came in that order. */
  private index(): void {
    this.ids = this.ids.subarray(0, this.count)
    const { ids, units } = this
    this.isIndexed = true
    if (ids.every((id, at) => at === 0 || ids[at - 1] <= id)) return
    const order = Array.from(ids.keys()).sort((a, b) => ids[a] - ids[b])
    this.ids = ids.map((_, at) => ids[order[at]])
    this.units = new Int32Array(2 * ids.length).map((_, at) => units[2 * order[at >> 1] + (at & 1)])
  }
}

/** An unbroken stretch of a way. */
export interface WayStretch {
  nodes: number[]
  lon: number[]
  lat: number[]
}

/** The way, cut wherever it names a node that the file lacks, as happens at the border of an extract. */
export function runsOf({ nodes }: Way, places: OsmNodePlaces): WayStretch[] {
  const runs: WayStretch[] = []
  let run: WayStretch | undefined
  for (let at = 0; at < nodes.length; at++) {
    const place = places.get(nodes[at])
    if (!place) {
      run = undefined
      continue
    }
    if (!run) {
      run = { nodes: [], lon: [], lat: [] }
      runs.push(run)
    }
    run.nodes.push(nodes[at])
    run.lon.push(place[0])
    run.lat.push(place[1])
  }
  return runs
}
