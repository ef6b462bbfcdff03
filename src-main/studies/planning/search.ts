import type { Compute, Progress } from '../../compute/task'
import { judgePlans } from '../../compute/tasks/planning'
import { splitRange } from '../../engine/arrays'
import type { Graph } from '../../engine/graph/graph'
import {
  linesAcrossCuts,
  linesAmong,
  nodesNearCuts,
  nodesToHarden,
  wrecksOf,
  type Candidate,
  type Reach,
} from '../../engine/planning/candidates'
import { reinforced, type Measure, type Verdict } from '../../engine/planning/measure'

export interface Limits {
  lines: number
  nodes: number
  budget: number
  reach: Reach
  costOf(measure: Measure): number
  seconds: number
}

export interface SearchContext {
  compute: Compute
  progress(progress: Progress): void
}

/** A plan with the verdict on each of its beginnings: `verdicts[k]` is that on the first k measures. */
export interface JudgedPlan {
  plan: Measure[]
  verdicts: Verdict[]
}

/** What two cores get through in a second, with a margin. Counting work instead of time makes the search repeatable. */
const WORK_PER_SECOND = 3.2e8
const [FEWEST_TRIED, MOST_TRIED] = [2, 400]
export const MOST_MEASURES = 100
const PARTS = 8

export async function judgeAll(
  compute: Compute,
  graph: Graph,
  plans: Measure[][],
  label?: string,
): Promise<Verdict[]> {
  const parts = splitRange(plans.length, PARTS).map(({ start, end }) => plans.slice(start, end))
  return (await compute.map(judgePlans, graph, parts, { label })).flat()
}

/** The first of each list, then the second of each, and so on, without repeats. */
function interleaved(lists: Candidate[][]): Measure[] {
  const found = new Map<string, Measure>()
  for (let rank = 0; lists.some((list) => rank < list.length); rank++)
    for (const { measure } of lists.flatMap((list) => list[rank] ?? [])) found.set(measure.join(), measure)
  return [...found.values()]
}

function candidatesFor(
  graph: Graph,
  { plan, verdicts }: JudgedPlan,
  limits: Limits,
  count: number,
): Measure[] {
  const { costOf, reach } = limits
  const left = limits.budget - plan.reduce((sum, measure) => sum + costOf(measure), 0)
  const lines = plan.filter((measure) => measure.length === 2).length
  const verdict = verdicts[plan.length]
  const current = reinforced(graph, plan)
  const wrecks = wrecksOf(current.graph, verdict)
  const lists: Candidate[][] = []
  if (lines < limits.lines) {
    const ends = nodesNearCuts(current.graph, verdict)
    const affordable = function* (): Iterable<[number, number]> {
      for (const line of linesAmong(current.graph, ends, reach)) if (costOf(line) <= left) yield line
    }
    lists.push(linesAcrossCuts(current.graph, wrecks, affordable(), count))
  }
  if (plan.length - lines < limits.nodes)
    lists.push(
      nodesToHarden(current, wrecks, verdict, count).filter(({ measure }) => costOf(measure) <= left),
    )
  return interleaved(lists).slice(0, count)
}

/** How many more measures the limits are likely to allow. */
function roundsLeft(plan: Measure[], { lines, nodes, budget, costOf }: Limits): number {
  const spent = plan.reduce((sum, measure) => sum + costOf(measure), 0)
  const affordable =
    spent > 0 ? ((budget - spent) * plan.length) / spent : Number.isFinite(budget) ? 12 : Infinity
  return Math.max(1, Math.min(lines + nodes - plan.length, MOST_MEASURES - plan.length, affordable))
}

/**
 * Adds the best of the candidates, one measure at a time, each judged by a full attack. Measures at the end that gained
 * nothing are dropped. `outOfTime` says that the clock, not the limits, ended the search.
 */
export async function searchPlan(
  graph: Graph,
  start: JudgedPlan,
  limits: Limits,
  { compute, progress }: SearchContext,
): Promise<JudgedPlan & { tried: number; outOfTime: boolean }> {
  const [plan, verdicts] = [[...start.plan], [...start.verdicts]]
  const deadline = performance.now() + 1000 * limits.seconds
  const allWork = limits.seconds * WORK_PER_SECOND
  let [work, tried, outOfTime] = [0, 0, false]
  while (plan.length < MOST_MEASURES && !(outOfTime = tried > 0 && performance.now() > deadline)) {
    const now = verdicts[plan.length]
    const affordable = 2 * Math.floor((allWork - work) / roundsLeft(plan, limits) / now.work / 2)
    const candidates = candidatesFor(
      graph,
      { plan, verdicts },
      limits,
      Math.max(FEWEST_TRIED, Math.min(MOST_TRIED, affordable)),
    )
    if (candidates.length === 0) break
    progress({
      label: `Choosing measure ${plan.length + 1}`,
      fraction: plan.length / (plan.length + roundsLeft(plan, limits)),
    })
    const judged = await judgeAll(
      compute,
      graph,
      candidates.map((measure) => [...plan, measure]),
    )
    const merit = judged.map(({ score }, i) => {
      const gain = score - now.score
      return Number.isFinite(limits.budget) && gain > 0
        ? gain / (limits.costOf(candidates[i]) + limits.budget / 100)
        : gain
    })
    const best = merit.indexOf(Math.max(...merit))
    plan.push(candidates[best])
    verdicts.push(judged[best])
    tried += judged.length
    work += judged.reduce((sum, verdict) => sum + verdict.work, 0)
    if (plan.length >= limits.lines + limits.nodes) break
  }
  const scores = verdicts.map(({ score }) => score)
  const kept = scores.indexOf(Math.max(...scores.slice(start.plan.length)), start.plan.length)
  return { plan: plan.slice(0, kept), verdicts: verdicts.slice(0, kept + 1), tried, outOfTime }
}
