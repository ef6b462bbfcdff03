// Faults that have the same effect: those in one section that take equally long to repair.
import type { FailureRates, FaultRates } from '../network'
import type { Sections } from '../sections'

/** A fault looks for its class among this many of its section's latest, which keeps the time linear. */
const LOOK_BACK = 4

export interface FaultClasses {
  /** Each section's classes are a linked list, which ends in −1. */
  first: Int32Array
  next: number[]
  perYear: number[]
  repairHours: number[]
  /** −1 for an asset that never fails or has no supply. */
  ofLine: Int32Array
  ofNode?: Int32Array
}

export function faultClassesOf(sections: Sections, rates: FaultRates): FaultClasses {
  const first = new Int32Array(sections.count).fill(-1)
  const next: number[] = []
  const perYear: number[] = []
  const repairHours: number[] = []

  function classFor(section: number, hours: number): number {
    for (let known = first[section], seen = 0; known >= 0 && seen < LOOK_BACK; known = next[known], seen++)
      if (repairHours[known] === hours) return known
    next.push(first[section])
    perYear.push(0)
    repairHours.push(hours)
    first[section] = next.length - 1
    return first[section]
  }

  function classify(own: FailureRates, sectionOf: Int32Array): Int32Array {
    const classOf = new Int32Array(sectionOf.length).fill(-1)
    for (let item = 0; item < sectionOf.length; item++) {
      const section = sectionOf[item]
      if (!(own.perYear[item] > 0) || section < 0 || section >= sections.liveCount) continue
      classOf[item] = classFor(section, own.repairHours[item])
      perYear[classOf[item]] += own.perYear[item]
    }
    return classOf
  }

  const ofLine = classify(rates.lines, sections.ofLine)
  const ofNode = rates.nodes && classify(rates.nodes, sections.ofNode)
  return { first, next, perYear, repairHours, ofLine, ofNode }
}
