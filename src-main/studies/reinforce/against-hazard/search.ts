// Choosing which sites and corridors to spare. A measure is the draw of the assets that it protects.
import { total } from '../../../engine/arrays'
import { sampleKey } from '../../../engine/hazard/risk/failure-groups'
import { Failures } from '../../../engine/hazard/risk/failures'
import { DamagedNetwork } from '../../../engine/repair/damaged-network'
import { treeOrder } from '../../../engine/repair/tree-order'
import { sortedOrder } from '../../../engine/sort'
import { costliestDraws } from '../../hazard/tables'
import { assessRisk, type Risk } from '../../shared/risk/risk'
import type { RiskModel } from '../../shared/risk/risk-model'

export interface PlanLimits {
  /** What the search weighs a measure's gain against: its cost under a budget, and else 1. */
  weightOf(draw: number): number
  allows(plan: number[]): boolean
  readonly mostMeasures: number
}

interface Plan {
  draws: number[]
  loss: number
}

/** Up to this size a plan grows a measure at a time, and is then improved by exchanges. Beyond, it grows in batches. */
const CAREFUL_SIZE = 12
const MOST_MEASURES = 500
const LONGEST_CHAIN = 5
const EXCHANGE_ROUNDS = 2
/** Exact gains need samples only for the assets that are sure to fail. */
const RADIAL_RUNS = 20
const LABEL = 'Choosing the measures'

/**
 * Measures that help only together, such as two flooded sites on one path, gain nothing one at a time. The start of the
 * best order of repair for a sample, with weights for times, finds such chains.
 */
function chainsFor({ exposures, sampling, set }: RiskModel, plan: number[], limits: PlanLimits): number[][] {
  const { network, draws } = sampling
  const [event] = sortedOrder(
    exposures.map(
      ([{ nodes, lines }], at) => set.events[at].rate * (total(nodes.chance) + total(lines.chance)),
    ),
    true,
  )
  const failures = new Failures(exposures[event][0], draws).draw(sampleKey(sampling.seed, event, 0))
  failures.nodes = failures.nodes.filter((node) => !plan.includes(draws.ofNode[node]))
  failures.lines = failures.lines.filter((line) => !plan.includes(draws.ofLine[line]))
  const { node, line, hours } = failures.jobs(sampling)
  const drawOf = (job: number): number => (node[job] >= 0 ? draws.ofNode[node[job]] : draws.ofLine[line[job]])
  const weights = hours.map((_, job) =>
    limits.allows([...plan, drawOf(job)]) ? limits.weightOf(drawOf(job)) : 1e30,
  )
  const order = treeOrder(new DamagedNetwork(network, { node, line, hours: weights }))
  const chain = [...new Set(Array.from(order, drawOf))].slice(0, LONGEST_CHAIN)
  return chain.map((_, last) => chain.slice(0, last + 1)).slice(1)
}

/** What `after` saves over `before`, where it holds only the samples that differ. */
function gainOver({ set, radial }: RiskModel, before: Risk, after: Risk): number {
  if (radial) return before.mean.unserved - after.mean.unserved
  return total(
    before.events.map(({ values: { unserved } }, event) => {
      const saved = unserved.map((loss, sample) => loss - after.events[event].values.unserved[sample] || 0)
      return (set.events[event].rate * total(saved)) / saved.length
    }),
  )
}

/** The plan with the most gain for its weight that one step reaches, or undefined if nothing allowed helps. */
async function grown(
  model: RiskModel,
  draws: number[],
  limits: PlanLimits,
  runs: number,
): Promise<Plan | undefined> {
  const isSlow = !!model.sampling.network.flows
  const screenRuns = model.radial ? RADIAL_RUNS : runs
  const [risk] = await assessRisk(model, [{ runs: screenRuns, gainRuns: screenRuns, spared: draws }], LABEL)
  const promise = (draw: number): number => risk.gains[draw] / limits.weightOf(draw)
  const ranked: number[] = []
  const wanted = draws.length < CAREFUL_SIZE ? (model.radial ? 8 : 3) : draws.length >> 2
  for (const draw of costliestDraws(risk, Infinity).sort((a, b) => promise(b) - promise(a) || a - b)) {
    const beside = draws.length < CAREFUL_SIZE ? [] : ranked
    if (ranked.length < wanted && limits.allows([...draws, ...beside, draw])) ranked.push(draw)
  }
  const singles = draws.length < CAREFUL_SIZE ? ranked.map((draw) => [draw]) : [ranked]
  const chains = isSlow && ranked.length > 0 ? [] : chainsFor(model, draws, limits)
  const steps = [...singles, ...chains].filter(
    (step) => step.length > 0 && limits.allows([...draws, ...step]),
  )
  const tried = await assessRisk(
    model,
    steps.map((step) => ({ runs, spared: [...draws, ...step], onlyWith: step })),
    LABEL,
  )
  const gains = tried.map((after) => gainOver(model, risk, after))
  const [best] = sortedOrder(
    steps.map((step, at) => gains[at] / total(step.map(limits.weightOf))),
    true,
  )
  if (!(gains[best] > 1e-9 * risk.mean.unserved)) return undefined
  return { draws: [...draws, ...steps[best]], loss: risk.mean.unserved - gains[best] }
}

/** Judged on the first `runs` samples of each event alone, or exactly on a radial grid. */
export async function searchHazardPlan(
  model: RiskModel,
  limits: PlanLimits,
  runs: number,
): Promise<number[]> {
  async function filled(start: Plan): Promise<Plan> {
    let plan = start
    while (plan.draws.length < Math.min(MOST_MEASURES, limits.mostMeasures)) {
      const next = await grown(model, plan.draws, limits, runs)
      if (!next) break
      plan = next
    }
    return plan
  }
  let best = await filled({ draws: [], loss: Infinity })
  const isWorthExchanging =
    !model.sampling.network.flows &&
    !model.set.isSet &&
    best.draws.length > 1 &&
    best.draws.length <= CAREFUL_SIZE
  for (let round = 0, improved = isWorthExchanging; improved && round < EXCHANGE_ROUNDS; round++) {
    improved = false
    for (const dropped of best.draws) {
      if (!best.draws.includes(dropped)) continue
      const other = await filled({ draws: best.draws.filter((draw) => draw !== dropped), loss: Infinity })
      if (other.loss >= best.loss * (1 - 1e-9)) continue
      best = other
      improved = true
    }
  }
  return best.draws
}
