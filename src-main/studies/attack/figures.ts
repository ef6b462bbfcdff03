import { hasSupply } from '../../grid/supply/supply-network'
import type { Chart, Series } from '../../results/charts/chart'
import type { Action, Figures } from '../../results/result'
import { decisiveSteps } from '../shared/attack/decisive-removals'
import { curveSeries, lossChart, replayLayers, unservedChart } from '../shared/attack/figures'
import { STRATEGIES, type Attack } from '../shared/attack/strategies'
import { supplyAlong } from '../shared/attack/supply-loss'
import { ranksNodes, removedAssets, type GridTarget } from '../shared/attack/target'
import { lacksPlaces } from '../shared/needs'
import type { AttackAnalysis } from './analysis'
import type { AttackChoices } from './parameters'

export const seriesName = ({ strategy, band }: Attack): string =>
  STRATEGIES[strategy].title + (band ? `, mean of ${band.runs}` : '')

/** An attack's supply follows one order of removals, and its name says which. */
function whichRun({ band, sets }: Attack): string {
  if (band) return ', first run'
  return sets ? ', largest set' : ''
}

function attackCharts(target: GridTarget, attacks: Attack[]): Chart[] {
  const { grid } = target
  const last = Math.ceil(1.15 * Math.max(...attacks.map(({ loss }) => decisiveSteps(target, loss)))) + 1
  const nodesOf = ({ removals }: Attack): Int32Array | undefined =>
    target.targets === 'nodes' ? removals : undefined
  const series = attacks.flatMap((attack): Series[] => {
    const { loss, band, orderLoss } = attack
    const { colour } = STRATEGIES[attack.strategy]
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
    const { title, colour } = STRATEGIES[attack.strategy]
    const name = title + whichRun(attack)
    const curve = supplyAlong(grid, removedAssets(target, attack.removals)).unserved
    return { ...curveSeries(name, curve, last, nodesOf(attack)), colour }
  })
  return [chart, unservedChart(grid, chart.x.label, unserved)]
}

/** The next studies repeat the attack where they can, to use all its near-best sets. Otherwise they get its nodes as a table. */
function nextSteps(target: GridTarget, lead: Attack, { harden, effort }: AttackChoices): Action[] {
  if (lacksPlaces(target.grid) || target.targets === 'lines') return []
  const canRepeat = !harden && ranksNodes(target) && target.measure === 'pairs'
  const level = lead.sets?.at(-1)?.level ?? Math.max(...target.levels)
  const input = canRepeat
    ? { parameters: { scenario: lead.strategy, level, effort } }
    : { tables: { failed: 'targets' } }
  return [
    { label: 'Find hotspots', study: 'hotspots', ...input },
    { label: 'Spatial correlation', study: 'spatial', ...input },
  ]
}

export const attackFigures = (
  { target, attacks, ranked }: AttackAnalysis,
  choices: AttackChoices,
): Figures => ({
  charts: attackCharts(target, attacks),
  layers: ranked.flatMap((attack) => replayLayers(target, attack)),
  actions: nextSteps(target, ranked[0], choices),
})
