import { removedFor } from '../../engine/attack/loss-curve'
import { readNodeList } from '../../formats/side-tables/read-table'
import { hasSupply } from '../../grid/supply/supply-network'
import { attacksOn } from '../shared/attack/all-attacks'
import { firstStrike } from '../shared/attack/decisive-removals'
import { optimisedAttack } from '../shared/attack/optimised'
import type { Attack } from '../shared/attack/strategies'
import { addedAlong, lostAt, supplyAlong, type SupplyLost } from '../shared/attack/supply-loss'
import { removedAssets, targetOn, type GridTarget } from '../shared/attack/target'
import { tableSettings, type StudyContext } from '../study'
import type { AttackChoices } from './parameters'

export interface AttackAnalysis {
  target: GridTarget
  /** In the order of the strategies' names. */
  attacks: Attack[]
  /** The same attacks, with the one that the result leads with first. */
  ranked: Attack[]
  /** If the grid has sources and demand: the supply lost in the leading attack's first strike, and before any attack. */
  lost?: SupplyLost
  lostAlready?: SupplyLost
  /** The difference between those two. */
  added?: SupplyLost
  /** The optimised attack with load as its aim instead. */
  onLoad?: { target: GridTarget; attack: Attack }
}

/** The optimised attack comes first; then the one that reaches the first level soonest, or else gets furthest. */
function bySeverity({ levels }: GridTarget, attacks: Attack[]): Attack[] {
  const needed = ({ loss, sets }: Attack): number =>
    sets ? 0 : (removedFor(loss, levels[0]) ?? Number.MAX_SAFE_INTEGER)
  const reached = ({ loss }: Attack): number => loss[loss.length - 1]
  return attacks.toReversed().sort((a, b) => needed(a) - needed(b) || reached(b) - reached(a))
}

export async function analyseAttacks(context: StudyContext, choices: AttackChoices): Promise<AttackAnalysis> {
  const { scenario: strategies, harden: file, targets, aim, measure, ...given } = choices
  const grid = await context.grid()
  const harden = file ? await readNodeList(file, grid, tableSettings(context)) : undefined
  const target = targetOn(grid, { targets, aim, measure, harden })
  if (file && targets === 'lines') context.warn('Hardened nodes play no part in an attack on lines.')
  const settings = { ...context, ...given }
  const attacks = await attacksOn(target, strategies, settings)
  const ranked = bySeverity(target, attacks)
  if (!hasSupply(grid)) return { target, attacks, ranked }

  const [lead] = ranked
  const curves = supplyAlong(grid, removedAssets(target, firstStrike(target, lead).removals))
  const analysis = {
    target,
    attacks,
    ranked,
    lost: lostAt(grid, curves, Infinity),
    lostAlready: lostAt(grid, curves, 0),
    added: addedAlong(grid, curves),
  }
  if (!lead.sets || aim === 'load') return analysis
  const loadTarget = targetOn(grid, { targets, aim: 'load', harden })
  const loadAttack = await optimisedAttack(loadTarget, loadTarget.levels.slice(0, 1), settings)
  return { ...analysis, onLoad: { target: loadTarget, attack: loadAttack } }
}
