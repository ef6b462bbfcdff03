// The nodes without supply that ties could reach, grouped as the devices allow.
import { incidenceOf, type SupplyNetwork } from '../../supply/network'

/** What switching can do with a line: nothing, leave it closed, open it, or close it. */
export const USE = { none: 0, fixed: 1, switchable: 2, tie: 3 } as const

export interface SwitchingState {
  /** A line that touches a faulted node has no use. */
  useOf(line: number): number
  isLive(node: number): boolean
  /** Whether feeding this node is no gain. It may still lie on the way to others. */
  isBystander?(node: number): boolean
}

/** Dark nodes that no device can part, so that they come back together or not at all. */
export interface Unit {
  load: number
  /** The part of that load which is worth feeding. */
  gain: number
  /** The ways on to other units. */
  exits: Gate[]
  /** For a unit on a branch that leads to no tie: the gain of that branch from here on. */
  deadEndGain?: number
  isFed: boolean
}

/** A line through which a unit could be fed. */
export interface Gate {
  line: number
  isTie: boolean
  /** The node that gives, and the one of `unit` that takes. */
  giver: number
  taker: number
  unit: Unit
}

/** Units that hang together, and the ties into them from nodes with supply. */
export interface DarkArea {
  units: Unit[]
  inlets: Gate[]
}

/** Peels off the units that hang by one line, from the leaves inwards. */
function markDeadEnds({ units, inlets }: DarkArea): void {
  const waysIn = new Map(units.map((unit) => [unit, unit.exits.length]))
  for (const { unit } of inlets) waysIn.set(unit, Infinity)
  const leaves = units.filter((unit) => waysIn.get(unit) === 1)
  for (const leaf of leaves) {
    let gain = leaf.gain
    for (const { unit } of leaf.exits) {
      if (unit.deadEndGain !== undefined) {
        gain += unit.deadEndGain
        continue
      }
      const left = (waysIn.get(unit) ?? 0) - 1
      waysIn.set(unit, left)
      if (left === 1) leaves.push(unit)
    }
    leaf.deadEndGain = gain
  }
}

/** Dead ends can be fed from nowhere else, so they come first, the greatest first. Closing a further tie comes last. */
const byUrgency = (a: Gate, b: Gate): number =>
  (b.unit.deadEndGain ?? -1) - (a.unit.deadEndGain ?? -1) || Number(a.isTie) - Number(b.isTie)

export class DarkAreaFinder {
  /** The number of the last unit that each node was in. Numbers only rise, so old ones need no clearing. */
  private readonly numberOf: Float64Array
  private unitCount = 0

  /** In `network` the ties are in service. */
  constructor(private readonly network: SupplyNetwork) {
    this.numberOf = new Float64Array(network.load.length).fill(-1)
  }

  /** The areas round these dark nodes that a tie leads into. */
  find(seeds: Iterable<number>, state: SwitchingState): DarkArea[] {
    const { numberOf } = this
    const first = this.unitCount
    const units: Unit[] = []
    const areas: DarkArea[] = []
    for (const seed of seeds) {
      if (numberOf[seed] >= first) continue
      const start = units.length
      const inlets: Gate[] = []
      const borders: { line: number; near: number; far: number }[] = []
      units.push(this.growUnit(seed, state, borders))
      for (const { line, near, far } of borders) {
        const unit = units[numberOf[near] - first]
        const isTie = state.useOf(line) === USE.tie
        if (state.isLive(far)) {
          inlets.push({ line, isTie, giver: far, taker: near, unit })
          continue
        }
        if (numberOf[far] < first) units.push(this.growUnit(far, state, borders))
        const beyond = units[numberOf[far] - first]
        if (beyond !== unit) unit.exits.push({ line, isTie, giver: near, taker: far, unit: beyond })
      }
      if (inlets.length > 0) areas.push({ units: units.slice(start), inlets })
    }
    for (const area of areas) {
      markDeadEnds(area)
      for (const { exits } of area.units) if (exits.length > 1) exits.sort(byUrgency)
    }
    return areas
  }

  /** Numbers the nodes of a new unit, and adds the lines out of it to `borders`. */
  private growUnit(
    start: number,
    state: SwitchingState,
    borders: { line: number; near: number; far: number }[],
  ): Unit {
    const { numberOf, network } = this
    const { offsets, lines } = incidenceOf(network)
    const number = this.unitCount++
    const nodes = [start]
    numberOf[start] = number
    let load = 0
    let gain = 0
    for (const near of nodes) {
      load += network.load[near]
      if (!state.isBystander?.(near)) gain += network.load[near]
      for (let at = offsets[near]; at < offsets[near + 1]; at++) {
        const line = lines[at]
        const far = network.from[line] + network.to[line] - near
        const use = state.useOf(line)
        if (use > USE.fixed) borders.push({ line, near, far })
        if (use !== USE.fixed || numberOf[far] === number) continue
        numberOf[far] = number
        nodes.push(far)
      }
    }
    return { load, gain, exits: [], deadEndGain: undefined, isFed: false }
  }
}
