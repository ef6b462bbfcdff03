import { total } from '../../../engine/arrays'
import { listed, percent } from '../../../results/sentences/phrases'
import { looksPlanned, looksUnknown, NOT_GIVEN } from '../../shared/record/causes'
import type { RecordAnalysis } from '../analysis/analysis'
import { lossNoun, quoted } from '../sentences/names'
import { seriousIf, type Check } from './check'

/** The interruptions and the share of the loss of the causes that pass the test, and their names. */
function causesThat(
  { causes }: RecordAnalysis,
  passes: (name: string) => boolean,
): { count: number; share: number; names: string[] } | undefined {
  const found = Array.from(causes?.ranking ?? []).filter((cause) => passes(causes?.groups.names[cause] ?? ''))
  if (!causes || found.length === 0) return undefined
  return {
    count: total(found.map((cause) => causes.tallies.interruptions[cause])),
    share: total(found.map((cause) => causes.share[cause])),
    names: found.map((cause) => causes.groups.names[cause]),
  }
}

export const plannedCauses = (analysis: RecordAnalysis): string[] =>
  causesThat(analysis, looksPlanned)?.names ?? []

export const unknownCauses: Check = (analysis) => {
  const unknown = causesThat(analysis, looksUnknown)
  if (!unknown) return undefined
  const names = unknown.names.map((name) => (name === NOT_GIVEN ? 'an empty cell' : quoted(name)))
  return {
    check: 'unknown-causes',
    count: unknown.count,
    sentence: `The cause of ${percent(unknown.share)} of the ${lossNoun(analysis.log)} is not known: ${listed(names, 3)}.`,
    caveat: seriousIf(
      unknown.share,
      (share) => `It gives no cause for ${share} of the ${lossNoun(analysis.log)}.`,
    ),
  }
}

export const planned: Check = (analysis) => {
  const work = causesThat(analysis, looksPlanned)
  if (!work) return undefined
  return {
    check: 'planned',
    count: work.count,
    sentence: `${percent(work.share)} of the ${lossNoun(analysis.log)} look planned, and are counted with the rest: ${listed(work.names.map(quoted), 3)}.`,
    caveat: seriousIf(
      work.share,
      (share) => `Planned work is counted, and seems to make up ${share} of the ${lossNoun(analysis.log)}.`,
    ),
  }
}
