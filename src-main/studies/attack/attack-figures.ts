import { concatenate, gather, indices, sharedArray } from '../../engine/arrays'
import { LOSS_LEVELS, removedFor } from '../../engine/attack/loss-curve'
import type { Chart, Series } from '../../results/chart'
import type { Findings, KeyFigure } from '../../results/findings'
import type { Layer } from '../../results/layer'
import { drawnSteps } from '../../results/series'
import type { Column, Table } from '../../results/table'
import { percent } from '../../results/wording'
import { SCENARIOS, type Attack } from './scenarios'

const HIGHEST_LEVEL = Math.max(...LOSS_LEVELS)

/** The removals that matter: up to the highest loss level, or all if it is never reached. */
export const decisiveSteps = (loss: Float64Array): number =>
  removedFor(loss, HIGHEST_LEVEL) ?? loss.length - 1

/** `counts` has one for each loss level. */
export const levelFigures = (counts: (number | null)[]): KeyFigure[] =>
  LOSS_LEVELS.map((level, i) => ({
    label: `Nodes lost for ${percent(level)} of connections`,
    value: counts[i],
  }))

export function attackFindings({ scenario, removals, loss, band }: Attack): Findings {
  return {
    figures: levelFigures(LOSS_LEVELS.map((level) => removedFor(loss, level))),
    critical: {
      nodes: removals.subarray(0, decisiveSteps(band?.firstLoss ?? loss)),
      meaning:
        'Critical nodes are those that the strongest of these attacks takes on its way to cutting 90% of connections.',
    },
    curve: { chart: 'loss', series: SCENARIOS[scenario].title + (band ? `, mean of ${band.runs}` : '') },
  }
}

export function curveTable(attacks: Attack[]): Table {
  const joined = (part: (attack: Attack, index: number) => ArrayLike<number>): Int32Array =>
    concatenate(Int32Array, attacks.map(part))
  return {
    id: 'curves',
    title: 'All steps',
    raw: true,
    columns: [
      {
        key: 'scenario',
        title: 'Scenario',
        kind: 'category',
        labels: attacks.map(({ scenario }) => scenario),
        values: concatenate(
          Uint8Array,
          attacks.map(({ removals }, i) => new Uint8Array(removals.length).fill(i)),
        ),
      },
      {
        key: 'step',
        title: 'Step',
        kind: 'number',
        values: joined(({ loss }) => indices(loss.length).subarray(1)),
      },
      // A mean over runs belongs to no one node.
      {
        key: 'node',
        title: 'Node',
        kind: 'node',
        values: joined(({ removals, band }) => (band ? removals.map(() => -1) : removals)),
      },
      {
        key: 'loss',
        title: 'Loss',
        kind: 'number',
        format: 'percent',
        values: concatenate(
          Float64Array,
          attacks.map(({ loss }) => loss.subarray(1)),
        ),
      },
    ],
  }
}

export function levelTable(attacks: Attack[]): Table {
  const levels = LOSS_LEVELS.map((level): Column => ({
    key: `removed_for_${100 * level}`,
    title: `For ${percent(level)} loss`,
    kind: 'number',
    values: attacks.map(({ loss }) => removedFor(loss, level) ?? NaN),
  }))
  const names = attacks.map(({ scenario }) => SCENARIOS[scenario].title)
  return {
    id: 'levels',
    title: 'Nodes needed',
    columns: [{ key: 'scenario', title: 'Attack', kind: 'text', values: names }, ...levels],
  }
}

export function targetTable({ removals, loss, band }: Attack): Table {
  const curve = band?.firstLoss ?? loss
  const count = decisiveSteps(curve)
  return {
    id: 'targets',
    title: 'Nodes taken',
    columns: [
      { key: 'step', title: 'Step', kind: 'number', values: indices(count + 1).subarray(1) },
      { key: 'node', title: 'Node', kind: 'node', values: removals.subarray(0, count) },
      {
        key: 'loss',
        title: 'Connections cut',
        kind: 'number',
        format: 'percent',
        values: curve.subarray(1, count + 1),
      },
    ],
  }
}

/** A curve up to step `last`, thinned for drawing. */
export function curveSeries(name: string, curve: Float64Array, last: number, removals?: Int32Array): Series {
  const x = drawnSteps(Math.min(last, curve.length - 1))
  return {
    name,
    mark: 'line',
    x,
    y: gather(curve, x),
    nodes: removals && Int32Array.from(x, (step) => removals[step - 1] ?? -1),
  }
}

export function lossChart(id: string, title: string, series: Series[]): Chart {
  return {
    id,
    title,
    caption: 'The sooner a curve rises, the fewer losses it takes to break the grid apart.',
    x: { label: 'Nodes removed' },
    y: { label: 'Connections cut', percent: true, domain: [0, 1] },
    series,
    rules: LOSS_LEVELS.map((value) => ({ axis: 'y', value })),
  }
}

/** How far a chart must go to show every curve pass the highest level. */
export const lastDrawnStep = (curves: Float64Array[]): number =>
  Math.ceil(1.15 * Math.max(...curves.map(decisiveSteps))) + 1

export function attackChart(attacks: Attack[]): Chart {
  const last = lastDrawnStep(attacks.map(({ loss }) => loss))
  const series = attacks.flatMap(({ scenario, loss, removals, band }): Series[] => {
    const { title, colour } = SCENARIOS[scenario]
    if (!band) return [{ ...curveSeries(title, loss, last, removals), colour }]
    const x = band.steps.filter((step) => step <= Math.min(last, loss.length - 1))
    return [
      { name: 'Nine random runs in ten', mark: 'band', x, y: band.low, yHigh: band.high, colour },
      { ...curveSeries(`${title}, mean of ${band.runs}`, loss, last), colour },
    ]
  })
  return lossChart('loss', 'Loss curves', series)
}

export function replayLayer({ scenario, removals, loss, band }: Attack, nodeCount: number): Layer {
  const curve = band?.firstLoss ?? loss
  const nodeStep = sharedArray(Int32Array, nodeCount).fill(-1)
  for (let step = 0; step < removals.length; step++) nodeStep[removals[step]] = step + 1
  const lastStep = Math.min(removals.length, removedFor(curve, 0.99) ?? Infinity)
  return {
    id: scenario,
    title: `${SCENARIOS[scenario].title}${band ? ', first run' : ''}`,
    replay: {
      stepName: 'Removal',
      lastStep,
      initialStep: Math.min(lastStep, removedFor(curve, LOSS_LEVELS[0]) ?? lastStep),
      nodeStep,
      chart: 'loss',
      readout: { label: 'of connections cut', values: curve.subarray(0, lastStep + 1), percent: true },
    },
  }
}
