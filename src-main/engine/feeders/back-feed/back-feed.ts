// Which dark nodes to feed through which ties, radially and within the ratings.
import { total } from '../../arrays'
import type { SupplyNetwork } from '../../supply/network'
import { DarkAreaFinder, type DarkArea, type Gate, type SwitchingState } from './dark-area'
import { Feeding } from './feeding'
import { LOAD_TOLERANCE, type LoadLimits } from './limits'
import { mostLoad, type Choice, type BackFeedProblem } from './search'

/** The nodes that are fed back, each after the one that feeds it, and the line through which each is fed. */
export interface BackFeed {
  nodes: number[]
  lines: number[]
  /** Whether it is known that no switching brings back more load. */
  isBest: boolean
}

export interface BackFeedOptions {
  /** Steps of search, which count work and never time. */
  work: number
  /** What was fed back earlier, and must not lose supply again. */
  earlier?: BackFeed
  /** Tries to do without each tie, which matters to an operator and not to the indices. */
  savesTies?: boolean
}

const loadOf = (gates: Gate[]): number => total(gates.map(({ unit }) => unit.gain))

export class BackFeedPlanner {
  private readonly finder: DarkAreaFinder
  private readonly feeding: Feeding

  /** In `network` the ties are in service. */
  constructor(network: SupplyNetwork, limits: LoadLimits) {
    this.finder = new DarkAreaFinder(network)
    this.feeding = new Feeding(network, limits)
  }

  get work(): number {
    return this.feeding.work
  }

  /** Plans for the areas round these dark nodes. */
  plan(seeds: Iterable<number>, state: SwitchingState, options: BackFeedOptions): BackFeed {
    const areas = this.finder.find(seeds, state)
    const fresh = this.feedAreas(areas, state, options)
    const { earlier } = options
    if (!earlier) return fresh
    const fed = new Set(fresh.nodes)
    if (earlier.nodes.every((node) => fed.has(node) || state.isLive(node))) return fresh
    const kept = new Set(earlier.lines)
    const extended = areas.map((area) => this.afterFeeding(area, kept, state))
    return this.feedAreas(extended, state, options)
  }

  /** Feeds an area through these lines as before, and returns what is left of it. */
  private afterFeeding(area: DarkArea, lines: Set<number>, state: SwitchingState): DarkArea {
    const gates = [...area.inlets]
    for (const gate of gates)
      if (lines.has(gate.line) && !gate.unit.isFed && this.feeding.feed(gate, state))
        gates.push(...gate.unit.exits)
    return {
      units: area.units.filter(({ isFed }) => !isFed),
      inlets: gates.filter(({ unit }) => !unit.isFed),
    }
  }

  /** Areas may draw on the same lines. So each takes its turn, the greatest first, and then all are searched together. */
  private feedAreas(
    areas: DarkArea[],
    state: SwitchingState,
    { work, savesTies }: BackFeedOptions,
  ): BackFeed {
    const { feeding } = this
    const fedBefore = feeding.gates.length
    const problems = areas.map(({ units, inlets }): BackFeedProblem => {
      const darkLoad = total(units.map(({ gain }) => gain))
      return { feeding, state, inlets, darkLoad, work: work / areas.length }
    })
    let isBest = true
    for (const problem of problems.sort((a, b) => b.darkLoad - a.darkLoad)) {
      const choice = mostLoad(problem)
      this.use(savesTies ? withFewerTies(problem, choice) : choice, state)
      isBest &&= choice.isBest
    }
    const gates = feeding.gates.slice(fedBefore)
    const darkLoad = total(problems.map((problem) => problem.darkLoad))
    if (areas.length > 1 && loadOf(gates) < darkLoad - LOAD_TOLERANCE) {
      feeding.unwindTo(fedBefore)
      const inlets = areas.flatMap((area) => area.inlets)
      const together = mostLoad(
        { feeding, state, inlets, darkLoad, work },
        { gates, load: loadOf(gates), isBest },
      )
      this.use(together, state)
      isBest = together.isBest
    }
    const nodes = [...feeding.nodes]
    const lines = nodes.map((node) => feeding.lineInto[node])
    feeding.unwindTo(0)
    return { nodes, lines, isBest }
  }

  private use({ gates }: Choice, state: SwitchingState): void {
    for (const gate of gates) this.feeding.feed(gate, state)
  }
}

/** A choice that brings back as much through fewer inlets, if leaving out one at a time finds it. */
function withFewerTies(problem: BackFeedProblem, choice: Choice): Choice {
  const usedBy = ({ gates }: Choice): Gate[] => {
    const used = new Set(gates)
    return problem.inlets.filter((inlet) => used.has(inlet))
  }
  const used = usedBy(choice)
  if (used.length < 2) return choice
  const alone = problem.inlets.map((inlet) => [inlet])
  const withoutOne = used.length > 2 ? used.map((_, at) => used.toSpliced(at, 1)) : []
  const trials = [...alone, ...withoutOne]
  for (const inlets of trials) {
    const headroom = total(inlets.map((inlet) => problem.feeding.headroom(inlet)))
    if (headroom < choice.load - LOAD_TOLERANCE) continue
    const other = mostLoad({ ...problem, inlets, work: problem.work / trials.length })
    if (other.load >= choice.load - LOAD_TOLERANCE) return withFewerTies({ ...problem, inlets }, other)
  }
  return choice
}
