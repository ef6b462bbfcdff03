import { rounded } from '../amounts'
import { asShown, type KeyFigure, type Tile } from '../key-figures'
import { keyFiguresOf, type Result } from '../result'
import type { Table } from '../tables/table'
import { comparedCharts } from './charts'
import { comparedLayers } from './layers'
import type { Sides } from './side'

/** A rounding that moves the difference of two figures by more than this share of it would mislead. */
const MOST_ROUNDING_ERROR = 0.05
/** Values that differ by less than this share are the same but for the order of their sums. */
const NOISE = 1e-9

interface FigurePair {
  label: string
  values: [number, number]
  /** The first side's figure, by whose rounding both are shown. */
  figure: KeyFigure
  basis: string
}

function pairOf(figure: KeyFigure, other: KeyFigure): FigurePair {
  const basis = [...new Set([figure.basis, other.basis])].join(', then ')
  return { label: figure.label, values: [figure.value ?? NaN, other.value ?? NaN], figure, basis }
}

function rangePairs(figure: KeyFigure, other: KeyFigure): FigurePair[] {
  const [first, second] = [figure.range, other.range]
  if (!first || !second) return []
  return ['low', 'high'].map((end, at) => ({
    ...pairOf(figure, other),
    label: `${figure.label}, ${end} end`,
    values: [first[at], second[at]],
  }))
}

/** The figures that both results have, and then the ends of their ranges. */
export function figurePairs(first: Result, second: Result): FigurePair[] {
  const others = keyFiguresOf(second)
  const shared = keyFiguresOf(first).flatMap((figure) => {
    const other = others.find(({ label }) => label === figure.label)
    return other && (figure.value ?? other.value ?? null) !== null ? [[figure, other] as const] : []
  })
  return [...shared.map((both) => pairOf(...both)), ...shared.flatMap((both) => rangePairs(...both))]
}

function hasMoved({ values: [first, second] }: FigurePair): boolean {
  if (Number.isNaN(first) || Number.isNaN(second)) return true
  return Math.abs(second - first) > NOISE * Math.max(Math.abs(first), Math.abs(second))
}

export function figureTable(pairs: FigurePair[], names: string[]): Table {
  return {
    id: 'comparison',
    title: 'Key figures',
    columns: [
      { key: 'figure', title: 'Figure', kind: 'text', values: pairs.map(({ label }) => label) },
      { key: 'first', title: names[0], kind: 'number', values: pairs.map(({ values }) => values[0]) },
      { key: 'second', title: names[1], kind: 'number', values: pairs.map(({ values }) => values[1]) },
      {
        key: 'change',
        title: 'Change',
        kind: 'number',
        values: pairs.map((pair) => (hasMoved(pair) ? pair.values[1] - pair.values[0] : 0)),
      },
      { key: 'basis', title: 'Basis', kind: 'text', values: pairs.map(({ basis }) => basis) },
    ],
  }
}

/** Whether a reader who subtracts the two figures, as they are shown, gets another change than the true one. */
function roundingHidesChange({ values: [first, second], figure }: FigurePair): boolean {
  const [before, after] = [first, second].map((value) => rounded({ ...figure, value }))
  return Math.abs(after - before - (second - first)) > MOST_ROUNDING_ERROR * Math.abs(second - first)
}

/** An assumed figure leads only if nothing else has moved. */
function leadingPair(pairs: FigurePair[]): FigurePair | undefined {
  const moved = pairs.filter(hasMoved)
  return moved.find(({ figure }) => figure.basis !== 'assumed') ?? moved.at(0)
}

function headlineOf([first, second]: Sides, pair: FigurePair): string {
  const { label, values, figure } = pair
  const shown = (value: number): Tile => asShown({ ...figure, label, value, range: undefined })
  const [before, after] = values.map((value) => (Number.isNaN(value) ? 'none' : shown(value).value))
  const name = `${shown(0).label}${figure.basis === 'assumed' ? ', by the assumptions' : ''}`
  if (!roundingHidesChange(pair))
    return `${name}: ${after} in “${second.name}”, against ${before} in “${first.name}”.`
  const change = values[1] - values[0]
  return `${name}: ${change < 0 ? 'down' : 'up'} by ${shown(Math.abs(change)).value} in “${second.name}”, from ${before} in “${first.name}”.`
}

const unmovedHeadline = ([first, second]: Sides, pairs: FigurePair[]): string =>
  `“${first.name}” and “${second.name}” ${pairs.length > 0 ? 'agree in every key figure' : 'have no figure in common'}.`

/**
 * The comparison as a result. Its layers lie on the second side's grid, whose first `sharedLines` lines both sides
 * have.
 */
export function compareResults(runs: Sides, sharedLines = 0): Result {
  const observed = runs.every(({ result }) => result.observed) || undefined
  // Beside a simulated run, an observed one says so in its name, and with that in every sentence, column and legend.
  const sides = runs.map((run) =>
    run.result.observed && !observed ? { ...run, name: `${run.name} (observed)` } : run,
  ) as Sides
  const pairs = figurePairs(sides[0].result, sides[1].result)
  const names = sides.map(({ name }) => name)
  const leading = leadingPair(pairs)
  // The second side's own sentence would invite the reader to subtract two rounded figures.
  const quoted = leading && roundingHidesChange(leading) ? sides.slice(0, 1) : sides
  return {
    headline: leading ? headlineOf(sides, leading) : unmovedHeadline(sides, pairs),
    observed,
    notes: quoted.map(({ name, result }) => `${name}: ${result.headline}`),
    summary: { figures: pairs.map(({ label, values }) => ({ label, first: values[0], second: values[1] })) },
    tables: [figureTable(pairs, names)],
    charts: comparedCharts(sides),
    layers: comparedLayers(sides, sharedLines),
  }
}

export interface RunLabel {
  number: number
  name?: string
  /** The title of the run's study. */
  title: string
  scenario: string
}

/** The shortest names that tell two runs apart. */
export function sideNames(runs: [RunLabel, RunLabel]): string[] {
  const differ = (key: keyof RunLabel): boolean => runs[0][key] !== runs[1][key]
  const names = runs.map(({ name, title, scenario, number }) => {
    const differences = [differ('title') && title, differ('scenario') && scenario].filter(Boolean)
    return name ?? (differences.join(', ') || `Run ${number}`)
  })
  return names[0] === names[1] ? runs.map(({ number }, i) => `${names[i]}, run ${number}`) : names
}
