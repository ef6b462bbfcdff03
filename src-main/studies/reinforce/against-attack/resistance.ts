import { firstSets } from '../../../compute/tasks/optimised'
import { LOSS_LEVELS, removedFor } from '../../../engine/attack/loss-curve'
import { limitFor, nearBest } from '../../../engine/attack/optimised/problem'
import { changedGrid } from '../../../grid/changes/changed-grid'
import type { Change } from '../../../grid/changes/changes'
import { graphOf } from '../../../grid/topology'
import { attackOfSets, nearBestSets, searchTarget } from '../../shared/attack/optimised'
import { runAttacks, type Attack } from '../../shared/attack/strategies'
import { engineTargetOf, intactValueOf, targetOn, type GridTarget } from '../../shared/attack/target'
import type { StudyContext } from '../../study'

/** The removals that an attack needs. */
export interface Counts {
  /** The count for each level; null if hardening puts the level out of reach. */
  removedFor: (number | null)[]
  /** Their sum, with a level out of reach counted as every node. */
  sum: number
}

/** How a grid stands up to the attacks. */
export interface Resistance {
  target: GridTarget
  optimised: Attack & Counts
  cascading?: Attack & Counts
}

export interface Judging extends Pick<StudyContext, 'compute' | 'seed' | 'progress'> {
  /** Whether the cascading attack is run too. */
  cascading: boolean
}

/** A plan that is only partly built is attacked with this share of the usual work, starting from known sets. */
const BETWEEN_EFFORT = 0.1

export const changedTarget = (target: GridTarget, changes: Change[]): GridTarget =>
  changes.length === 0 ? target : targetOn(changedGrid(target.grid, changes), { aim: target.aim })

function withCounts({ grid }: GridTarget, levels: number[], attack: Attack): Attack & Counts {
  const counts = levels.map((level) => removedFor(attack.loss, level))
  const sum = counts.reduce<number>((sum, count) => sum + (count ?? grid.nodes.count), 0)
  return { ...attack, removedFor: counts, sum }
}

/**
 * A `fresh` attack is the one that the attack study makes, which knows nothing of the planner's search. `known` sets can
 * only lower its counts.
 */
export async function resistanceOf(
  target: GridTarget,
  judging: Judging,
  { fresh = true, known = [] }: { fresh?: boolean; known?: Int32Array[][] } = {},
): Promise<Resistance> {
  const { compute, seed } = judging
  const { grid, spared, levels } = target
  let found = fresh
    ? await nearBestSets(target, levels, judging)
    : await searchTarget(target, levels, { compute, seed, effort: BETWEEN_EFFORT }, known)
  if (fresh && known.length > 0) {
    const requests = levels.map((level, i) => ({
      limit: limitFor(intactValueOf(target), level),
      starts: [...found[i].slice(0, 1), ...known[i]],
    }))
    const least = await compute.map(firstSets, engineTargetOf(target).problem, requests, { brief: true })
    found = found.map((sets, i) => nearBest([...sets, ...least[i].slice(0, 1)]))
  }
  const settings = { compute, seed, stopAt: Math.max(...LOSS_LEVELS) }
  const cascades = judging.cascading
    ? await runAttacks({ graph: graphOf(grid), hardened: spared }, ['cascading'], settings)
    : []
  const optimised = await attackOfSets(target, levels, found, judging, target.aim === 'load' ? [] : cascades)
  return {
    target,
    optimised: withCounts(target, levels, optimised),
    cascading: cascades.map((attack) => withCounts(target, LOSS_LEVELS, attack)).at(0),
  }
}

/**
 * Element k is the grid's resistance with the first k changes. Runs backwards, since a set that breaks a longer plan
 * mostly breaks a shorter one too.
 */
export async function resistanceAlong(
  target: GridTarget,
  changes: Change[],
  judging: Judging,
  knownAgainst: (count: number) => Int32Array[][],
): Promise<Resistance[]> {
  const states: Resistance[] = []
  for (let count = changes.length; count >= 0; count--) {
    judging.progress({ label: 'Judging the plan', fraction: states.length / (changes.length + 1) })
    const searched = knownAgainst(count)
    const later = states.at(0)?.optimised.sets ?? []
    const known = target.levels.map((_, i) => [
      ...(searched[i] ?? []),
      ...later.slice(i, i + 1).map(({ removals }) => removals),
    ])
    const fresh = count === 0 || count === changes.length
    states.unshift(
      await resistanceOf(changedTarget(target, changes.slice(0, count)), judging, { fresh, known }),
    )
  }
  return states
}
