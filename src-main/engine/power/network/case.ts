import type { IslandMethod } from '../../graph/islands'

export const BUS_TYPE = { pq: 1, pv: 2, reference: 3, isolated: 4 } as const

/**
 * MATPOWER's model as columns, in its units, and the equipment that other formats add, which is optional.
 * Bus i is node i of the grid, and branch k is line k.
 */
export interface PowerCase {
  baseMva: number
  buses: Buses
  generators: Generators
  branches: Branches
  dcLines: DcLines
  compensators?: Compensator[]
  controls?: Control[]
}

/** The parts of a load at 1 pu that grow with the voltage (constant current) and its square (constant admittance). */
export type VoltageDependence<Value = Float64Array> = Record<(typeof DEPENDENT_PARTS)[number], Value>

export const DEPENDENT_PARTS = ['currentMw', 'currentMvar', 'admittanceMw', 'admittanceMvar'] as const

export interface Buses {
  type: Uint8Array
  /** The whole load at 1 pu, in MW and MVAr. */
  pd: Float64Array
  qd: Float64Array
  dependence?: VoltageDependence
  /** Shunt: MW drawn and MVAr injected at 1 pu. */
  gs: Float64Array
  bs: Float64Array
  /** Stored voltage, in pu and degrees. */
  vm: Float64Array
  va: Float64Array
  vmax: Float64Array
  vmin: Float64Array
  /** What is allowed after an outage. */
  emergencyVmax?: Float64Array
  emergencyVmin?: Float64Array
  area: Float64Array
  zone: Float64Array
  /** 1 for the inner bus of a three-winding transformer, whose windings are the branches that end there. */
  starPoint?: Uint8Array
}

export interface Generators {
  bus: Int32Array
  inService: Uint8Array
  pg: Float64Array
  qg: Float64Array
  qmax: Float64Array
  qmin: Float64Array
  /** Voltage set point in pu. */
  vg: Float64Array
  mBase: Float64Array
  pmax: Float64Array
  pmin: Float64Array
  /** The bus that it holds at `vg`, by default its own; −1 for a unit that keeps its `qg`. */
  regulatedBus?: Int32Array
  /** Its plant's weight among the plants that hold one bus; by default they share equally. */
  reactiveShare?: Float64Array
}

export interface Branches {
  /** Series impedance and total charging, in pu. With r = x = 0 the branch is a closed switch. */
  r: Float64Array
  x: Float64Array
  b: Float64Array
  /** MVA; 0 is no limit. */
  rateA: Float64Array
  rateB: Float64Array
  rateC: Float64Array
  /** Ratio on the from side; 0 marks a line, and acts as 1. */
  tap: Float64Array
  /** Degrees. */
  shift: Float64Array
  /** Shunts in pu at the buses' side of each end, such as line reactors and magnetising. They go with the branch. */
  gFrom?: Float64Array
  bFrom?: Float64Array
  gTo?: Float64Array
  bTo?: Float64Array
  /** 1 where the ratings are currents, given as the MVA that they carry at 1 pu. */
  ratedByCurrent?: Uint8Array
  /** A `CHARGED_AT`, for a branch that is open at its other end. What it draws is part of that bus's `gs` and `bs`. */
  chargedAt?: Uint8Array
}

/** Set transfers: `pf` MW leaves the grid at `from`, `pt` MW enters it at `to`, and both `q` are injected. */
export interface DcLines {
  from: Int32Array
  to: Int32Array
  inService: Uint8Array
  pf: Float64Array
  pt: Float64Array
  qf: Float64Array
  qt: Float64Array
  /** The limits of `pf`. */
  pmin?: Float64Array
  pmax?: Float64Array
  /** The part of the loss that does not fall with the transfer. */
  fixedLossMw?: Float64Array
}

/** Holds a voltage with reactive power alone. */
export interface Compensator {
  id: string
  /** The MVAr of an SVC go with the voltage squared, those of a STATCOM with the voltage, and a converter's stay. */
  kind: 'svc' | 'statcom' | 'converter'
  bus: number
  regulatedBus: number
  setPoint: number
  /** MVAr injected at 1 pu: as stored, and the limits. */
  mvar: number
  qmin: number
  qmax: number
  reactiveShare: number
  /** A converter stops with this DC line, whose `qf` or `qt` is then 0. */
  dcLine?: number
}

/** A tap changer, a phase shifter or a stepped shunt. It moves only in a power flow that is told to let it. */
export interface Control {
  id: string
  /** A branch's `tap`, a branch's `shift`, or the MVAr of a shunt that is part of a bus's `bs`. */
  moves: 'tap' | 'shift' | 'shunt'
  /** That branch or bus. */
  item: number
  /** The values that it can take, ascending. If `continuous`, so can any between. */
  settings: number[]
  continuous?: boolean
  /** A shunt's present setting. */
  mvar?: number
  /** It keeps the pu at `regulatedBus`, or what enters its branch at the from end, between `low` and `high`. */
  holds: 'voltage' | 'mw' | 'mvar'
  regulatedBus?: number
  low: number
  high: number
  /** The branch's impedance at some settings, ascending; it is interpolated between them. */
  impedances?: ImpedancePoint[]
}

export interface ImpedancePoint {
  setting: number
  r: number
  x: number
}

/** The loads that add up to the buses' `pd`, `qd` and `dependence`. */
export interface Loads {
  node: Int32Array
  inService: Uint8Array
  loadMw: Float64Array
  loadMvar?: Float64Array
  dependence?: VoltageDependence
  customers?: Float64Array
}

/** A case with the ends and status of its branches, which the grid's lines hold. */
export interface Network extends PowerCase {
  /** How its islands are found; union-find by default. */
  islandMethod?: IslandMethod
  loads?: Loads
  /** 1 for each generator that follows the grid: it energises no island, and is never a slack. */
  follows?: Uint8Array
  from: Int32Array
  to: Int32Array
  inService: Uint8Array
}
