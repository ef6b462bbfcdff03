import { keyFiguresOf } from '../key-figures'
import type { Result } from '../result'
import { formatNumber, roughly } from '../sentences/phrases'
import type { Table } from '../tables/table'
import { comparedCharts } from './charts'
import { comparedLayers } from './layers'
import type { Sides } from './side'

interface FigurePair {
  label: string
  values: [number, number]
  /** Its own result rounds it. */
  isRough?: boolean
}

export function figurePairs(first: Result, second: Result): FigurePair[] {
  const others = keyFiguresOf(second)
  return keyFiguresOf(first).flatMap(({ label, value, isRough }): FigurePair[] => {
    const other = others.find((figure) => figure.label === label)
    if (!other) return []
    const hasValue = (value ?? other.value ?? null) !== null
    return hasValue ? [{ label, values: [value ?? NaN, other.value ?? NaN], isRough }] : []
  })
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
        values: pairs.map(({ values }) => values[1] - values[0]),
      },
    ],
  }
}

function headlineOf([first, second]: Sides, pairs: FigurePair[]): string {
  const shown = (value: number): string => formatNumber(value) || 'none'
  const moved = pairs.find(({ values }) => shown(values[0]) !== shown(values[1]))
  if (moved) {
    const rounded = moved.values.map(roughly)
    const [before, after] = moved.isRough && rounded[0] !== rounded[1] ? rounded : moved.values.map(shown)
    return `${moved.label}: ${after} in “${second.name}”, against ${before} in “${first.name}”.`
  }
  return `“${first.name}” and “${second.name}” ${pairs.length > 0 ? 'agree in every key figure' : 'have no figure in common'}.`
}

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
  return {
    headline: headlineOf(sides, pairs),
    observed,
    notes: sides.map(({ name, result }) => `${name}: ${result.headline}`),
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
