import { total } from '../../engine/arrays'
import { removedFor } from '../../engine/attack/loss-curve'
import { MOST_CHANGES } from '../../formats/side-tables/change-table'
import { assetAt } from '../../grid/changes/assets'
import { switchOff } from '../../grid/changes/changes'
import { nodeSupply } from '../../grid/supply/supply-network'
import type { Findings } from '../../results/findings'
import type { Json } from '../../results/json'
import type { Answer } from '../../results/result'
import { counted } from '../../results/sentences/phrases'
import { decisiveRemovals, firstStrike } from '../shared/attack/decisive-removals'
import { toCut } from '../shared/attack/sentences'
import { STRATEGIES, type Attack } from '../shared/attack/strategies'
import { levelFigures, supplyFigures } from '../shared/attack/summary'
import { nodesAmong, removedAssets } from '../shared/attack/target'
import type { AttackAnalysis } from './analysis'
import { seriesName } from './figures'
import { attackContext } from './sentences'

export function attackSummary({ target, attacks, lost, added }: AttackAnalysis): Answer['summary'] {
  const { grid, measure, targets, aim, levels } = target
  const countsOf = ({ loss, band }: Attack): Json => ({
    removedFor: Object.fromEntries(levels.map((level) => [level, removedFor(loss, level)])),
    runs: band?.runs,
  })
  const strategies = Object.fromEntries(attacks.map((attack) => [attack.strategy, countsOf(attack)]))
  return {
    nodes: grid.nodes.count,
    measure,
    targets,
    aim,
    strategies,
    // Released scripts know the strategies by this name.
    scenarios: strategies,
    loadMw: lost?.unservedMw === undefined ? undefined : total(nodeSupply(grid).loadMw),
    ...lost,
    added: added && { ...added },
  }
}

export function attackFindings(analysis: AttackAnalysis): Findings {
  const {
    target,
    ranked: [lead],
    added,
  } = analysis
  const { grid, noun } = target
  const { title, chosen } = STRATEGIES[lead.strategy]
  const decisive = decisiveRemovals(target, lead)
  const reached = Math.min(Math.max(...target.levels), (lead.orderLoss ?? lead.loss)[decisive.length])
  const which = `${{ nodes: '', sites: 'those of ', lines: 'the ends of ' }[target.targets]}one set of ${counted(decisive.length, noun)}`
  const strike = firstStrike(target, lead).removals
  const { kind, positions } = removedAssets(target, strike)
  return {
    figures: [...supplyFigures(added ?? {}), ...levelFigures(target, lead.loss)],
    context: attackContext(analysis),
    evidence: { layer: lead.strategy, chart: 'loss', table: 'levels' },
    critical: {
      nodes: nodesAmong(grid, removedAssets(target, decisive)),
      meaning: `Critical nodes are ${which}${lead.sets ? '' : `, chosen ${chosen},`} whose loss ${toCut(target, reached, 'cuts')}. Other sets do as much.`,
    },
    failure:
      positions.length > MOST_CHANGES
        ? undefined
        : {
            name: `${title} on ${counted(strike.length, noun)}`,
            changes: Array.from(positions, (position) => switchOff(assetAt(grid, kind, position))),
          },
    curve: { chart: 'loss', series: seriesName(lead) },
  }
}
