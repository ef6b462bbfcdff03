import type * as L from 'leaflet'
import { isEmptyBox, type Box } from '../../src-main/results/map/mercator'
import { leafletBounds } from './grid-canvas'

/** How many doublings closer than the whole grid a revealed item is shown. */
const REVEAL_ZOOM = 2
/** A box that is this many halvings smaller than the whole grid is a speck. */
const SPECK_ZOOM = 3
/** In pixels, round a framed box, for the symbols and labels at its edge. */
const MARGIN = 34

export interface MapPlace {
  centre: [number, number]
  zoom: number
}

/** The maps on show, kept on the same place. Until the user moves them, they keep the whole grid in view. */
export class LinkedMaps {
  private readonly maps: L.Map[] = []
  /** We are moving the maps ourselves, so their move events are not the user's. */
  private following = false
  private moved = false
  /** The last move was ours, to show one item. */
  private revealing = false

  constructor(
    private readonly whole: L.LatLngBounds,
    private readonly start?: MapPlace,
  ) {
    this.moved = start !== undefined
  }

  /** Where the user has moved the maps to, if anywhere. */
  get place(): MapPlace | undefined {
    if (!this.moved || !this.first) return undefined
    const { lat, lng } = this.first.getCenter()
    return { centre: [lat, lng], zoom: this.first.getZoom() }
  }

  get first(): L.Map {
    return this.maps[0]
  }

  readonly add = (map: L.Map): (() => void) => {
    if (this.maps.length > 0) map.setView(this.first.getCenter(), this.first.getZoom(), { animate: false })
    else if (this.start) map.setView(this.start.centre, this.start.zoom, { animate: false })
    this.maps.push(map)
    map.on('move', () => this.followLeader(map))
    const resizes = new ResizeObserver(() => this.onResize(map))
    resizes.observe(map.getContainer())
    return () => {
      resizes.disconnect()
      this.maps.splice(this.maps.indexOf(map), 1)
    }
  }

  showAll(): void {
    this.quietly(() =>
      this.maps.forEach((map) =>
        map.fitBounds(this.whole, { padding: [14, 14], maxZoom: 16, animate: false }),
      ),
    )
    this.moved = false
  }

  reveal(box: Box): void {
    if (isEmptyBox(box)) return
    const map = this.first
    const close = Math.min(16, map.getBoundsZoom(this.whole) + REVEAL_ZOOM)
    map.fitBounds(leafletBounds(box), {
      padding: [60, 60],
      maxZoom: Math.max(map.getZoom(), close),
      animate: false,
    })
    this.revealing = true
  }

  /** Moves in to a box that would be hard to see, unless the user has chosen a view. */
  focus(box: Box): void {
    if (isEmptyBox(box) || (this.moved && !this.revealing)) return
    const zoom = this.first.getBoundsZoom(leafletBounds(box))
    if (zoom < this.first.getBoundsZoom(this.whole) + SPECK_ZOOM) return this.leaveRevealed()
    this.first.setView(leafletBounds(box).getCenter(), Math.min(16, zoom - 1), { animate: false })
    this.revealing = true
  }

  /** Fits a box with a margin, wherever the maps were, for a replay that must be seen whole. */
  frame(box: Box): void {
    if (isEmptyBox(box)) return
    // The replay's slider may just have taken a part of the map.
    this.quietly(() => this.first.invalidateSize())
    this.first.fitBounds(leafletBounds(box), { padding: [MARGIN, MARGIN], maxZoom: 16, animate: false })
    this.revealing = true
  }

  /** Returns to the whole grid, unless the user chose the present view. */
  leaveRevealed(): void {
    if (this.revealing) this.showAll()
    this.revealing = false
  }

  private onResize(map: L.Map): void {
    this.quietly(() => map.invalidateSize())
    if (!this.moved) this.showAll()
  }

  private followLeader(leader: L.Map): void {
    if (this.following) return
    this.moved = true
    this.revealing = false
    const others = this.maps.filter((map) => map !== leader)
    this.quietly(() =>
      others.forEach((map) => map.setView(leader.getCenter(), leader.getZoom(), { animate: false })),
    )
  }

  private quietly(move: () => void): void {
    this.following = true
    move()
    this.following = false
  }
}
