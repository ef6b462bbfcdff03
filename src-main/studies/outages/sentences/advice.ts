// What the record suggests doing. A place or a feeder is advised only if its ranking held up on days that it never saw.
import { daysInWords } from '../../../results/sentences/dates'
import { listed, percent } from '../../../results/sentences/phrases'
import { looksPlanned, looksUnknown } from '../../shared/record/causes'
import type { RecordAnalysis } from '../analysis/analysis'
import { lossIn, shareOutside } from '../analysis/groups'
import { holdsUp, type SelfTest } from '../analysis/self-test'
import { plannedShare, unknownShare } from '../checks/causes'
import { failedAssetsOf, FEW_NAMED } from './findings'
import { lossNoun, majorDayNoun, quoted } from './names'

/** A smaller share of the loss is not worth a line on page one. */
const LEAST_SHARE = 0.1

function apartFromPlanned(analysis: RecordAnalysis): string | undefined {
  const share = plannedShare(analysis)
  if (share < 3 * LEAST_SHARE) return undefined
  return `Look again without the planned work, which is ${percent(share)} of the ${lossNoun(analysis.log)} and so shapes every ranking here.`
}

function whereToLook(analysis: RecordAnalysis): string | undefined {
  const { log, assetTests, cellTests } = analysis
  const gain = ({ share, later }: SelfTest): string =>
    `Chosen beforehand, it would have covered ${percent(share)} of the ${lossNoun(log)} ${daysInWords(later)}.`
  const assets = failedAssetsOf(analysis)
  if (assets && holdsUp(assetTests.told)) {
    const { groups, ranking } = assets.breakdown
    const names = Array.from(ranking.subarray(0, FEW_NAMED), (asset) => groups.names[asset])
    return `Review first the ${assets.noun}s ${listed(names)}, and then the rest of the worst tenth. ${gain(assetTests.told)}`
  }
  if (!holdsUp(cellTests.told)) return undefined
  return `Direct inspection and renewal first to the worst tenth of the map. ${gain(cellTests.told)}`
}

function whichCause({ log, causes, normal, all }: RecordAnalysis): string | undefined {
  if (!causes || causes.ranking.length < 2) return undefined
  const { names } = causes.groups
  const lost = lossIn(log, causes.normal)
  const [cause] = Array.from(causes.ranking)
    .filter((each) => !looksUnknown(names[each]) && !looksPlanned(names[each]))
    .sort((a, b) => lost[b] - lost[a])
  const share = lost[cause] / lossIn(log, normal)
  if (!(share >= LEAST_SHARE)) return undefined
  const when = normal.interruptions < all.interruptions ? ' on ordinary days' : ''
  return `Of the causes, take up ${quoted(names[cause])} first: it accounts for ${percent(share)} of the ${lossNoun(log)}${when}.`
}

function stormReadiness({ log, all, normal, choices }: RecordAnalysis): string | undefined {
  const share = shareOutside(log, normal, all)
  if (choices.weather !== 'all' || share < 3 * LEAST_SHARE) return undefined
  return `Review the readiness for ${majorDayNoun(log)}s. They hold ${percent(share)} of the ${lossNoun(log)}, which indices without them do not show.`
}

function betterRecords(analysis: RecordAnalysis): string | undefined {
  const share = unknownShare(analysis)
  if (share < 2 * LEAST_SHARE) return undefined
  return `Have the cause recorded when a job is closed: it is unknown for ${percent(share)} of the ${lossNoun(analysis.log)}.`
}

export const recordAdvice = (analysis: RecordAnalysis): string[] =>
  [apartFromPlanned, whereToLook, stormReadiness, whichCause, betterRecords].flatMap(
    (advise) => advise(analysis) ?? [],
  )
