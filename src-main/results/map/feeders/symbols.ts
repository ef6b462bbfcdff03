// The shapes of a feeder's equipment, which the map, its legends and the site diagram share.
import type { DeviceKind } from '../../../engine/feeders/devices'

export type EquipmentSymbol = Exclude<DeviceKind, 'none'> | 'source'

const hexagon = (radius: number): number[] =>
  [0, 1, 2, 3, 4, 5].flatMap((corner) => [
    radius * Math.sin((corner * Math.PI) / 3),
    radius * Math.cos((corner * Math.PI) / 3),
  ])

/** Corners as x, y, x, y…, for a symbol of radius 1. */
const OUTLINES: Record<EquipmentSymbol, number[]> = {
  source: hexagon(1.3),
  breaker: [-0.95, -0.95, 0.95, -0.95, 0.95, 0.95, -0.95, 0.95],
  recloser: [0, -1.3, 1.3, 0, 0, 1.3, -1.3, 0],
  switch: [0, -1.2, 1.1, 0.8, -1.1, 0.8],
  fuse: [-1, -0.45, 1, -0.45, 1, 0.45, -1, 0.45],
}

export const SYMBOL_NAMES: Record<EquipmentSymbol, string> = {
  source: 'Source',
  breaker: 'Breaker',
  recloser: 'Recloser',
  switch: 'Switch',
  fuse: 'Fuse',
}

export const isEquipmentSymbol = (symbol: string): symbol is EquipmentSymbol => symbol in OUTLINES

/** A place in pixels, and the direction in radians of the line there. */
export interface SymbolPlace {
  x: number
  y: number
  angle?: number
}

/** A symbol's corners in pixels. A fuse lies along its line. The others stay upright, or a square would pass for a diamond. */
export function symbolOutline(
  symbol: EquipmentSymbol,
  { x, y, angle = 0 }: SymbolPlace,
  radius: number,
): number[] {
  const turn = symbol === 'fuse' ? angle : 0
  const [cos, sin] = [radius * Math.cos(turn), radius * Math.sin(turn)]
  const corners = OUTLINES[symbol]
  const outline: number[] = []
  for (let i = 0; i < corners.length; i += 2)
    outline.push(x + cos * corners[i] - sin * corners[i + 1], y + sin * corners[i] + cos * corners[i + 1])
  return outline
}

/** The same as the data of an SVG path. */
export function symbolPath(symbol: EquipmentSymbol, place: SymbolPlace, radius: number): string {
  const numbers = symbolOutline(symbol, place, radius).map((pixels) => +pixels.toFixed(1))
  return `M${numbers.join(' ')}z`
}
