import { groupBy } from '../../group-by'
import { branchTerms, type Admittances } from '../network/admittances'
import type { Control, ImpedancePoint, Network } from '../network/case'
import type { Solved } from './remote-control'
import { sensitivityOf } from './sensitivity'

/** A tap changer, phase shifter or stepped shunt, by its position in the case, that ends outside its band. */
export interface StuckControl {
  control: number
  reason: 'hunting' | 'at its limit' | 'without effect'
}

/** A solution, with its flows as `branchFlows` gives them. */
export interface Measured {
  vm: Float64Array
  flows: Float64Array
  closed: Uint8Array
}

/** A value no further than this outside its band counts as inside. The units are pu, MW and MVAr. */
const MARGIN = { voltage: 1e-5, mw: 0.01, mvar: 0.01 }

/** The most that one round moves a setting, unless a single step is longer. */
const LONGEST_MOVE = { tap: 0.05, shift: 10, shunt: Infinity }
/**
 * A control that turns back this often is hunting. A continuous one closes in from both sides, so it may do so
 * more often.
 */
const MOST_REVERSALS = { stepped: 3, continuous: 12 }

export function settingOf({ branches }: Network, { moves, item, mvar = 0 }: Control): number {
  if (moves === 'shunt') return mvar
  return moves === 'tap' ? branches.tap[item] || 1 : branches.shift[item]
}

/** The voltage or flow that a control watches. NaN if its branch is open or its bus is dead. */
export function measuredBy({ from }: Network, control: Control, { vm, flows, closed }: Measured): number {
  const { moves, item, holds, regulatedBus = 0 } = control
  const isDead = moves === 'shunt' ? vm[item] === 0 : !closed[item] || vm[from[item]] === 0
  if (isDead) return NaN
  return holds === 'voltage' ? vm[regulatedBus] || NaN : flows[4 * item + Number(holds === 'mvar')]
}

/** By how much the measured value must rise to enter the band: 0 inside it. */
export function distanceToBand({ low, high, holds }: Control, value: number): number {
  if (value < low - MARGIN[holds]) return low - value
  return value > high + MARGIN[holds] ? high - value : 0
}

/** Beyond the table's ends, its end values hold. */
export function impedanceAt(points: ImpedancePoint[], setting: number): ImpedancePoint {
  const above = points.findIndex((point) => point.setting >= setting)
  if (above <= 0) return points[above < 0 ? points.length - 1 : 0]
  const [before, after] = points.slice(above - 1)
  const along = (setting - before.setting) / (after.setting - before.setting)
  return { setting, r: before.r + along * (after.r - before.r), x: before.x + along * (after.x - before.x) }
}

export interface FlowModel {
  network: Network
  admittances: Admittances
}

/** The model with some controls, by position, at new settings. */
function withSettings({ network, admittances }: FlowModel, settings: Map<number, number>): FlowModel {
  const { tap, shift, r, x } = network.branches
  const branches = { ...network.branches, tap: tap.slice(), shift: shift.slice(), r: r.slice(), x: x.slice() }
  const bs = network.buses.bs.slice()
  const controls = network.controls?.map((control, at) => {
    const { moves, item, impedances } = control
    const setting = settings.get(at)
    if (setting === undefined) return control
    if (moves === 'shunt') {
      bs[item] += setting - settingOf(network, control)
      return { ...control, mvar: setting }
    }
    branches[moves][item] = setting
    if (impedances) {
      const impedance = impedanceAt(impedances, setting)
      branches.r[item] = impedance.r
      branches.x[item] = impedance.x
    }
    return control
  })
  return {
    network: { ...network, branches, controls, buses: { ...network.buses, bs } },
    admittances: { ...admittances, terms: branchTerms(branches) },
  }
}

/** The nearest setting that goes at least as far as `wanted`, or else the furthest that way. */
function nextSetting({ settings, continuous }: Control, present: number, wanted: number): number {
  const rising = wanted > present
  const ahead = (rising ? settings : settings.toReversed()).filter(
    (setting) => (rising ? setting - present : present - setting) > 1e-9,
  )
  const reaching = ahead.find((setting) => (rising ? setting >= wanted : setting <= wanted))
  if (reaching === undefined) return ahead.at(-1) ?? present
  return continuous ? wanted : reaching
}

/** A control outside its band, with its position in the case. */
interface Deviation {
  control: Control
  at: number
  /** See `distanceToBand`. */
  distance: number
  sensitivity: number
}

/** Moves tap changers, phase shifters and stepped shunts towards their bands, round by round, and notices hunting. */
export class ControlLoop {
  /** The controls that were outside their bands in the last round, and could not move. */
  stuck: StuckControl[] = []
  private readonly history = new Map<number, { direction: number; reversals: number }>()

  /** `locked` controls, by position, stay where they are. */
  constructor(private readonly locked: number[] = []) {}

  /** The model after one round, or undefined if nothing moves. */
  next(model: FlowModel, solved: Solved, measured: Measured, role: Uint8Array): FlowModel | undefined {
    const { network } = model
    const movable: Deviation[] = []
    this.stuck = []
    for (const [at, control] of (network.controls ?? []).entries()) {
      const distance = distanceToBand(control, measuredBy(network, control, measured))
      if (distance === 0) continue
      const deviation = { control, at, distance, sensitivity: sensitivityOf(network, control, solved, role) }
      const reason = this.whyStuck(network, deviation)
      if (reason) this.stuck.push({ control: at, reason })
      else movable.push(deviation)
    }
    const byBus = groupBy(movable, ({ control }) => control.regulatedBus)
    const settings = new Map<number, number>()
    for (const deviation of movable) {
      const { regulatedBus } = deviation.control
      const sharers = regulatedBus === undefined ? 1 : (byBus.get(regulatedBus)?.length ?? 1)
      settings.set(deviation.at, this.move(network, deviation, sharers))
    }
    return settings.size > 0 ? withSettings(model, settings) : undefined
  }

  /** Returns a control's next setting, and records the direction. The `sharers` that hold one bus each do a part. */
  private move(network: Network, { control, at, distance, sensitivity }: Deviation, sharers: number): number {
    const { low, high, continuous, moves } = control
    const { direction, reversals } = this.history.get(at) ?? { direction: 0, reversals: 0 }
    // A continuous control aims a little inside its band.
    const aim = distance + (continuous ? (Math.sign(distance) * (high - low)) / 4 : 0)
    const damping = continuous ? 1 + reversals / 4 : 2 ** reversals
    const change = aim / sensitivity / sharers / damping
    this.history.set(at, {
      direction: Math.sign(change),
      reversals: reversals + Number(direction * change < 0),
    })
    const present = settingOf(network, control)
    const wanted = present + Math.sign(change) * Math.min(Math.abs(change), LONGEST_MOVE[moves])
    return nextSetting(control, present, wanted)
  }

  private whyStuck(
    network: Network,
    { control, at, distance, sensitivity }: Deviation,
  ): StuckControl['reason'] | undefined {
    const { settings, continuous, holds } = control
    const reversals = this.history.get(at)?.reversals ?? 0
    if (this.locked.includes(at) || reversals >= MOST_REVERSALS[continuous ? 'continuous' : 'stepped'])
      return 'hunting'
    const range = settings[settings.length - 1] - settings[0]
    if (!(Math.abs(sensitivity) * range > 100 * MARGIN[holds])) return 'without effect'
    const present = settingOf(network, control)
    const isAtLimit = nextSetting(control, present, present + distance / sensitivity) === present
    return isAtLimit ? 'at its limit' : undefined
  }
}
