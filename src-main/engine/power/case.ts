import type { IslandMethod } from '../graph/islands'

export const BUS_TYPE = { pq: 1, pv: 2, reference: 3, isolated: 4 } as const

/** MATPOWER's model as columns, in its units. Bus i is node i of the grid, and branch k is line k. */
export interface PowerCase {
  baseMva: number
  buses: Buses
  generators: Generators
  branches: Branches
  dcLines: DcLines
}

export interface Buses {
  type: Uint8Array
  /** Load in MW and MVAr. */
  pd: Float64Array
  qd: Float64Array
  /** Shunt: MW drawn and MVAr injected at 1 pu. */
  gs: Float64Array
  bs: Float64Array
  /** Stored voltage, in pu and degrees. */
  vm: Float64Array
  va: Float64Array
  vmax: Float64Array
  vmin: Float64Array
  area: Float64Array
  zone: Float64Array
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
}

/** Fixed injections: `pf` MW leaves the grid at `from`, `pt` MW enters it at `to`, and both `q` are injected. */
export interface DcLines {
  from: Int32Array
  to: Int32Array
  inService: Uint8Array
  pf: Float64Array
  pt: Float64Array
  qf: Float64Array
  qt: Float64Array
}

/** A case with the ends and status of its branches, which the grid's lines hold. */
export interface Network extends PowerCase {
  /** How its islands are found; union-find by default. */
  islandMethod?: IslandMethod
  from: Int32Array
  to: Int32Array
  inService: Uint8Array
}
