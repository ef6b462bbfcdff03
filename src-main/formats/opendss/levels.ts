// The buses' voltage levels, found from the sources outwards.
import type { BusEquipment, Feeder, FeederBranch } from './feeder'
import { sourceKv, windingKv } from './phases'

/** A level this close to one of `VoltageBases` takes that base. */
const NEAR_A_BASE = 0.12

export class Levels {
  /** By bus, between phases; undefined where no source reaches. */
  readonly kv: (number | undefined)[]
  /** The buses behind a centre-tapped transformer, whose two phases are opposite. */
  readonly splitPhase = new Set<number>()
  /** The buses that a source reaches, each after the bus that feeds it. */
  readonly outwards: { bus: number; parent?: number }[] = []
  private readonly bases: number[]
  private readonly branchesAt: FeederBranch[][]

  constructor({ circuit, buses, branches, equipment }: Feeder) {
    this.kv = buses.map(() => undefined)
    this.bases = circuit.options.numbers('voltagebases') ?? []
    this.branchesAt = buses.map(() => [])
    for (const branch of branches) {
      this.branchesAt[branch.from].push(branch)
      this.branchesAt[branch.to].push(branch)
    }
    const sources = equipment.filter(({ element }) => element.type === 'vsource')
    this.spread(sources, this.outwards, ({ inService }) => inService)
    // An open tie may lie between two voltages, so it counts only for what nothing else reaches.
    if (this.outwards.length < buses.length) this.spread(sources, [...this.outwards], () => true)
  }

  private spread(
    sources: BusEquipment[],
    reached: Levels['outwards'],
    counts: (item: { inService: boolean }) => boolean,
  ): void {
    for (const { element, bus } of sources.filter(counts)) {
      if (this.kv[bus] !== undefined) continue
      this.kv[bus] = this.baseNear(sourceKv(element))
      reached.push({ bus })
    }
    for (const { bus } of reached)
      for (const branch of this.branchesAt[bus]) {
        const next = branch.from === bus ? branch.to : branch.from
        if (this.kv[next] !== undefined || !counts(branch)) continue
        this.cross(branch, bus, next)
        reached.push({ bus: next, parent: bus })
      }
  }

  private cross({ element, to, terminals, phases }: FeederBranch, bus: number, next: number): void {
    const kv = this.kv[bus] as number
    if (!element.hasWindings) {
      this.kv[next] = kv
      if (this.splitPhase.has(bus)) this.splitPhase.add(next)
      return
    }
    const given = windingKv(element, terminals[0]) / windingKv(element, 1)
    const ratio = given > 0 && given < Infinity ? given : 1
    this.kv[next] = this.baseNear(next === to ? kv * ratio : kv / ratio)
    if (next === to && phases === 1 && terminals.length === 2) this.splitPhase.add(next)
  }

  private baseNear(kv: number): number {
    const gap = (base: number): number => Math.abs(base / kv - 1)
    const nearest = this.bases.reduce((best, base) => (gap(base) < gap(best) ? base : best), Infinity)
    return gap(nearest) < NEAR_A_BASE ? nearest : Number(kv.toPrecision(4))
  }
}
