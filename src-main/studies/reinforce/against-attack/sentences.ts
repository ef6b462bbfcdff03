import { linesOf, nodesOf } from '../../../engine/planning/attack/plan'
import type { Answer } from '../../../results/result'
import { counted, formatNumber, listed, percent } from '../../../results/sentences/phrases'
import { nodeWithTown } from '../../shared/attack/places'
import { isNothingLost, lostInWords } from '../../shared/attack/supply-loss'
import { toCut } from '../../shared/attack/target'
import { electricalNote } from './electrical-check'
import { beforeAndAfter, lostBy, totalOf, type JudgedPlan } from './judged-plan'

/** A gain of no more than this share of today's count is little. So is one removal at all levels together. */
const LITTLE = 0.05

/** Always the first level's count, whatever the plan does for the others. */
function headlineOf(judged: JudgedPlan): string {
  const { plan, electrical } = judged
  const [{ target, optimised: before }, { optimised: after }] = beforeAndAfter(judged)
  const harm = toCut(target, target.levels[0])
  const [was] = before.removedFor
  const [is] = after.removedFor
  if (was === null) return `No attack on the nodes that are not hardened can ${harm}, even today.`
  if (plan.length === 0)
    return `No measure within these limits made the grid harder to break: losing at most ${counted(was, 'node')} is enough to ${harm}.`
  const counts = { 'new line': linesOf(plan).length, 'hardened node': nodesOf(plan).length }
  const measures = listed(
    Object.entries(counts).flatMap(([noun, count]) => (count ? [counted(count, noun)] : [])),
  )
  const caveat = electrical?.worse ? ' The plan makes the power flow or N-1 worse.' : ''
  if (is === null)
    return `With ${measures}, no attack can ${harm}; today losing ${counted(was, 'node')} does.${caveat}`
  const takes = `With ${measures}, it ${is === was ? 'still ' : ''}takes at most ${counted(is, 'node')} to ${harm}`
  const gain = after.sum - before.sum
  if (is === was) return `${takes}: the plan gains nothing${gain > 0 ? ' at that level' : ''}.${caveat}`
  const isLittle = is - was <= LITTLE * was || gain <= 1
  const verdict = is < was ? ': the plan makes it worse' : isLittle ? ': the plan gains little' : ''
  return `${takes}, against ${formatNumber(was)} today${verdict}.${caveat}`
}

function levelsNote(judged: JudgedPlan): string {
  const [{ target, optimised: before }, { optimised: after }] = beforeAndAfter(judged)
  const km = totalOf(judged.km)
  const cost = totalOf(judged.costs ?? [])
  const inWords = (counts: (number | null)[]): string =>
    listed(counts.map((count) => (count === null ? 'out of reach' : formatNumber(count))))
  return (
    `For ${listed(target.levels.map(percent))} loss, the nodes needed go from ${inWords(before.removedFor)} to ${inWords(after.removedFor)}` +
    `${km ? `, for ${formatNumber(Math.round(km))} km of line` : ''}${cost ? `, at a cost of ${formatNumber(cost)}` : ''}. ` +
    'The counts come from a fresh optimised attack, and a smaller set may exist.'
  )
}

function supplyNote(judged: JudgedPlan): string | undefined {
  const [before, after] = beforeAndAfter(judged)
  const words = [before, after].map((state) => {
    const lost = lostBy(state)
    return lost && (isNothingLost(lost) ? 'nothing' : lostInWords(state.target.grid, lost))
  })
  if (!words[0] || after.optimised.removedFor[0] === null) return undefined
  return `The set for ${percent(before.target.levels[0])} loss leaves ${words[0]} without supply today; the set that does the same to the plan leaves ${words[1] === words[0] ? 'as much' : words[1]}.`
}

function adviceOf(judged: JudgedPlan): string[] {
  const [before, after] = beforeAndAfter(judged)
  if (after.optimised.sum <= before.optimised.sum) return []
  return judged.plan.map((step, i) => {
    const [first, second] = step.map((node) => nodeWithTown(before.target.grid, node))
    const km = judged.km[i]
    const length = Number.isNaN(km) ? '' : ` of about ${formatNumber(Number(km.toPrecision(2)))} km`
    const cost = judged.costs ? `, at a cost of ${formatNumber(judged.costs[i])}` : ''
    return `${second ? `Study a new line${length} between ${first} and ${second}` : `Protect ${first} against failure`}${cost}.`
  })
}

export function planSentences(
  judged: JudgedPlan,
  limits: string[],
): Pick<Answer, 'headline' | 'notes' | 'advice'> {
  const findings = judged.plan.length
    ? [levelsNote(judged), supplyNote(judged), judged.electrical && electricalNote(judged.electrical)]
    : []
  return {
    headline: headlineOf(judged),
    notes: [...findings.filter((note) => note !== undefined), ...limits],
    advice: adviceOf(judged),
  }
}
