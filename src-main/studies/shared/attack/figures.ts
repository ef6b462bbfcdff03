import type { AttackRun } from '../../../compute/tasks/attack'
import { gather, sharedArray } from '../../../engine/arrays'
import { removedFor } from '../../../engine/attack/loss-curve'
import type { Grid } from '../../../grid/grid'
import { nodeSupply } from '../../../grid/supply/supply-network'
import type { Chart, Series } from '../../../results/charts/chart'
import { drawnSteps } from '../../../results/charts/series'
import type { Layer } from '../../../results/layer'
import { percent } from '../../../results/sentences/phrases'
import { attackLossTitle, pluralTitle } from './sentences'
import { STRATEGIES, type Attack } from './strategies'
import { removalSteps, removedAssets, type GridTarget } from './target'

/** A curve up to step `last`, thinned for drawing. */
export function curveSeries(name: string, curve: Float64Array, last: number, nodes?: Int32Array): Series {
  const x = drawnSteps(Math.min(last, curve.length - 1))
  return {
    name,
    mark: 'line',
    x,
    y: gather(curve, x),
    nodes: nodes && Int32Array.from(x, (step) => nodes[step - 1] ?? -1),
  }
}

export function lossChart(target: GridTarget, title: string, series: Series[]): Chart {
  return {
    id: 'loss',
    title,
    caption:
      'The sooner a curve rises, the fewer losses it takes. An optimised attack aims at the dashed levels alone.',
    x: { label: `${pluralTitle(target)} removed` },
    y: { label: attackLossTitle(target), percent: true, domain: [0, 1] },
    series,
    rules: target.levels.map((value) => ({ axis: 'y', value })),
  }
}

export function unservedChart(grid: Grid, xLabel: string, series: Series[]): Chart {
  const inMw = nodeSupply(grid).unit === 'MW'
  return {
    id: 'unserved',
    title: inMw ? 'Load not served' : 'Customers without supply',
    caption: inMw
      ? 'The load of lost nodes, and what each island’s sources cannot cover. Line ratings are not checked.'
      : 'The customers of lost nodes, and of islands without a source.',
    x: { label: xLabel },
    y: { label: inMw ? 'Load not served (MW)' : 'Customers' },
    series,
  }
}

function replayLayer(
  target: GridTarget,
  { removals, loss }: AttackRun,
  id: string,
  title: string,
  level: number,
): Layer {
  const { grid, aim, stake } = target
  const assets = removedAssets(target, removals)
  const steps = sharedArray(Int32Array, assets.kind === 'node' ? grid.nodes.count : grid.lines.count).fill(-1)
  const stepOfAsset = removalSteps(assets)
  for (let i = 0; i < stepOfAsset.length; i++) steps[assets.positions[i]] = stepOfAsset[i]
  const lastStep = Math.min(removals.length, removedFor(loss, 0.99) ?? Infinity)
  return {
    id,
    title,
    replay: {
      stepName: 'Removal',
      lastStep,
      initialStep: Math.min(lastStep, removedFor(loss, level) ?? lastStep),
      [assets.kind === 'node' ? 'nodeStep' : 'lineStep']: steps,
      chart: 'loss',
      readout: {
        label: `of ${stake} ${aim === 'load' ? 'cut off' : 'cut'}`,
        values: loss.subarray(0, lastStep + 1),
        percent: true,
      },
    },
  }
}

/** The optimised attack's sets are not nested, so each has a replay of its own. */
export function replayLayers(
  target: GridTarget,
  attack: Attack,
  title = STRATEGIES[attack.strategy].title,
): Layer[] {
  const { strategy, removals, loss, orderLoss, band, sets } = attack
  if (sets?.length)
    return sets.map((set, i) => {
      const id = i === 0 ? strategy : `${strategy}_${100 * set.level}`
      return replayLayer(target, set, id, `${title}, ${percent(set.level)}`, set.level)
    })
  const trial = { removals, loss: orderLoss ?? loss }
  return [replayLayer(target, trial, strategy, title + (band ? ', first run' : ''), target.levels[0])]
}
