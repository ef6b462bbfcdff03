import { counted } from '../../../results/sentences/phrases'
import { isObserved, type FailedSet } from './failed-set'

/** What is counted: "attacked nodes", or with repeats "interruptions". */
export function failuresNoun(failed: FailedSet): string {
  if (!failed.repeats) return `${failed.adjective} nodes`
  return isObserved(failed) ? 'interruptions' : 'listed failures'
}

/** Both studies take failures to be independent of each other, which those of one storm are not. */
export function stormCaveat({ unusual }: FailedSet): string[] {
  if (!unusual?.onMajorDays) return []
  return [
    `This includes ${counted(unusual.onMajorDays, 'interruption')} on major event days. Those of one storm are not independent, so a pattern may only show where a storm happened to pass.`,
  ]
}
