import type * as L from 'leaflet'
import { isEmptyBox, type Box } from '../../src-main/results/map/mercator'
import { leafletBounds } from './grid-canvas'

/** How many doublings closer than the whole grid a revealed item is shown. */
const REVEAL_ZOOM = 2
/** In pixels, round a framed box, for the symbols and labels at its edge. */
const MARGIN = 42
/** The same round the whole grid. */
const EDGE = 18
/** The legend takes no more than this share of the map's width from what is framed. */
const MOST_FOR_LEGEND = 0.35

export interface MapPlace {
  centre: [number, number]
  zoom: number
}

/** The maps on show, kept on the same place. Until the user moves them, they keep the result in view, or else the whole grid. */
export class LinkedMaps {
  private readonly maps: L.Map[] = []
  /** We are moving the maps ourselves, so their move events are not the user's. */
  private following = false
  private moved = false
  /** The last move was ours, to show one item. */
  private revealing = false
  /** What the result on show is about. */
  private subject?: L.LatLngBounds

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
    this.subject = undefined
    this.showSubject()
  }

  /** The legend lies over the map's right edge, so the subject is fitted into what it leaves. */
  private showSubject(): void {
    const margin = this.subject ? MARGIN : EDGE
    const container = this.first.getContainer()
    const legend = container.parentElement?.querySelector('.map-legend')?.clientWidth ?? 0
    const padding: L.FitBoundsOptions = {
      paddingTopLeft: [margin, margin],
      paddingBottomRight: [margin + Math.min(legend, MOST_FOR_LEGEND * container.clientWidth), margin],
    }
    this.quietly(() =>
      this.maps.forEach((map) =>
        map.fitBounds(this.subject ?? this.whole, { ...padding, maxZoom: 16, animate: false }),
      ),
    )
    this.moved = false
    this.revealing = false
  }

  /** An item is shown with its surroundings, and an area as large as the map allows. */
  reveal(box: Box, isArea = false): void {
    if (isEmptyBox(box)) return
    const map = this.first
    const close = Math.min(16, map.getBoundsZoom(this.whole) + REVEAL_ZOOM)
    map.fitBounds(leafletBounds(box), {
      padding: [60, 60],
      maxZoom: isArea ? 16 : Math.max(map.getZoom(), close),
      animate: false,
    })
    this.revealing = true
  }

  /** Goes to what a result is about, or without a box to the whole grid, unless the user has chosen a view. */
  focus(box?: Box): void {
    this.subject = box && !isEmptyBox(box) ? leafletBounds(box) : undefined
    if (!this.moved || (this.subject && this.revealing)) this.showSubject()
  }

  /** Goes to a box wherever the maps were, for a replay that must be seen whole. */
  frame(box: Box): void {
    this.moved = false
    // The replay's slider may just have taken a part of the map.
    this.quietly(() => this.first.invalidateSize())
    this.focus(box)
  }

  /** Returns from one item to the result, unless the user chose the present view. */
  leaveRevealed(): void {
    if (this.revealing) this.showSubject()
  }

  private onResize(map: L.Map): void {
    this.quietly(() => map.invalidateSize())
    if (!this.moved) this.showSubject()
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
