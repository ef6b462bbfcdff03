import type { Graph } from '../../graph/graph'
import { loadKernel } from '../../kernel'
import type { BoundaryConditions } from '../network/conditions'
import kernelBytes from './equations.as.ts?wasm'

/** Magnitudes in pu and angles in radians. */
export interface Voltages {
  vm: Float64Array
  va: Float64Array
}

export type Targets = Pick<BoundaryConditions, 'role' | 'power' | 'slopes' | 'setPoint'>

interface Kernel {
  mismatch(count: number, arcs: number, sloped: boolean): number
  setVoltage(bus: number, magnitude: number, angle: number): void
  startFrom(count: number): void
  holdSetPoints(count: number): void
  move(count: number, share: number): void
  loadGrowth(bus: number, part: number): number
  jacobian(first: number, end: number, arcs: number, sloped: boolean): void
}

/**
 * The power balance of every bus at a trial voltage. Each bus has two equations (P, Q) and two unknowns (angle, and
 * relative change of magnitude). What its role fixes becomes a row of the identity, so one pattern serves any roles.
 */
export class Equations implements Voltages {
  readonly vm: Float64Array
  readonly va: Float64Array
  /** The real and imaginary part of each bus's voltage. */
  readonly phasor: Float64Array
  /**
   * The P and Q that flow from each bus into the network, plus what the bus draws beyond its load at 1 pu.
   * `mismatch()` updates this and `residual`.
   */
  readonly injected: Float64Array
  /** The P and Q by which each bus misses its target. */
  readonly residual: Float64Array
  /** A copy of the admittance matrix. */
  readonly y: Float64Array
  private readonly targets: Targets
  private readonly slopes: Float64Array
  private readonly step: Float64Array
  /** The Jacobian, in the layout of `BlockSolver`. */
  private readonly blocks: Float64Array
  private readonly kernel: Kernel

  constructor(
    readonly graph: Graph,
    y: Float64Array,
    targets: Targets,
  ) {
    const { role, power, setPoint } = targets
    const { nodeCount, offsets, neighbours } = graph
    const { exports, arrays } = loadKernel(kernelBytes, {
      offsets,
      neighbours,
      y,
      role,
      power,
      setPoint,
      blocks: 2 * y.length,
      slopes: 4 * nodeCount,
      vm: nodeCount,
      va: nodeCount,
      phasor: 2 * nodeCount,
      injected: 2 * nodeCount,
      residual: 2 * nodeCount,
      step: 2 * nodeCount,
    })
    this.kernel = exports as Kernel
    this.targets = { role: arrays.role, power: arrays.power, setPoint: arrays.setPoint }
    this.y = arrays.y
    this.phasor = arrays.phasor
    this.injected = arrays.injected
    this.residual = arrays.residual
    this.step = arrays.step
    this.blocks = arrays.blocks
    this.vm = arrays.vm
    this.va = arrays.va
    this.slopes = arrays.slopes
    this.aimAt(targets)
  }

  aimAt({ role, power, slopes, setPoint }: Targets): void {
    this.targets.role.set(role)
    this.targets.power.set(power)
    this.targets.setPoint.set(setPoint)
    this.targets.slopes = slopes
    if (slopes) this.slopes.set(slopes)
  }

  /** Set points override the magnitudes given. Isolated buses are left as they are. */
  startFrom({ vm, va }: Voltages): void {
    const { nodeCount } = this.graph
    this.step.set(vm)
    this.step.set(va, nodeCount)
    this.kernel.startFrom(nodeCount)
  }

  /** Puts the buses that hold a voltage at their set points, and the isolated ones at 0. */
  holdSetPoints(): void {
    this.kernel.holdSetPoints(this.graph.nodeCount)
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
    return this.kernel.mismatch(this.graph.nodeCount, this.graph.neighbours.length, !!this.targets.slopes)
  }

  jacobian(matrix: Float64Array): void {
    this.writeRows(0, this.graph.nodeCount)
    matrix.set(this.blocks)
  }

  jacobianRow(matrix: Float64Array, bus: number): void {
    const { offsets, neighbours } = this.graph
    const own = 4 * (neighbours.length + bus)
    this.writeRows(bus, bus + 1)
    matrix.set(this.blocks.subarray(4 * offsets[bus], 4 * offsets[bus + 1]), 4 * offsets[bus])
    matrix.set(this.blocks.subarray(own, own + 4), own)
  }

  private writeRows(first: number, end: number): void {
    this.kernel.jacobian(first, end, this.graph.neighbours.length, !!this.targets.slopes)
  }

  /** To first order, how a step changes the Q of a bus, whether or not the Jacobian has a row for it. */
  reactiveChange(bus: number, step: Float64Array): number {
    const { offsets, neighbours } = this.graph
    const { y, vm, phasor } = this
    const real = phasor[2 * bus]
    const imaginary = phasor[2 * bus + 1]
    const own =
      (this.targets.slopes ? this.kernel.loadGrowth(bus, 1) : 0) -
      2 * vm[bus] ** 2 * y[2 * (neighbours.length + bus) + 1]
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
}
