// The few figures that stand for a result, as tiles in a report and as rows of a comparison.
import { inWords, numberInWords, type Amount } from './amounts'

export interface KeyFigure extends Omit<Amount, 'value'> {
  /** With its unit, if that is a measure: "Losses (MW)". The figures of two runs are matched by their labels. */
  label: string
  /** Null if there is no value, as for a level that is never reached. */
  value: number | null
  /** What a tile says under the figure, if not the label. */
  caption?: string
  /** False for no tile. A run that an earlier release saved may hold the tile's own words. */
  tile?: Tile | false
}

/** A modelled figure, unless `more` says otherwise. */
export const keyFigure = <Value extends number | null>(
  label: string,
  value: Value,
  unit = '',
  more: Partial<Omit<KeyFigure, 'value'>> = {},
): KeyFigure & { value: Value } => ({ label, unit, basis: 'modelled', ...more, value })

export interface Tile {
  value: string
  label: string
}

/** The units that a tile prints with its number. What is counted stands in the label. */
const MEASURES = ['MW', 'MWh', 'km', 'km/h', '%', 'hours', 'minutes']

const captionOf = ({ label, unit, caption }: KeyFigure): string =>
  caption ?? (MEASURES.includes(unit) ? label.replace(` (${unit})`, '') : label)

/** The figure as a tile or a comparison shows it. */
export const asShown = (figure: KeyFigure & Amount): Tile => ({
  value: MEASURES.includes(figure.unit) ? inWords(figure) : numberInWords(figure),
  label: captionOf(figure),
})

/** An assumed figure has no tile. */
export function tileOf(figure: KeyFigure): Tile | undefined {
  const { value, basis, tile } = figure
  if (tile === false || basis === 'assumed' || value === null || !Number.isFinite(value)) return undefined
  return tile ?? asShown({ ...figure, value })
}

/** The figures of a grid after a plan. Their labels stay, so that they can be compared with a run on today's grid. */
export const withThePlan = (figures: KeyFigure[]): KeyFigure[] =>
  figures.map((figure) => ({ ...figure, caption: `${captionOf(figure)}, with the plan` }))
