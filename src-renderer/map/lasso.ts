import * as L from 'leaflet'
import { worldPoint } from './grid-canvas'

/** Lets the user drag round an area instead of panning. Returns the function that ends this. */
export function startLasso(map: L.Map, onOutline: (polygon: number[]) => void): () => void {
  const outline = L.polygon([], { color: 'var(--accent)', weight: 2, interactive: false }).addTo(map)
  let points: L.LatLng[] | undefined
  const handlers: L.LeafletEventHandlerFnMap = {
    mousedown({ latlng }) {
      points = [latlng]
    },
    mousemove({ latlng }) {
      if (!points) return
      points = [...points, latlng]
      outline.setLatLngs(points)
    },
    mouseup() {
      if (points && points.length > 2) onOutline(points.flatMap(worldPoint))
      points = undefined
    },
  }
  map.on(handlers).dragging.disable()
  return () => {
    map.off(handlers).dragging.enable()
    outline.remove()
  }
}
