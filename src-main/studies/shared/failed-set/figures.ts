import type { Json } from '../../../results/json'
import type { Paint } from '../../../results/layer'
import type { Action } from '../../../results/result'
import { capitalised } from '../../../results/sentences/phrases'
import { withoutUnusual } from '../record/matching/unusual-rows'
import { amountPaint } from '../supply/figures'
import { isObserved, type FailedSet } from './failed-set'
import type { FailedChoices } from './parameters'
import { failuresNoun } from './sentences'

export function failedPaint(failed: FailedSet): Paint {
  const { isFailed, adjective, repeats } = failed
  const observed = isObserved(failed) || undefined
  if (repeats) {
    const counts = repeats.byNode.map((count, node) => (isFailed[node] ? count : NaN))
    const { title, scale } = amountPaint(capitalised(failuresNoun(failed)), repeats.byNode)
    return { title, scale, values: counts, observed }
  }
  return {
    title: 'Nodes',
    values: Float32Array.from(isFailed, (own) => (own ? 0 : NaN)),
    scale: { kind: 'classes', classes: [{ label: capitalised(adjective), colour: 'red', weight: 1.55 }] },
    observed,
  }
}

/** For an outage log: the same study in the other weather, and the other of the two studies. */
export function recordedActions(
  study: 'hotspots' | 'spatial',
  { unusual, count }: FailedSet,
  choices: FailedChoices,
): Action[] | undefined {
  if (!unusual) return undefined
  const action = (label: string, changes: Record<string, Json>, of = study): Action => ({
    label,
    study: of,
    parameters: { ...(choices as Record<string, Json>), ...changes },
  })
  const ordinary = withoutUnusual(unusual, choices, count)
  const hasBothWeathers = unusual.onMajorDays > 0 && choices.weather === 'all'
  return [
    ...(ordinary ? [action(`Without ${ordinary.what}`, ordinary.choices)] : []),
    ...(hasBothWeathers ? [action('In storms alone', { weather: 'storms' })] : []),
    study === 'hotspots'
      ? action('Spatial correlation', {}, 'spatial')
      : action('Find hotspots', {}, 'hotspots'),
  ]
}
