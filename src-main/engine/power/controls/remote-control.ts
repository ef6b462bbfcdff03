import type { BlockSolver } from '../../sparse/block-lu'
import { denseLu } from '../../sparse/dense-lu'
import type { Equations } from '../ac/equations'
import type { Plant } from '../network/plants'

/** How near its set point a held voltage must be. */
const HELD_PU = 1e-8
/** How near its share a plant's reactive power must be. */
const SHARED_PU = 1e-6
/** The most that one step changes a plant's terminal voltage, as a share. */
const LONGEST_STEP = 0.05

/** A solution, and the means to ask how it responds. */
export interface Solved {
  equations: Equations
  /** The Jacobian at the solution, factored. */
  linearise(): BlockSolver
}

/** The plants, none at a limit, that hold one bus between them. The first gives the set point. */
export type Team = Plant[]

/**
 * Holds remote buses by moving the terminal voltages of their plants, which stay PV buses, so that the sparse
 * Jacobian keeps its pattern and its pivots. This is Newton's method on one equation a plant: the first of a team
 * holds the voltage, and each other gives its share of reactive power.
 */
export class RemoteControl {
  /** The sensitivities change slowly, so they serve until the teams change or progress slows. */
  private factors?: { teams: string; solve: (values: Float64Array) => void }
  private lastError = Infinity

  /** The greatest error in pu, or 0 once every team is on target, and the share by which to raise each plant's voltage. */
  step(
    teams: Team[],
    solved: Solved,
    outputOf: (plant: Plant) => number,
  ): { error: number; rise: Float64Array } {
    const { vm } = solved.equations
    const rise = residuals(
      teams,
      ({ setPoint, regulatedBus }) => setPoint - vm[regulatedBus],
      (plant) => -outputOf(plant),
    )
    const tolerances = teams.flatMap((team) => team.map((_, rank) => (rank === 0 ? HELD_PU : SHARED_PU)))
    const error =
      HELD_PU * rise.reduce((most, value, at) => Math.max(most, Math.abs(value) / tolerances[at]), 0)
    if (error < HELD_PU) {
      this.lastError = Infinity
      return { error: 0, rise: rise.fill(0) }
    }
    const key = teams.map((team) => team.map(({ bus }) => bus)).join(';')
    if (this.factors?.teams !== key || error > this.lastError / 4)
      this.factors = { teams: key, solve: sensitivities(teams, solved) }
    this.lastError = error
    this.factors.solve(rise)
    let first = 0
    for (const { length } of teams) {
      const own = rise.subarray(first, first + length)
      first += length
      const scale = Math.min(1, LONGEST_STEP / Math.max(...own.map(Math.abs)))
      own.set(own.map((value) => scale * value))
    }
    return { error, rise }
  }

  /** A copy that starts from the same sensitivities, so that one outage's result does not depend on the one before. */
  copy(): RemoteControl {
    return Object.assign(new RemoteControl(), { factors: this.factors })
  }
}

/** One value for each plant: `voltage` for the first of a team, and for each other its `reactive` beyond its share. */
function residuals(
  teams: Team[],
  voltage: (lead: Plant) => number,
  reactive: (plant: Plant) => number,
): Float64Array {
  const ofTeam = ([lead, ...others]: Team): number[] => [
    voltage(lead),
    ...others.map((plant) => reactive(plant) - (reactive(lead) * plant.reactiveShare) / lead.reactiveShare),
  ]
  return Float64Array.from(teams.flatMap(ofTeam))
}

/** Factors the matrix of how each residual responds to each plant's terminal voltage, and returns its solver. */
function sensitivities(teams: Team[], { equations, linearise }: Solved): (values: Float64Array) => void {
  const plants = teams.flat()
  const jacobian = linearise()
  const step = new Float64Array(2 * equations.vm.length)
  const matrix = new Float64Array(plants.length ** 2)
  plants.forEach(({ bus }, column) => {
    // The row of a PV bus's magnitude is one of the identity, so this asks what follows from raising it.
    step.fill(0)
    step[2 * bus + 1] = 1
    jacobian.solve(step)
    const responses = residuals(
      teams,
      ({ regulatedBus }) => equations.vm[regulatedBus] * step[2 * regulatedBus + 1],
      (plant) => equations.reactiveChange(plant.bus, step),
    )
    for (let row = 0; row < responses.length; row++) matrix[row * plants.length + column] = responses[row]
  })
  return denseLu(matrix, plants.length)
}
