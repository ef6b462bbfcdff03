import { inOrderOfHarm, removableIn } from '../../engine/attack/optimised/put-back'
import { findFirstSets, runSearch, type SearchWorkers } from '../../engine/attack/optimised/search-runs'
import { lossOf, type AttackTarget } from '../../engine/attack/optimised/target'
import { Random } from '../../engine/random'
import { defineTask, type Compute } from '../../task'
import type { AttackRun } from './attack'

export const firstSets = defineTask('optimised.firstSets', findFirstSets)

export const searchSets = defineTask('optimised.searchSets', runSearch)

/** Runs a search in the workers. With a label, it shows its progress. */
export const searchWorkers = (compute: Compute, label?: string): SearchWorkers => ({
  firstSets: (problem, requests) => compute.map(firstSets, problem, requests, { label }),
  searchRound: (problem, runs, round, rounds) =>
    compute.map(searchSets, problem, runs, { label: label && `${label}, round ${round + 1} of ${rounds}` }),
  searchBriefly: (problem, runs) => compute.map(searchSets, problem, runs, { brief: true }),
})

export const orderedTrial = defineTask(
  'optimised.orderedTrial',
  (target: AttackTarget, set: Int32Array): AttackRun => {
    const removals = inOrderOfHarm(target.problem, set)
    return { removals, loss: lossOf(target, removals) }
  },
)

export const randomTrial = defineTask(
  'optimised.randomTrial',
  (target: AttackTarget, { seed, run }: { seed: number; run: number }): AttackRun => {
    const removals = new Random(seed, run).shuffle(removableIn(target.problem))
    return { removals, loss: lossOf(target, removals) }
  },
)
