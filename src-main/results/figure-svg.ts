import type { Legend, LegendEntry } from './legend'
import { isEquipmentSymbol, symbolPath } from './map/feeders/symbols'
import { textWidth } from './map/marks'
import { escapeForDisplay } from './markup'
import { colourOf, SURFACES, type Theme } from './palette'

export const FIGURE_FONT = 'system-ui, sans-serif'
const FONT_SIZE = 11
const ROW = 18
const GAP = 10
const RAMP_STEP = 12

export const svgText = (text: string, x: number, y: number, attributes = ''): string =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${escapeForDisplay(text)}</text>`

function symbolSvg({ symbol, colour, size = 1, isOpen }: LegendEntry, x: number, y: number): string {
  if (isEquipmentSymbol(symbol)) {
    const paint = `fill="${isOpen ? 'none' : colour}" stroke="${colour}" stroke-width="1.3"`
    return `<path d="${symbolPath(symbol, { x: x + 8, y: y - 4 }, 3.8)}" ${paint}/>`
  }
  if (symbol === 'dot') return `<circle cx="${x + 8}" cy="${y - 4}" r="${4 * size}" fill="${colour}"/>`
  if (symbol === 'diamond') return `<path d="M${x + 8} ${y - 9}l5 5l-5 5l-5 -5z" fill="${colour}"/>`
  if (symbol === 'outline')
    return `<rect x="${x + 1}" y="${y - 9}" width="14" height="10" fill="none" stroke="${colour}" stroke-width="0.7"/>`
  if (symbol === 'hatched')
    return `<path d="M${x} ${y + 1}l6 -10m-1 10l6 -10m-1 10l6 -10" fill="none" stroke="${colour}"/>`
  if (symbol === 'ring')
    return `<circle cx="${x + 8}" cy="${y - 4}" r="4.5" fill="none" stroke="${colour}" stroke-width="2"/>`
  if (symbol === 'area')
    return `<rect x="${x}" y="${y - 9}" width="16" height="10" fill="${colour}" fill-opacity="0.6"/>`
  const dashes = symbol === 'dashed' ? ' stroke-dasharray="4 3"' : ''
  return `<path d="M${x} ${y - 4}h16" stroke="${colour}" stroke-width="${2.5 * size}"${dashes}/>`
}

/** A piece of a legend: its length, and its markup at a place. */
type LegendPiece = { length: number; at(x: number, y: number): string }

const entryPiece = (entry: LegendEntry): LegendPiece => ({
  length: 21 + textWidth(entry.label, FONT_SIZE),
  at: (x, y) => symbolSvg(entry, x, y) + svgText(entry.label, x + 21, y),
})

const titlePiece = (title: string): LegendPiece => ({
  length: 1.05 * textWidth(title, FONT_SIZE),
  at: (x, y) => svgText(title, x, y, 'font-weight="bold"'),
})

function rampPiece(ramp: NonNullable<Legend['ramp']>): LegendPiece {
  const before = textWidth(ramp.low, FONT_SIZE) + 6
  const after = before + RAMP_STEP * ramp.colours.length + 6
  const steps = (x: number, y: number): string[] =>
    ramp.colours.map(
      (colour, i) =>
        `<rect x="${x + before + RAMP_STEP * i}" y="${y - 9}" width="${RAMP_STEP}" height="10" fill="${colour}"/>`,
    )
  return {
    length: after + textWidth(ramp.high, FONT_SIZE),
    at: (x, y) => svgText(ramp.low, x, y) + steps(x, y).join('') + svgText(ramp.high, x + after, y),
  }
}

/** A diamond marks what was observed, in legends, charts and badges alike, so that the mark needs no colour. */
function observedPiece(theme: Theme): LegendPiece {
  const diamond: LegendEntry = { label: 'Observed', colour: colourOf('teal', theme), symbol: 'diamond' }
  return {
    length: 16 + titlePiece(diamond.label).length,
    at: (x, y) =>
      symbolSvg(diamond, x - 2, y) +
      svgText(diamond.label, x + 16, y, `font-weight="bold" fill="${diamond.colour}"`),
  }
}

const piecesOf = ({ observed, title, ramp, entries }: Legend, theme: Theme): LegendPiece[] => [
  ...(observed ? [observedPiece(theme)] : []),
  ...(title ? [titlePiece(title)] : []),
  ...(ramp ? [rampPiece(ramp)] : []),
  ...entries.map(entryPiece),
]

/** Lays legends out in rows that wrap. A legend shares the row before it only if it fits there whole. */
function legendsSvg(
  legends: Legend[],
  width: number,
  top: number,
  theme: Theme,
): { svg: string; bottom: number } {
  let svg = ''
  let x = Infinity // Past the end of any row, so the next piece starts a new one.
  let y = top
  for (const pieces of legends.map((legend) => piecesOf(legend, theme))) {
    const whole = pieces.reduce((sum, { length }) => sum + length + GAP, 0)
    x = x + whole + GAP > width ? Infinity : x + 2 * GAP
    for (const { length, at } of pieces) {
      if (x > 0 && x + length > width) {
        x = 0
        y += ROW
      }
      svg += at(x, y)
      x += length + GAP
    }
  }
  return { svg, bottom: y + 6 }
}

/** The height of a figure whose picture has this size. */
export const heightWithLegends = (legends: Legend[], width: number, height: number): number =>
  legendsSvg(legends, width, height, 'light').bottom

/** A picture with its legends under it, as one SVG document. */
export function figureSvg(
  picture: string,
  legends: Legend[],
  width: number,
  height: number,
  theme: Theme,
): string {
  const { svg, bottom } = legendsSvg(legends, width, height, theme)
  const { paper, text } = SURFACES[theme]
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${bottom}" viewBox="0 0 ${width} ${bottom}"` +
    ` font-family="${FIGURE_FONT}" font-size="${FONT_SIZE}" fill="${text}">` +
    `<rect width="${width}" height="${bottom}" fill="${paper}"/>${picture}${svg}</svg>`
  )
}
