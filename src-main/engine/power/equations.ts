import type { Graph } from '../graph/graph'
import { loadKernel } from '../kernel'
import { BUS_TYPE } from './case'
import kernelBytes from './equations.as.ts?wasm'
import type { BoundaryConditions } from './conditions'

/** Magnitudes in pu and angles in radians. */
export interface Voltages {
  vm: Float64Array
  va: Float64Array
}

export type Targets = Pick<BoundaryConditions, 'role' | 'power' | 'slopes' | 'setPoint'>

interface Kernel {
  mismatch(count: number, arcs: number, sloped: boolean): number
  setVoltage(bus: number, magnitude: number, angle: number): void
  move(count: number, share: number): void
}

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
  /**
   * Two a bus, as of the last `mismatch()`: the P and Q that flow into the network, with what the bus draws beyond
   * its load at 1 pu; and what is missing.
   */
  readonly injected: Float64Array
  readonly residual: Float64Array
  /** A copy of the admittance matrix. */
  readonly y: Float64Array
  private readonly held: Targets
  private readonly slopes: Float64Array
  private readonly step: Float64Array
  private readonly kernel: Kernel

  constructor(
    readonly graph: Graph,
    y: Float64Array,
    targets: Targets,
  ) {
    const { role, power, setPoint } = targets
    const { nodeCount, offsets, neighbours } = graph
    const pairs = {
      phasor: 2 * nodeCount,
      injected: 2 * nodeCount,
      residual: 2 * nodeCount,
      step: 2 * nodeCount,
    }
    const { exports, arrays } = loadKernel(kernelBytes, {
      offsets,
      neighbours,
      y,
      role,
      power,
      slopes: 4 * nodeCount,
      vm: nodeCount,
      va: nodeCount,
      ...pairs,
    })
    this.kernel = exports as Kernel
    this.held = { role: arrays.role, power: arrays.power, setPoint }
    this.y = arrays.y
    this.phasor = arrays.phasor
    this.injected = arrays.injected
    this.residual = arrays.residual
    this.step = arrays.step
    this.vm = arrays.vm
    this.va = arrays.va
    this.slopes = arrays.slopes
    this.aimAt(targets)
  }

  aimAt({ role, power, slopes, setPoint }: Targets): void {
    this.held.role.set(role)
    this.held.power.set(power)
    this.held.setPoint = setPoint
    this.held.slopes = slopes
    if (slopes) this.slopes.set(slopes)
  }

  /** Set points override the magnitudes given. Isolated buses are left as they are. */
  startFrom({ vm, va }: Voltages): void {
    const { role, setPoint } = this.held
    for (let bus = 0; bus < role.length; bus++)
      if (role[bus] !== ISOLATED) this.setVoltage(bus, role[bus] === PQ ? vm[bus] : setPoint[bus], va[bus])
  }

  setVoltage(bus: number, magnitude: number, angle: number): void {
    this.kernel.setVoltage(bus, magnitude, angle)
  }

  /** Moves by a share of a solution of the Jacobian. */
  move(step: Float64Array, share: number): void {
    this.step.set(step)
    this.kernel.move(this.graph.nodeCount, share)
  }

  /** The greatest mismatch in pu; not finite once the voltages have run away. */
  mismatch(): number {
    return this.kernel.mismatch(this.graph.nodeCount, this.graph.neighbours.length, !!this.held.slopes)
  }

  jacobian(matrix: Float64Array): void {
    for (let bus = 0; bus < this.vm.length; bus++) this.jacobianRow(matrix, bus)
  }

  /**
   * Bus i sends S = Σ Sₖ into the network, where Sₖ = pₖ + j qₖ = Vᵢ conj(Yᵢₖ Vₖ) and V = |V| exp(jθ).
   * For a neighbour k, ∂S/∂θₖ = −j Sₖ and |Vₖ| ∂S/∂|Vₖ| = Sₖ, so its block is [q p; −p q].
   * Turning Vᵢ turns every neighbour's term the other way and leaves its own, |Vᵢ|² conj(Yᵢᵢ), alone:
   * ∂S/∂θᵢ = j Σ Sₖ. Its own term is quadratic in the magnitude: |Vᵢ| ∂S/∂|Vᵢ| = Σ Sₖ + 2 |Vᵢ|² conj(Yᵢᵢ).
   * A load of I |V| + A |V|² adds I |V| + 2 A |V|² to the last.
   */
  jacobianRow(matrix: Float64Array, bus: number): void {
    const { offsets, neighbours } = this.graph
    const { y, phasor } = this
    const hasP = this.held.role[bus] <= PV ? 1 : 0
    const hasQ = this.held.role[bus] === PQ ? 1 : 0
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
    if (!this.held.slopes) return
    matrix[4 * own + 1] += hasP * this.loadGrowth(bus, 0)
    matrix[4 * own + 3] += hasQ * this.loadGrowth(bus, 1)
  }

  /** To first order, how a step changes the Q of a bus, whether or not the Jacobian has a row for it. */
  reactiveChange(bus: number, step: Float64Array): number {
    const { offsets, neighbours } = this.graph
    const { y, vm, phasor } = this
    const real = phasor[2 * bus]
    const imaginary = phasor[2 * bus + 1]
    const own = this.loadGrowth(bus, 1) - 2 * vm[bus] ** 2 * y[2 * (neighbours.length + bus) + 1]
    let change = own * step[2 * bus + 1]
    for (let arc = offsets[bus]; arc < offsets[bus + 1]; arc++) {
      const other = 2 * neighbours[arc]
      const currentReal = y[2 * arc] * phasor[other] - y[2 * arc + 1] * phasor[other + 1]
      const currentImaginary = y[2 * arc] * phasor[other + 1] + y[2 * arc + 1] * phasor[other]
      const p = real * currentReal + imaginary * currentImaginary
      const q = imaginary * currentReal - real * currentImaginary
      change += p * (step[2 * bus] - step[other]) + q * (step[2 * bus + 1] + step[other + 1])
    }
    return change
  }

  /** |V| ∂/∂|V| of the P (part 0) or Q (part 1) that a bus draws. */
  private loadGrowth(bus: number, part: number): number {
    const { slopes } = this.held
    const magnitude = this.vm[bus]
    return slopes ? magnitude * (slopes[4 * bus + part] + 2 * magnitude * slopes[4 * bus + 2 + part]) : 0
  }
}
