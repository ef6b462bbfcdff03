import { groupBy } from '../../group-by'
import type { Equations } from '../ac/equations'
import { BUS_TYPE, type Network } from '../network/case'
import { busbarsOf, injectReactive, type BoundaryConditions } from '../network/conditions'
import { limitOf, plantsOf, reactiveOutput, type Plant, type ReactiveLimit } from '../network/plants'
import { RemoteControl, type Solved } from './remote-control'

/** A plant that is fewer pu than this past a reactive limit, or past its set point, is there only by rounding. */
const PAST_LIMIT = 5e-8
const PAST_SET_POINT = 1e-7
/** What a file's printed digits leave in doubt, in pu of voltage and of reactive power. */
const PRINTED_VOLTAGE = 2e-5
const PRINTED_Q = 1e-3
/** A plant that is released this often is hunting, and stays at its limit. */
const MOST_RELEASES = 6
/** A plant gives up a remote bus that would take its own voltage outside this range. */
const TERMINAL_PU = { least: 0.7, most: 1.3 }
/** Limits are released only once remote buses are this near their set points. */
const NEARLY_HELD = 1e-5

interface Regulator extends Plant {
  side: ReactiveLimit
  releases: number
  /** The voltage at which it holds its own bus. */
  terminal: number
  /** The plants that hold its regulated bus, itself included. Absent if it holds its own bus alone. */
  team?: Regulator[]
  trouble?: Unsettled['reason']
}

/** A plant, by its bus, that ends in a state that its regulator would not stay in. */
export interface Unsettled {
  bus: number
  reason: 'hunting' | 'out of reach'
}

interface Switching {
  regulator: Regulator
  from: ReactiveLimit
  to: ReactiveLimit
  /** In pu of reactive power, for choosing the worst. */
  excess: number
}

/** The state of every voltage regulator: at which terminal voltage it stands, or at which reactive limit. */
export class VoltageControl {
  private readonly regulators: Regulator[]
  private readonly teams: Regulator[][] = []
  private switched: Switching[] = []

  constructor(
    network: Network,
    private readonly conditions: BoundaryConditions,
    private readonly enforcesLimits: boolean,
    private readonly remote = new RemoteControl(),
  ) {
    this.regulators = plantsOf(network, conditions).map((plant) =>
      Object.assign(plant, { side: 0 as ReactiveLimit, releases: 0, terminal: plant.setPoint }),
    )
    if (conditions.regulated) this.formTeams(network)
  }

  /**
   * Takes up the state that these voltages show. `exact` ones are a solution of ours; those of a file count only
   * where its stored reactive power agrees.
   */
  startFrom(vm: Float64Array, exact: boolean): void {
    for (const regulator of this.regulators) {
      const { bus, regulatedBus, setPoint, storedQ, team } = regulator
      if (team && vm[bus] > TERMINAL_PU.least && vm[bus] < TERMINAL_PU.most) regulator.terminal = vm[bus]
      const lack = setPoint - vm[regulatedBus]
      if (!this.mayLimit(regulator) || Math.abs(lack) < (exact ? PAST_SET_POINT : PRINTED_VOLTAGE)) continue
      const side = lack > 0 ? 1 : -1
      const limit = limitOf(regulator, side, 1)
      const isAtLimit = exact ? Number.isFinite(limit) : Math.abs(limit - storedQ) < PRINTED_Q
      if (isAtLimit) this.applySwitching({ regulator, from: 0, to: side, excess: 0 })
    }
  }

  /** Puts the state into a copy of the conditions. */
  applyTo(targets: BoundaryConditions): void {
    for (const regulator of this.regulators) {
      const { bus, side, storedQ } = regulator
      targets.setPoint[bus] = regulator.terminal
      if (side === 0) continue
      targets.role[bus] = BUS_TYPE.pq
      targets.power[2 * bus + 1] -= storedQ
      const parts = side > 0 ? regulator.qmax : regulator.qmin
      for (let exponent = 0; exponent < parts.length; exponent++)
        injectReactive(targets, bus, parts[exponent], exponent)
    }
  }

  /** Responds to a solution. False if nothing had to change. With `maySwitch` off, no plant meets or leaves a limit. */
  adjust(solved: Solved, maySwitch: boolean): boolean {
    const { equations } = solved
    this.switched = []
    const changes = maySwitch && this.enforcesLimits ? this.switchings(equations) : []
    const reached = changes.filter(({ to }) => to !== 0)
    // A team that is about to lose a member is solved again before its voltages move.
    const isTeamChanging = reached.some(({ regulator }) => regulator.team)
    const error = isTeamChanging ? Infinity : this.holdRemoteBuses(solved)
    const due = error < NEARLY_HELD ? changes : reached
    // Neighbours that switch together can undo each other for ever, so those that have done so take turns.
    const repeated = due.filter(({ regulator }) => regulator.releases > 1)
    const first = due.filter(({ regulator }) => regulator.releases <= 1)
    for (const { regulator } of due) if (regulator.team) regulator.terminal = equations.vm[regulator.bus]
    const chosen = first.length > 0 ? first : worstFirst(repeated).slice(0, 1)
    for (const switching of chosen) this.applySwitching(switching)
    return error > 0 || due.length > 0
  }

  /** After a failed solution, takes back all but the worst of the last switchings. False if there is none to take back. */
  retreat(): boolean {
    const ranked = worstFirst(this.switched)
    if (ranked.length === 0) return false
    // A switching without excess was only assumed from the starting voltages, and is never kept.
    const kept = ranked[0].excess > 0 ? [ranked[0]] : []
    if (kept.length === ranked.length) return false
    for (const { regulator, from } of ranked.slice(kept.length)) regulator.side = from
    this.switched = kept
    return true
  }

  /** The buses of the plants that stand at a reactive limit. */
  get limitedBuses(): number[] {
    return this.regulators.filter(({ side }) => side !== 0).map(({ bus }) => bus)
  }

  /** If the rounds ran out, the plants that were still moving count too. */
  unsettled({ vm }: Equations, isOutOfRounds: boolean): Unsettled[] {
    return this.regulators.flatMap((regulator): Unsettled[] => {
      const { bus, side, regulatedBus, setPoint, trouble } = regulator
      const past = vm[regulatedBus] - setPoint
      if (trouble && side === 0) return [{ bus, reason: trouble }]
      if (side === 0)
        return isOutOfRounds && Math.abs(past) > NEARLY_HELD ? [{ bus, reason: 'out of reach' }] : []
      return side * past > NEARLY_HELD && !trouble ? [{ bus, reason: 'hunting' }] : []
    })
  }

  private formTeams(network: Network): void {
    const busbars = busbarsOf(network, this.conditions.closed)
    const barOf = (bus: number): number => busbars?.find(bus) ?? bus
    const isRemote = ({ bus, regulatedBus }: Plant): boolean => bus !== regulatedBus
    for (const members of groupBy(this.regulators, ({ regulatedBus }) => barOf(regulatedBus)).values()) {
      if (!members.some(isRemote)) continue
      // A plant at the bus itself decides the set point.
      const team = members.toSorted((a, b) => Number(isRemote(a)) - Number(isRemote(b)))
      for (const member of team) Object.assign(member, { team, setPoint: team[0].setPoint })
      this.teams.push(team)
    }
  }

  private mayLimit({ bus }: Plant): boolean {
    return this.enforcesLimits && this.conditions.role[bus] !== BUS_TYPE.reference
  }

  private applySwitching(switching: Switching): void {
    const { regulator, to } = switching
    regulator.side = to
    if (to === 0) regulator.releases++
    this.switched.push(switching)
  }

  /** The plants that should meet or leave a limit. */
  private switchings(equations: Equations): Switching[] {
    const changes: Switching[] = []
    for (const regulator of this.regulators) {
      if (!this.mayLimit(regulator)) continue
      const change =
        regulator.side === 0
          ? this.switchToLimit(regulator, equations)
          : this.switchFromLimit(regulator, equations)
      if (change) changes.push(change)
    }
    return changes
  }

  private switchToLimit(regulator: Regulator, { vm, injected }: Equations): Switching | undefined {
    const output = reactiveOutput(regulator, this.conditions, injected)
    const over = output - limitOf(regulator, 1, vm[regulator.bus])
    const under = limitOf(regulator, -1, vm[regulator.bus]) - output
    const excess = Math.max(over, under)
    if (excess > PAST_LIMIT) return { regulator, from: 0, to: over > 0 ? 1 : -1, excess }
    return undefined
  }

  private switchFromLimit(regulator: Regulator, { vm, injected }: Equations): Switching | undefined {
    const { bus, side, team, reactiveShare } = regulator
    let past = vm[regulator.regulatedBus] - regulator.setPoint
    // While another of its team holds the bus, a plant is released once its share falls inside its limit.
    const holder = team?.find(isHolding)
    if (holder) {
      const share = (reactiveOutput(holder, this.conditions, injected) * reactiveShare) / holder.reactiveShare
      past = limitOf(regulator, side, vm[bus]) - share
    }
    const tolerance = holder ? NEARLY_HELD : PAST_SET_POINT
    if (side * past <= tolerance || regulator.releases >= MOST_RELEASES) return undefined
    const hasNoRange = limitOf(regulator, 1, 1) <= limitOf(regulator, -1, 1)
    if (!hasNoRange) return { regulator, from: side, to: 0, excess: side * past }
    // A plant with no range goes straight to its other limit, which is the same output and needs no new solution.
    regulator.side = side > 0 ? -1 : 1
    return undefined
  }

  /** Moves the teams' terminal voltages, and returns the error that they had. */
  private holdRemoteBuses(solved: Solved): number {
    const teams = this.teams.map((team) => team.filter(isHolding)).filter(({ length }) => length > 0)
    if (teams.length === 0) return 0
    const outputOf = (plant: Plant): number =>
      reactiveOutput(plant, this.conditions, solved.equations.injected)
    const { error, rise } = this.remote.step(teams, solved, outputOf)
    teams.flat().forEach((regulator, at) => {
      regulator.terminal *= 1 + rise[at]
      if (regulator.terminal > TERMINAL_PU.least && regulator.terminal < TERMINAL_PU.most) return
      regulator.trouble = 'out of reach'
      regulator.terminal = regulator.setPoint
    })
    return error
  }
}

const isHolding = ({ side, trouble }: Regulator): boolean => side === 0 && !trouble

const worstFirst = (changes: Switching[]): Switching[] => changes.toSorted((a, b) => b.excess - a.excess)
