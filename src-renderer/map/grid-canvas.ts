import type { Remote } from 'comlink'
import * as L from 'leaflet'
import { latOfY, lonOfX, xOfLon, yOfLat, type Box, type Viewport } from '../../src-main/results/map/mercator'
import type { Drawer, Picture } from './map-worker'

/** Drawn beyond each edge, as a share of the map's size, so that a drag uncovers no blank. */
const PADDING = 0.2

export const leafletBounds = ([left, top, right, bottom]: Box): L.LatLngBounds =>
  L.latLngBounds([latOfY(bottom), lonOfX(left)], [latOfY(top), lonOfX(right)])

export const worldPoint = ({ lng, lat }: L.LatLng): [number, number] => [xOfLon(lng), yOfLat(lat)]

export function viewportOf(map: L.Map, padding = 0): Viewport {
  const scale = 256 * 2 ** map.getZoom()
  const size = map.getSize()
  const margin = size.multiplyBy(padding).round()
  const corner = map.getPixelBounds().getTopLeft().subtract(margin)
  return {
    left: corner.x / scale,
    top: corner.y / scale,
    scale,
    width: size.x + 2 * margin.x,
    height: size.y + 2 * margin.y,
  }
}

/** The whole grid as one canvas. Leaflet moves and scales the last picture while the worker draws the next. */
export class GridCanvas {
  private readonly canvas = document.createElement('canvas')
  private readonly overlay: L.SVGOverlay
  private picture?: Picture
  private drawing = false
  private outdated = false
  private zooming = false

  constructor(
    private readonly map: L.Map,
    private readonly drawer: Remote<Drawer>,
    /** Told which groups of equipment each picture had no room for. */
    private readonly oncrowded: (labels: string[]) => void,
  ) {
    // This overlay places any element over given bounds, though it is typed for SVG.
    this.overlay = L.svgOverlay(this.canvas as unknown as SVGElement, map.getBounds()).addTo(map)
    map.on('zoomanim', () => {
      this.zooming = true
    })
    map.on('zoomend', () => {
      this.zooming = false
    })
    map.on('drag moveend resize', () => void this.redraw())
    map.on('unload', () => {
      this.picture = undefined
    })
  }

  show(picture: Picture): void {
    this.picture = picture
    void this.redraw()
  }

  /** Draws one picture at a time. All requests that come meanwhile are answered by one more picture. */
  private async redraw(): Promise<void> {
    this.outdated = true
    if (this.drawing) return
    this.drawing = true
    this.canvas.ariaBusy = 'true'
    try {
      while (this.outdated && this.picture && !this.zooming) {
        this.outdated = false
        const view = viewportOf(this.map, PADDING)
        if (view.width * view.height === 0) continue
        const { bitmap, crowded } = await this.drawer.draw(this.picture, view, devicePixelRatio)
        this.place(bitmap, view)
        this.oncrowded(crowded)
      }
    } finally {
      this.drawing = false
      this.canvas.ariaBusy = String(this.outdated)
    }
  }

  private place(bitmap: ImageBitmap, { left, top, scale, width, height }: Viewport): void {
    if (this.zooming || !this.picture) return bitmap.close()
    Object.assign(this.canvas, { width: bitmap.width, height: bitmap.height })
    this.canvas.getContext('bitmaprenderer')?.transferFromImageBitmap(bitmap)
    this.overlay.setBounds(leafletBounds([left, top, left + width / scale, top + height / scale]))
  }
}

/** Web Mercator without Leaflet's clamp at 85°, which would squash a picture that reaches past it. */
export const UNCLAMPED_MERCATOR: L.CRS = Object.assign(Object.create(L.CRS.EPSG3857) as L.CRS, {
  projection: { ...L.Projection.SphericalMercator, MAX_LATITUDE: 90 },
})
