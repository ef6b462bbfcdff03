import type { Compute, Progress } from '../../task'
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
import { linesAcrossGaps, spectralEmbeddings } from '../../engine/planning/weak-spots'

export interface Limits {
  lines: number
  nodes: number
  budget: number
  reach: Reach
  costOf(measure: Measure): number
  seconds: number
  seed: number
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
const WORK_PER_SECOND = 1.6e8
const [FEWEST_TRIED, MOST_TRIED] = [2, 400]
export const MOST_MEASURES = 100
const PARTS = 8
/** Of the lines tried, this share comes from the Fiedler vector and as much from resistance; more if the cuts offer few. */
const SPECTRAL_SHARE = 0.1
const TRIED_FOR_EACH_PLAN = 30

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

const costOfPlan = (plan: Measure[], { costOf }: Limits): number =>
  plan.reduce((sum, measure) => sum + costOf(measure), 0)

function candidatesFor(
  graph: Graph,
  { plan, verdicts }: JudgedPlan,
  limits: Limits,
  count: number,
): Measure[] {
  const { costOf, reach } = limits
  if (plan.length >= Math.min(MOST_MEASURES, limits.lines + limits.nodes)) return []
  const left = limits.budget - costOfPlan(plan, limits)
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
    const cuts = linesAcrossCuts(current.graph, wrecks, affordable(), count)
    const each = Math.max(Math.floor(SPECTRAL_SHARE * count), Math.ceil((count - cuts.length) / 2))
    const gaps =
      each > 0
        ? spectralEmbeddings(current.graph, limits.seed).map((embedding) =>
            linesAcrossGaps(embedding, affordable(), each),
          )
        : []
    lists.push([...cuts.slice(0, count - gaps.flat().length), ...gaps.flat()])
  }
  if (plan.length - lines < limits.nodes)
    lists.push(
      nodesToHarden(current, wrecks, verdict, count).filter(({ measure }) => costOf(measure) <= left),
    )
  return interleaved(lists).slice(0, count)
}

/** How many more measures the limits are likely to allow. */
function roundsLeft(plan: Measure[], limits: Limits): number {
  const { lines, nodes, budget } = limits
  const spent = costOfPlan(plan, limits)
  const affordable =
    spent > 0 ? ((budget - spent) * plan.length) / spent : Number.isFinite(budget) ? 12 : Infinity
  return Math.max(1, Math.min(lines + nodes - plan.length, MOST_MEASURES - plan.length, affordable))
}

const scoreOf = ({ verdicts }: JudgedPlan): number => verdicts[verdicts.length - 1].score

/** The same measures in another order are the same plan. */
const keyOf = (plan: Measure[]): string => plan.map(String).sort().join(' ')

/** Each plan of the beam with one more measure, about `count` plans in all, judged. */
async function extend(
  graph: Graph,
  beam: JudgedPlan[],
  limits: Limits,
  count: number,
  compute: Compute,
): Promise<JudgedPlan[]> {
  const longer = new Map<string, JudgedPlan>()
  for (const { plan, verdicts } of beam)
    for (const measure of candidatesFor(graph, { plan, verdicts }, limits, Math.ceil(count / beam.length))) {
      const key = keyOf([...plan, measure])
      if (!longer.has(key)) longer.set(key, { plan: [...plan, measure], verdicts })
    }
  const plans = [...longer.values()]
  const judged = await judgeAll(
    compute,
    graph,
    plans.map(({ plan }) => plan),
  )
  return plans.map(({ plan, verdicts }, i) => ({ plan, verdicts: [...verdicts, judged[i]] }))
}

/**
 * Grows a few of the best plans side by side, one measure at a time, and returns the best that it met, the shortest
 * among equals. `hurried` says that the machine was too slow for the work planned, so that the search was cut down.
 */
export async function searchPlan(
  graph: Graph,
  start: JudgedPlan,
  limits: Limits,
  { compute, progress }: SearchContext,
): Promise<JudgedPlan & { tried: number; hurried: boolean }> {
  const { seconds, budget } = limits
  // Under a budget, a plan is worth its gain for what it has cost.
  const merit = (judged: JudgedPlan): number =>
    Number.isFinite(budget)
      ? (scoreOf(judged) - scoreOf(start)) / (costOfPlan(judged.plan, limits) + budget / 100)
      : scoreOf(judged)
  const began = performance.now()
  let [beam, best] = [[start], start]
  let [work, tried, hurried] = [0, 0, false]
  for (let round = 0; beam.length > 0; round++) {
    const [{ plan, verdicts }] = beam
    const left = roundsLeft(plan, limits)
    const [done, elapsed] = [round / (round + left), (performance.now() - began) / 1000]
    hurried ||=
      round > 0 && plan.length < limits.lines + limits.nodes && elapsed > seconds * (0.25 + 0.75 * done)
    const oneMoreRound = elapsed / Math.max(1, round)
    if (hurried && elapsed + oneMoreRound / 2 > seconds) break
    const workLeft = hurried ? (work / elapsed) * (seconds - elapsed) : seconds * WORK_PER_SECOND - work
    const count = Math.max(
      FEWEST_TRIED,
      Math.min(MOST_TRIED, 2 * Math.floor(workLeft / left / verdicts[plan.length].work / 2)),
    )
    progress({ label: `Choosing measure ${plan.length + 1}`, fraction: done })
    const longer = await extend(graph, beam, limits, count, compute)
    tried += longer.length
    for (const judged of longer) {
      work += judged.verdicts[judged.plan.length].work
      if (scoreOf(judged) > scoreOf(best)) best = judged
    }
    beam = longer.sort((a, b) => merit(b) - merit(a)).slice(0, Math.ceil(count / TRIED_FOR_EACH_PLAN))
  }
  return { ...best, tried, hurried }
}
