// What the record suggests doing. A place or a feeder is advised only if its ranking held up on days that it never saw.
import { hasCustomerMinutes } from '../../../engine/record/log'
import type { Advice } from '../../../results/advice'
import { inWords, type Amount } from '../../../results/amounts'
import { listed, percent } from '../../../results/sentences/phrases'
import { looksPlanned, looksUnknown } from '../../shared/record/causes'
import type { RecordAnalysis } from '../analysis/analysis'
import { lossIn, shareOutside } from '../analysis/groups'
import { holdsUp } from '../analysis/self-test'
import { failedAssetsOf, FEW_NAMED } from './findings'
import { majorDayNoun, quoted } from './names'

/** A smaller share of the loss is not worth a line on page one. */
const LEAST_SHARE = 0.1

/** An action against some share of the record's loss, which is the most that it can save. */
function adviceAgainst({ log, all, yearsCovered }: RecordAnalysis, action: string, share: number): Advice {
  const isTimed = hasCustomerMinutes(log)
  const yearly =
    (share * (isTimed ? all.customerMinutes / 60 : all.interruptions)) / Math.max(1, yearsCovered)
  const gain: Amount = {
    value: yearly,
    unit: isTimed ? 'customer-hours' : 'outages',
    basis: 'observed',
    isRough: true,
  }
  const period = yearsCovered > 1 ? 'a year' : 'in such a period'
  return {
    action,
    effect: `saves up to ${inWords(gain)} ${period}, ${percent(share)} of all`,
    gain,
    isUpperBound: true,
  }
}

/** The share is that of days which the ranking never saw. */
function whereToLook(analysis: RecordAnalysis): Advice | undefined {
  const { assetTests, cellTests, hotspots } = analysis
  const assets = failedAssetsOf(analysis)
  if (assets && holdsUp(assetTests.told)) {
    const { groups, ranking } = assets.breakdown
    const names = Array.from(ranking.subarray(0, FEW_NAMED), (asset) => groups.names[asset])
    const action = `Review the worst tenth of the ${assets.noun}s, first ${listed(names)}`
    return adviceAgainst(analysis, action, assetTests.told.share)
  }
  if (!holdsUp(cellTests.told) || hotspots.length === 0) return undefined
  const towns = [...new Set(hotspots.slice(0, FEW_NAMED).map(({ town }) => town))]
  return adviceAgainst(
    analysis,
    `Inspect and renew the worst tenth of the map, first round ${listed(towns)}`,
    cellTests.told.share,
  )
}

function whichCause(analysis: RecordAnalysis): Advice | undefined {
  const { log, causes, normal } = analysis
  if (!causes || causes.ranking.length < 2) return undefined
  const { names } = causes.groups
  const lost = lossIn(log, causes.normal)
  const [cause] = Array.from(causes.ranking)
    .filter((each) => !looksUnknown(names[each]) && !looksPlanned(names[each]))
    .sort((a, b) => lost[b] - lost[a])
  if (!(lost[cause] / lossIn(log, normal) >= LEAST_SHARE)) return undefined
  return adviceAgainst(
    analysis,
    `Take up ${quoted(names[cause])}, the leading cause on ordinary days`,
    causes.share[cause],
  )
}

function stormReadiness(analysis: RecordAnalysis): Advice | undefined {
  const { log, all, normal, choices } = analysis
  const share = shareOutside(log, normal, all)
  if (choices.weather !== 'all' || share < 3 * LEAST_SHARE) return undefined
  return adviceAgainst(analysis, `Review the readiness for storms and other ${majorDayNoun(log)}s`, share)
}

export const recordAdvice = (analysis: RecordAnalysis): Advice[] =>
  [whereToLook, stormReadiness, whichCause].flatMap((advise) => advise(analysis) ?? [])
