import * as L from 'leaflet'
import type { Sketch } from '../state/selection.svelte'

const degrees = (value: number): number => Number(value.toFixed(4))

/** Lets the user click out a track or an area, and passes it on as WKT whenever it is whole. Returns the function that ends this. */
export function startSketch(map: L.Map, { shape, receive }: Sketch): () => void {
  const style = { color: 'var(--accent)', weight: 2.5, interactive: false }
  const outline = (shape === 'area' ? L.polygon([], style) : L.polyline([], style)).addTo(map)
  const corners = L.layerGroup().addTo(map)
  const points: L.LatLng[] = []
  function click({ latlng }: L.LeafletMouseEvent): void {
    points.push(latlng)
    outline.setLatLngs(points)
    L.circleMarker(latlng, { ...style, radius: 3 }).addTo(corners)
    const text = points.map(({ lng, lat }) => `${degrees(lng)} ${degrees(lat)}`)
    if (shape === 'track' && points.length >= 2) receive(`LINESTRING(${text.join(', ')})`)
    if (shape === 'area' && points.length >= 3) receive(`POLYGON((${[...text, text[0]].join(', ')}))`)
  }
  map.on('click', click)
  return () => {
    map.off('click', click)
    outline.remove()
    corners.remove()
  }
}
