import { linesOf, nodesOf } from '../../../engine/planning/attack/plan'
import type { Answer } from '../../../results/result'
import { counted, formatNumber, listed, percent } from '../../../results/sentences/phrases'
import { lostInWords, toCut } from '../../shared/attack/sentences'
import { isNothingLost } from '../../shared/attack/supply-loss'
import { moneyInWords, type Currency } from '../../shared/currency'
import { attackPlanAdvice, attackPlanContext } from './advice'
import type { AttackPlanAnalysis } from './analysis'
import {
  ELECTRICAL_FIGURES,
  worsenedFigures,
  type ElectricalCheck,
  type ElectricalFigure,
} from './electrical-check'
import { beforeAndAfter, lostBy, totalOfKnown, type JudgedPlan } from './judged-plan'
import type { AttackPlanChoices } from './parameters'

/** A plan gains little if it adds no more than this share to today's count, or only one removal over all levels. */
const LITTLE = 0.05

/** The headline always gives the first level's count, whatever the plan does for the other levels. */
function headlineOf(judged: JudgedPlan): string {
  const { plan, electrical } = judged
  const [{ target, optimised: before }, { optimised: after }] = beforeAndAfter(judged)
  const harm = toCut(target, target.levels[0])
  const [was] = before.removedFor
  const [is] = after.removedFor
  if (was === null) return `No attack on the nodes that are not hardened can ${harm}, even today.`
  if (plan.length === 0)
    return `No measure within these limits made the grid harder to break: losing ${counted(was, 'node')} is enough to ${harm}.`
  const counts = { 'new line': linesOf(plan).length, 'hardened node': nodesOf(plan).length }
  const measures = listed(
    Object.entries(counts).flatMap(([noun, count]) => (count ? [counted(count, noun)] : [])),
  )
  if (electrical?.worse)
    return `${measures} would make the power flow or single outages worse, so the plan is not advised.`
  if (is === null)
    return `${measures} would stop any attack that could ${harm}, which today needs ${counted(was, 'node')}.`
  const gain = after.sum - before.sum
  if (is === was)
    return `${measures} would gain ${gain > 0 ? 'little' : 'nothing'}: an attack would still need only ${counted(is, 'node')} to ${harm}.`
  const isLittle = is - was <= LITTLE * was || gain <= 1
  const harder = isLittle ? 'a little harder' : 'harder'
  return `${measures} would make the grid ${is < was ? 'easier' : harder} to break: an attack would need ${counted(is, 'node')}, not ${formatNumber(was)}, to ${harm}.`
}

function levelsNote(judged: JudgedPlan, money: Currency): string {
  const [{ target, optimised: before }, { optimised: after }] = beforeAndAfter(judged)
  const km = totalOfKnown(judged.km)
  const cost = totalOfKnown(judged.costs ?? [])
  const inWords = (counts: (number | null)[]): string =>
    listed(counts.map((count) => (count === null ? 'out of reach' : formatNumber(count))))
  return (
    `For ${listed(target.levels.map(percent))} loss, the nodes needed go from ${inWords(before.removedFor)} to ${inWords(after.removedFor)}` +
    `${km ? `, for ${formatNumber(Math.round(km))} km of line` : ''}${cost ? `, at a cost of ${moneyInWords(money, cost)}` : ''}. ` +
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

function electricalNote({ before, after, worse }: ElectricalCheck): string {
  if (!before.converged)
    return 'The power flow has no solution today, so the plan could not be checked against it.'
  if (!after.converged) return 'With the plan, the power flow has no solution.'
  const change = (key: ElectricalFigure): string =>
    `${ELECTRICAL_FIGURES[key].title.toLowerCase()} from ${formatNumber(Number(before[key]), 0)} to ${formatNumber(Number(after[key]), 0)}`
  if (worse)
    return `With standard conductors, the new lines raise ${listed(worsenedFigures(before, after).map(change))}.`
  return before.insecure === undefined
    ? 'With standard conductors, the new lines leave the power flow no worse. The grid is too large to solve every outage here.'
    : `With standard conductors, the new lines leave the power flow and N-1 no worse, and take ${change('insecure')}.`
}

function lineNote(given: AttackPlanChoices, maxKm: number | undefined): string {
  const rule =
    'New lines join nodes of one transmission voltage, where that is known, and are taken as straight'
  if (maxKm === undefined) return `${rule}. The grid has no lengths, so they may be too long to build.`
  const why = given.maxKm ? '' : ', as are 95% of the grid’s own'
  return `${rule} and no longer than ${formatNumber(maxKm)} km${why}.`
}

export function attackPlanSentences({
  judged,
  limits,
  choices,
  maxKm,
  tried,
}: AttackPlanAnalysis): Pick<Answer, 'headline' | 'notes' | 'recommended'> {
  const findings = judged.plan.length
    ? [
        levelsNote(judged, choices),
        supplyNote(judged),
        judged.electrical && electricalNote(judged.electrical),
      ]
    : []
  const notes = findings.filter((note) => note !== undefined)
  if (judged.plan.length > 0) notes.push(...attackPlanContext(judged))
  if (limits.lines > 0) notes.push(lineNote(choices, maxKm))
  if (tried > 0) notes.push(`The search attacked ${counted(tried, 'plan')}.`)
  return { headline: headlineOf(judged), notes, recommended: attackPlanAdvice(judged, choices) }
}
