import type { AttackRun } from '../../compute/tasks/attack'
import { gather, sharedArray } from '../../engine/arrays'
import { removedFor } from '../../engine/attack/loss-curve'
import { hasSupply } from '../../grid/supply/supply-network'
import type { Chart, Series } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import type { KeyFigure } from '../../results/findings'
import type { Layer } from '../../results/layer'
import { capitalised, percent } from '../../results/sentences/phrases'
import { SCENARIOS, type Attack } from '../shared/attack/strategies'
import { supplyAlong, unservedChart } from '../shared/attack/supply-loss'
import { removedAssets, removalSteps, type GridTarget } from '../shared/attack/target'

export const pluralTitle = ({ targets }: GridTarget): string => capitalised(targets)

export const attackLossTitle = ({ aim, stake }: GridTarget): string =>
  aim === 'load' ? `Share of ${stake} cut off` : 'Connections cut'

/** The removals that matter: up to the highest loss level, or all if it is never reached. */
const decisiveSteps = ({ levels }: GridTarget, loss: Float64Array): number =>
  removedFor(loss, Math.max(...levels)) ?? loss.length - 1

export const decisiveRemovals = (target: GridTarget, { removals, loss, orderLoss }: Attack): Int32Array =>
  removals.subarray(0, decisiveSteps(target, orderLoss ?? loss))

/** The removals that reach the first level, or as far as the attack gets, with the loss along them. */
export function firstStrike(
  { levels }: GridTarget,
  { sets, removals, loss, orderLoss = loss }: Attack,
): AttackRun {
  const count = removedFor(orderLoss, levels[0]) ?? removals.length
  return sets?.at(0) ?? { removals: removals.subarray(0, count), loss: orderLoss.subarray(0, count + 1) }
}

export const levelFigures = (target: GridTarget, loss: Float64Array): KeyFigure[] =>
  target.levels.map((level) => ({
    label: `${pluralTitle(target)} lost for ${percent(level)} of ${target.stake}`,
    value: removedFor(loss, level),
  }))

export const seriesName = ({ scenario, band }: Attack): string =>
  SCENARIOS[scenario].title + (band ? `, mean of ${band.runs}` : '')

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

export function attackCharts(target: GridTarget, attacks: Attack[]): Chart[] {
  const { grid } = target
  const last = Math.ceil(1.15 * Math.max(...attacks.map(({ loss }) => decisiveSteps(target, loss)))) + 1
  const nodesOf = ({ removals }: Attack): Int32Array | undefined =>
    target.targets === 'nodes' ? removals : undefined
  const series = attacks.flatMap((attack): Series[] => {
    const { loss, band, orderLoss } = attack
    const { colour } = SCENARIOS[attack.scenario]
    const curve = {
      ...curveSeries(seriesName(attack), loss, last, orderLoss ? undefined : nodesOf(attack)),
      colour,
    }
    if (!band) return [curve]
    const x = band.steps.filter((step) => step <= Math.min(last, loss.length - 1))
    return [
      { name: 'Nine random runs in ten', mark: 'band', x, y: band.low, yHigh: band.high, colour },
      curve,
    ]
  })
  const chart = lossChart(target, 'Loss curves', series)
  if (!hasSupply(grid) || target.aim === 'load') return [chart]
  const unserved = attacks.map((attack): Series => {
    const { title, colour } = SCENARIOS[attack.scenario]
    const name = title + (attack.band ? ', first run' : attack.sets ? ', largest set' : '')
    const curve = supplyAlong(grid, removedAssets(target, attack.removals)).unserved
    return { ...curveSeries(name, curve, last, nodesOf(attack)), colour }
  })
  return [chart, unservedChart(grid, chart.x.label, unserved)]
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
  removalSteps(assets).forEach((step, i) => (steps[assets.positions[i]] = step))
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
  title = SCENARIOS[attack.scenario].title,
): Layer[] {
  const { scenario, removals, loss, orderLoss, band, sets } = attack
  if (sets?.length)
    return sets.map((set, i) => {
      const id = i === 0 ? scenario : `${scenario}_${100 * set.level}`
      return replayLayer(target, set, id, `${title}, ${percent(set.level)}`, set.level)
    })
  const trial = { removals, loss: orderLoss ?? loss }
  return [replayLayer(target, trial, scenario, title + (band ? ', first run' : ''), target.levels[0])]
}
