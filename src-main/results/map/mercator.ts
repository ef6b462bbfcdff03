import { EARTH_RADIUS_KM, RADIANS } from '../../engine/spatial/sphere'

// Web Mercator, with the world as the unit square and y growing southwards.

export const xOfLon = (lon: number): number => lon / 360 + 0.5

export function yOfLat(lat: number): number {
  const sine = Math.sin(Math.max(-85, Math.min(85, lat)) * RADIANS)
  return 0.5 - Math.log((1 + sine) / (1 - sine)) / (4 * Math.PI)
}

export const lonOfX = (x: number): number => (x - 0.5) * 360

export const latOfY = (y: number): number => Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI)) / RADIANS

export type Box = [left: number, top: number, right: number, bottom: number]

/** True for the box round no points, or round points without a place. */
export const isEmptyBox = ([left, , right]: Box): boolean => !(left <= right)

/** A picture of the map: its top left corner in the unit square, and `scale` pixels to the world's width. */
export interface Viewport {
  left: number
  top: number
  scale: number
  width: number
  height: number
}

export const boxOf = ({ left, top, scale, width, height }: Viewport): Box => [
  left,
  top,
  left + width / scale,
  top + height / scale,
]

/** About 400 m, so that a single point still has surroundings. */
const SMALLEST_SPAN = 1e-5

export function viewportAround([left, top, right, bottom]: Box, width: number, height: number): Viewport {
  const scale =
    0.9 *
    Math.min(width / Math.max(right - left, SMALLEST_SPAN), height / Math.max(bottom - top, SMALLEST_SPAN))
  return {
    left: (left + right - width / scale) / 2,
    top: (top + bottom - height / scale) / 2,
    scale,
    width,
    height,
  }
}

export function kmPerPixel({ top, scale, height }: Viewport): number {
  return (2 * Math.PI * EARTH_RADIUS_KM * Math.cos(latOfY(top + height / 2 / scale) * RADIANS)) / scale
}
