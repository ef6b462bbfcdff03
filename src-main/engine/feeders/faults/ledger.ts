// Adds up who is dark for how long, both by the section that suffers and by the fault that is to blame.
import type { FaultRates, FeederNetwork } from '../network'
import { sectionsOf, subtreeSums, sumsBySection, type Sections } from '../sections'
import { faultClassesOf, type FaultClasses } from './fault-classes'
import type { CutPieces } from './pieces'
import type { BackFeedCase } from './rated-switching'

/** Supply that is back within five minutes is momentary, and is counted apart. */
export const MOMENTARY_HOURS = 5 / 60 + 1e-9

const NOTHING_FED_BACK = new Map<number, number>()

/** What faults of one kind of asset cost a year, by asset. */
export interface Blame {
  customerInterruptions: Float64Array
  customerHours: Float64Array
  /** The load times the hours. */
  energy: Float64Array
}

/** A yearly sum for each section. Most of it is entered for whole subtrees, and passed down at the end. */
class SectionSums {
  readonly bySubtree: Float64Array
  readonly own: Float64Array

  constructor(private readonly sections: Sections) {
    this.bySubtree = new Float64Array(sections.count)
    this.own = new Float64Array(sections.count)
  }

  addDark(pieces: CutPieces, amount: number): void {
    if (amount === 0) return
    for (let piece = 1; piece < pieces.count; piece++)
      this.bySubtree[pieces.head[piece]] += amount * pieces.stepAt(piece)
  }

  byNode(): Float64Array {
    const { count, parent, ofNode } = this.sections
    const passed = this.bySubtree.slice()
    for (let section = 0; section < count; section++)
      if (parent[section] >= 0) passed[section] += passed[parent[section]]
    const values = new Float64Array(ofNode.length)
    for (let node = 0; node < values.length; node++) {
      const value = passed[ofNode[node]] + this.own[ofNode[node]]
      // Sums that cancel leave a trace of rounding.
      if (value > 1e-13) values[node] = value
    }
    return values
  }
}

export class Ledger {
  /** Interruptions of any length, those that last, and the hours of those that last. */
  readonly trips: SectionSums
  readonly interruptions: SectionSums
  readonly hours: SectionSums
  private readonly sections: Sections
  private readonly classes: FaultClasses
  /** By section, and by subtree. */
  private readonly ownCustomers: Float64Array
  private readonly ownLoad: Float64Array
  private readonly customersBelow: Float64Array
  private readonly loadBelow: Float64Array
  /** What one fault of each class costs. */
  private readonly perFault: Blame

  constructor(
    network: FeederNetwork,
    customers: Float64Array,
    private readonly rates: FaultRates,
  ) {
    const sections = sectionsOf(network)
    this.sections = sections
    this.classes = faultClassesOf(sections, rates)
    this.trips = new SectionSums(sections)
    this.interruptions = new SectionSums(sections)
    this.hours = new SectionSums(sections)
    this.ownCustomers = sumsBySection(sections, customers)
    this.ownLoad = sumsBySection(sections, network.load)
    this.customersBelow = subtreeSums(sections, this.ownCustomers)
    this.loadBelow = subtreeSums(sections, this.ownLoad)
    const byClass = (): Float64Array => new Float64Array(this.classes.perYear.length)
    this.perFault = { customerInterruptions: byClass(), customerHours: byClass(), energy: byClass() }
  }

  get customerHours(): number {
    const { customerHours } = this.perFault
    return this.classes.perYear.reduce((sum, perYear, own) => sum + perYear * customerHours[own], 0)
  }

  faultsPerYear(faulted: number[]): number {
    const { first, next, perYear } = this.classes
    let sum = 0
    for (const section of faulted)
      for (let own = first[section]; own >= 0; own = next[own]) sum += perYear[own]
    return sum
  }

  /**
   * Enters that, with this chance, a fault in these sections leaves `pieces` dark over a span of hours, but for what is
   * fed back. The span from 0 is the one that counts the interruption. Returns whether a repair lasts beyond it.
   */
  addSpan(
    faulted: number[],
    chance: number,
    { from, until }: { from: number; until: number },
    pieces: CutPieces,
    cases?: BackFeedCase[],
  ): boolean {
    const { first, next, perYear, repairHours } = this.classes
    const { perFault } = this
    const fedBack = cases ? this.sectionsFedBack(cases) : NOTHING_FED_BACK
    let customers = chance * pieces.darkSum(this.customersBelow)
    let load = chance * pieces.darkSum(this.loadBelow)
    for (const [section, fed] of fedBack) {
      customers -= chance * fed * this.ownCustomers[section]
      load -= chance * fed * this.ownLoad[section]
    }
    let interruptions = 0
    let hours = 0
    let goesOn = false
    for (const section of faulted)
      for (let own = first[section]; own >= 0; own = next[own]) {
        if (repairHours[own] <= Math.max(from, MOMENTARY_HOURS)) continue
        const lasts = Math.min(repairHours[own], until) - from
        hours += chance * perYear[own] * lasts
        perFault.customerHours[own] += customers * lasts
        perFault.energy[own] += load * lasts
        goesOn ||= repairHours[own] > until
        if (from > 0) continue
        interruptions += chance * perYear[own]
        perFault.customerInterruptions[own] += customers
      }
    this.interruptions.addDark(pieces, interruptions)
    this.hours.addDark(pieces, hours)
    for (const [section, fed] of fedBack) {
      this.interruptions.own[section] -= fed * interruptions
      this.hours.own[section] -= fed * hours
    }
    return goesOn
  }

  blameOn(assets: 'lines' | 'nodes'): Blame | undefined {
    const classOf = assets === 'lines' ? this.classes.ofLine : this.classes.ofNode
    const perYear = this.rates[assets]?.perYear
    if (!classOf || !perYear) return undefined
    function yearly(byClass: Float64Array, classes: Int32Array, rates: Float64Array): Float64Array {
      const values = new Float64Array(classes.length)
      for (let item = 0; item < values.length; item++)
        if (classes[item] >= 0) values[item] = Math.max(0, rates[item] * byClass[classes[item]])
      return values
    }
    return {
      customerInterruptions: yearly(this.perFault.customerInterruptions, classOf, perYear),
      customerHours: yearly(this.perFault.customerHours, classOf, perYear),
      energy: yearly(this.perFault.energy, classOf, perYear),
    }
  }

  /** The chance of each section being fed back. Only those that had supply before the fault count. */
  private sectionsFedBack(cases: BackFeedCase[]): Map<number, number> {
    const { ofNode, liveCount } = this.sections
    const chances = new Map<number, number>()
    for (const { chance, backFeed } of cases)
      for (const section of new Set(backFeed?.nodes.map((node) => ofNode[node])))
        if (section < liveCount) chances.set(section, (chances.get(section) ?? 0) + chance)
    return chances
  }
}
