import type { Graph } from '../graph/graph'
import { BUS_TYPE } from './case'
import type { Schedule } from './schedule'

/** Magnitudes in pu and angles in radians. */
export interface Voltages {
  vm: Float64Array
  va: Float64Array
}

export type Targets = Pick<Schedule, 'role' | 'power' | 'setPoint'>

/** Below this many radians, four terms of the series for a rotation are exact to rounding. */
const SMALL_TURN = 0.02

const { pq: PQ, pv: PV, isolated: ISOLATED } = BUS_TYPE

/**
 * The power balance of every bus at a trial voltage. Each bus has two equations (P, Q) and two unknowns (angle, and
 * relative change of magnitude). What its role fixes becomes a row of the identity, so one pattern serves any roles.
 */
export class Equations implements Voltages {
  readonly vm: Float64Array
  readonly va: Float64Array
  /** Two a bus: the voltage's real and imaginary parts. */
  readonly phasor: Float64Array
  /** Two a bus, as of the last `mismatch()`: the P and Q that flow into the network, and what is missing. */
  readonly injected: Float64Array
  readonly residual: Float64Array

  constructor(
    readonly graph: Graph,
    readonly y: Float64Array,
    public targets: Targets,
  ) {
    this.vm = new Float64Array(graph.nodeCount)
    this.va = new Float64Array(graph.nodeCount)
    this.phasor = new Float64Array(2 * graph.nodeCount)
    this.injected = new Float64Array(2 * graph.nodeCount)
    this.residual = new Float64Array(2 * graph.nodeCount)
  }

  /** Set points override the magnitudes given. Isolated buses are left as they are. */
  startFrom({ vm, va }: Voltages): void {
    const { role, setPoint } = this.targets
    for (let bus = 0; bus < role.length; bus++)
      if (role[bus] !== ISOLATED) this.setVoltage(bus, role[bus] === PQ ? vm[bus] : setPoint[bus], va[bus])
  }

  setVoltage(bus: number, magnitude: number, angle: number): void {
    this.vm[bus] = magnitude
    this.va[bus] = angle
    this.phasor[2 * bus] = magnitude * Math.cos(angle)
    this.phasor[2 * bus + 1] = magnitude * Math.sin(angle)
  }

  /** Moves by a share of a solution of the Jacobian. */
  move(step: Float64Array, share: number): void {
    const { vm, va, phasor } = this
    for (let bus = 0; bus < vm.length; bus++) {
      const turn = share * step[2 * bus]
      const growth = 1 + share * step[2 * bus + 1]
      if (Math.abs(turn) > SMALL_TURN) {
        this.setVoltage(bus, vm[bus] * growth, va[bus] + turn)
        continue
      }
      const square = turn * turn
      const cos = growth * (1 - square * (1 / 2 - square * (1 / 24 - square * (1 / 720))))
      const sin = growth * turn * (1 - square * (1 / 6 - square * (1 / 120 - square * (1 / 5040))))
      const real = phasor[2 * bus]
      const imaginary = phasor[2 * bus + 1]
      phasor[2 * bus] = real * cos - imaginary * sin
      phasor[2 * bus + 1] = real * sin + imaginary * cos
      vm[bus] *= growth
      va[bus] += turn
    }
  }

  /** The greatest mismatch in pu; NaN once the voltages have run away. */
  mismatch(): number {
    const { nodeCount, offsets, neighbours } = this.graph
    const { y, phasor, injected, residual } = this
    const { role, power } = this.targets
    let greatest = 0
    let sum = 0
    for (let bus = 0, arc = 0, own = 2 * neighbours.length; bus < nodeCount; bus++, own += 2) {
      const real = phasor[2 * bus]
      const imaginary = phasor[2 * bus + 1]
      let currentReal = y[own] * real - y[own + 1] * imaginary
      let currentImaginary = y[own] * imaginary + y[own + 1] * real
      for (const end = offsets[bus + 1]; arc < end; arc++) {
        const g = y[2 * arc],
          b = y[2 * arc + 1],
          e = phasor[2 * neighbours[arc]],
          f = phasor[2 * neighbours[arc] + 1]
        currentReal += g * e - b * f
        currentImaginary += g * f + b * e
      }
      const p = (injected[2 * bus] = real * currentReal + imaginary * currentImaginary)
      const q = (injected[2 * bus + 1] = imaginary * currentReal - real * currentImaginary)
      const missingP = Math.abs((residual[2 * bus] = role[bus] <= PV ? power[2 * bus] - p : 0))
      const missingQ = Math.abs((residual[2 * bus + 1] = role[bus] === PQ ? power[2 * bus + 1] - q : 0))
      if (missingP > greatest) greatest = missingP
      if (missingQ > greatest) greatest = missingQ
      sum += missingP + missingQ
    }
    return Number.isFinite(sum) ? greatest : NaN
  }

  jacobian(matrix: Float64Array): void {
    for (let bus = 0; bus < this.vm.length; bus++) this.jacobianRow(matrix, bus)
  }

  jacobianRow(matrix: Float64Array, bus: number): void {
    const { offsets, neighbours } = this.graph
    const { y, phasor } = this
    const hasP = this.targets.role[bus] <= PV ? 1 : 0
    const hasQ = this.targets.role[bus] === PQ ? 1 : 0
    const real = phasor[2 * bus]
    const imaginary = phasor[2 * bus + 1]
    let sumP = 0
    let sumQ = 0
    for (let arc = offsets[bus], end = offsets[bus + 1]; arc < end; arc++) {
      const g = y[2 * arc],
        b = y[2 * arc + 1],
        e = phasor[2 * neighbours[arc]],
        f = phasor[2 * neighbours[arc] + 1]
      const p = real * (g * e - b * f) + imaginary * (g * f + b * e)
      const q = imaginary * (g * e - b * f) - real * (g * f + b * e)
      matrix[4 * arc] = hasP * q
      matrix[4 * arc + 1] = hasP * p
      matrix[4 * arc + 2] = -hasQ * p
      matrix[4 * arc + 3] = hasQ * q
      sumP += p
      sumQ += q
    }
    const own = neighbours.length + bus
    const square = real * real + imaginary * imaginary
    matrix[4 * own] = hasP ? -sumQ : 1
    matrix[4 * own + 1] = hasP * (sumP + 2 * square * y[2 * own])
    matrix[4 * own + 2] = hasQ * sumP
    matrix[4 * own + 3] = hasQ ? sumQ - 2 * square * y[2 * own + 1] : 1
  }
}
