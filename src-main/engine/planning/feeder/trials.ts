// What a plan saves, by the same rules as the indices, but worked out only on the feeders that it touches.
import { nodeAtEnd } from '../../feeders/devices'
import { yearOfFaults } from '../../feeders/reliability'
import { UnionFind } from '../../graph/union-find'
import { groupBy } from '../../group-by'
import { placeKey, withMeasures, type FeederMeasure } from './measures'
import { Neighbourhoods, type Case, type Neighbourhood } from './neighbourhood'

/** Setting up a year of faults takes as long as this many nodes and lines. */
const WORK_OF_STARTING = 300
const MOST_PARTS_KEPT = 32

export class Trials {
  /** The work so far, in the units of `yearOfFaults`, and the trials that it went into. */
  work = 0
  count = 0
  private readonly neighbourhoods: Neighbourhoods
  private readonly parts = new Map<string, Neighbourhood & { lossBefore: number }>()
  private readonly known = new Map<string, number>()

  constructor(private readonly whole: Case) {
    this.neighbourhoods = new Neighbourhoods(whole)
  }

  /** The weighted hours a year that the plan saves. Measures on different islands add up, unless a new tie joins those. */
  saving(plan: FeederMeasure[]): number {
    const islands = plan.map((measure) => this.islandsOf(measure))
    const groups = new UnionFind(plan.length)
    islands.forEach((own, at) => {
      for (let before = 0; before < at; before++)
        if (islands[before].some((island) => own.includes(island))) groups.union(before, at)
    })
    let saving = 0
    for (const members of groupBy(plan.keys(), (at) => groups.find(at)).values()) {
      const measures = members.map((at) => plan[at])
      saving += this.savingOn([...new Set(members.flatMap((at) => islands[at]))], measures)
    }
    return saving
  }

  private islandsOf(measure: FeederMeasure): number[] {
    const nodes =
      measure.kind === 'tie' ? [measure.from, measure.to] : [nodeAtEnd(this.whole.network, measure.end)]
    return nodes.map((node) => this.neighbourhoods.islandOf[node])
  }

  private savingOn(islands: number[], measures: FeederMeasure[]): number {
    const key = measures
      .map((measure) => `${measure.kind} ${placeKey(measure)}`)
      .sort()
      .join()
    let saving = this.known.get(key)
    if (saving === undefined) {
      const part = this.partFor(islands.sort((a, b) => a - b))
      saving = part.lossBefore - this.loss(part, measures.map(part.local))
      this.known.set(key, saving)
    }
    return saving
  }

  private partFor(islands: number[]): Neighbourhood & { lossBefore: number } {
    const key = islands.join()
    const known = this.parts.get(key)
    if (known) return known
    if (this.parts.size === MOST_PARTS_KEPT) this.parts.clear()
    const neighbourhood = this.neighbourhoods.of(islands)
    const part = { ...neighbourhood, lossBefore: this.loss(neighbourhood, []) }
    this.parts.set(key, part)
    return part
  }

  private loss({ network, rates, weights }: Case, measures: FeederMeasure[]): number {
    const { ledger, work } = yearOfFaults(withMeasures(network, measures), rates, weights)
    this.work += WORK_OF_STARTING + work
    this.count++
    return ledger.customerHours
  }
}
