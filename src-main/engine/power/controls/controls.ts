import { groupBy } from '../../group-by'
import { branchTerms, type Admittances } from '../network/admittances'
import { BUS_TYPE, type Control, type ImpedancePoint, type Network } from '../network/case'
import type { Solved } from './remote-control'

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

/** This little outside a band is inside: in pu, MW and MVAr. */
const MARGIN = { voltage: 1e-5, mw: 0.01, mvar: 0.01 }
/** A setting is changed by this much to see what follows. */
const NUDGE = { tap: 1e-7, shift: 1e-5, shunt: 1e-3 }
/** The most that one round moves a setting, unless a single step is longer. */
const LONGEST_MOVE = { tap: 0.05, shift: 10, shunt: Infinity }
/** A control that turns back this often is hunting. A continuous one closes in from both sides, so it may do so more often. */
const MOST_REVERSALS = { stepped: 3, continuous: 12 }

export function settingOf({ branches }: Network, { moves, item, mvar = 0 }: Control): number {
  return moves === 'shunt' ? mvar : moves === 'tap' ? branches.tap[item] || 1 : branches.shift[item]
}

/** NaN for a control whose branch is open or whose bus is dead. */
export function measuredBy({ from }: Network, control: Control, { vm, flows, closed }: Measured): number {
  const { moves, item, holds, regulatedBus = 0 } = control
  if (moves === 'shunt' ? vm[item] === 0 : !closed[item] || vm[from[item]] === 0) return NaN
  return holds === 'voltage' ? vm[regulatedBus] || NaN : flows[4 * item + Number(holds === 'mvar')]
}

/** By how much the measured value must rise to enter the band: 0 inside it. */
export function lackOf({ low, high, holds }: Control, value: number): number {
  return value < low - MARGIN[holds] ? low - value : value > high + MARGIN[holds] ? high - value : 0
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
    if (impedances) ({ r: branches.r[item], x: branches.x[item] } = impedanceAt(impedances, setting))
    return control
  })
  return {
    network: { ...network, branches, controls, buses: { ...network.buses, bs } },
    admittances: { ...admittances, terms: branchTerms(branches) },
  }
}

/** The pu that enter a branch at its two ends, with its tap and shift changed and its end voltages moved by a step. */
function nudgedFlow(
  { branches, from, to }: Network,
  { moves, item }: Control,
  nudge: number,
  { vm, va }: Solved['equations'],
  step?: Float64Array,
): number[] {
  const own = Object.fromEntries(
    Object.entries(branches).map(([key, column]: [string, Float64Array | undefined]) => [
      key,
      column?.slice(item, item + 1),
    ]),
  ) as unknown as Network['branches']
  if (moves === 'tap') own.tap[0] = (own.tap[0] || 1) + nudge
  else own.shift[0] += nudge
  const terms = branchTerms(own)
  const ends = [from[item], to[item]]
  const sizes = ends.map((bus) => vm[bus] * (1 + (step?.[2 * bus + 1] ?? 0)))
  const angles = ends.map((bus) => va[bus] + (step?.[2 * bus] ?? 0))
  return [0, 1].flatMap((end) => {
    const [ownG, ownB] = terms.subarray(6 * end)
    const [g, b] = terms.subarray(2 + 2 * end)
    const across = angles[end] - angles[1 - end]
    const product = sizes[0] * sizes[1]
    return [
      sizes[end] ** 2 * ownG + product * (g * Math.cos(across) + b * Math.sin(across)),
      product * (g * Math.sin(across) - b * Math.cos(across)) - sizes[end] ** 2 * ownB,
    ]
  })
}

/** How much the measured value rises for each unit of the setting, with every regulator holding its bus. */
function sensitivityOf(network: Network, control: Control, solved: Solved, role: Uint8Array): number {
  const { moves, item, holds, regulatedBus = 0 } = control
  const { equations } = solved
  const nudge = NUDGE[moves]
  const step = new Float64Array(2 * role.length)
  const ends = moves === 'shunt' ? [item] : [network.from[item], network.to[item]]
  const before = moves === 'shunt' ? [0, 0] : nudgedFlow(network, control, 0, equations)
  const after =
    moves === 'shunt'
      ? [0, (-nudge * equations.vm[item] ** 2) / network.baseMva]
      : nudgedFlow(network, control, nudge, equations)
  ends.forEach((bus, end) => {
    if (role[bus] <= BUS_TYPE.pv) step[2 * bus] += before[2 * end] - after[2 * end]
    if (role[bus] === BUS_TYPE.pq) step[2 * bus + 1] += before[2 * end + 1] - after[2 * end + 1]
  })
  solved.linearise().solve(step)
  if (holds === 'voltage') return (equations.vm[regulatedBus] * step[2 * regulatedBus + 1]) / nudge
  const part = Number(holds === 'mvar')
  return (
    (network.baseMva * (nudgedFlow(network, control, nudge, equations, step)[part] - before[part])) / nudge
  )
}

/** The nearest setting that goes at least as far as `wanted`, or else the furthest that way. */
function nextSetting({ settings, continuous }: Control, present: number, wanted: number): number {
  const rising = wanted > present
  const ahead = (rising ? settings : settings.toReversed()).filter(
    (setting) => (rising ? setting - present : present - setting) > 1e-9,
  )
  const reaching = ahead.find((setting) => (rising ? setting >= wanted : setting <= wanted))
  return reaching === undefined ? (ahead.at(-1) ?? present) : continuous ? wanted : reaching
}

/** Moves tap changers, phase shifters and stepped shunts towards their bands, round by round, and notices hunting. */
export class ControlLoop {
  /** As of the last round. */
  stuck: StuckControl[] = []
  private readonly history = new Map<number, { direction: number; reversals: number }>()

  /** `locked` controls, by position, stay where they are. */
  constructor(private readonly locked: number[] = []) {}

  /** The model after one round, or undefined if nothing moves. */
  next(model: FlowModel, solved: Solved, measured: Measured, role: Uint8Array): FlowModel | undefined {
    const { network } = model
    const outside = (network.controls ?? [])
      .map((control, at) => ({ control, at, lack: lackOf(control, measuredBy(network, control, measured)) }))
      .filter(({ lack }) => lack !== 0)
    this.stuck = []
    const movable = outside.flatMap(({ control, at, lack }) => {
      const sensitivity = sensitivityOf(network, control, solved, role)
      const reason = this.hindrance(network, at, control, lack, sensitivity)
      if (reason) this.stuck.push({ control: at, reason })
      return reason ? [] : [{ control, at, lack, sensitivity }]
    })
    const sharing = groupBy(movable, ({ control }) => control.regulatedBus)
    const settings = new Map<number, number>()
    for (const { control, at, lack, sensitivity } of movable) {
      const { low, high, continuous, moves, regulatedBus } = control
      const { direction, reversals } = this.history.get(at) ?? { direction: 0, reversals: 0 }
      // A continuous control aims a little inside its band. Those that hold one bus each do a part.
      const aim = lack + (continuous ? (Math.sign(lack) * (high - low)) / 4 : 0)
      const parts = regulatedBus === undefined ? 1 : (sharing.get(regulatedBus)?.length ?? 1)
      const move = aim / sensitivity / parts / (continuous ? 1 + reversals / 4 : 2 ** reversals)
      const present = settingOf(network, control)
      settings.set(
        at,
        nextSetting(
          control,
          present,
          present + Math.sign(move) * Math.min(Math.abs(move), LONGEST_MOVE[moves]),
        ),
      )
      this.history.set(at, {
        direction: Math.sign(move),
        reversals: reversals + Number(direction * move < 0),
      })
    }
    return settings.size > 0 ? withSettings(model, settings) : undefined
  }

  private hindrance(
    network: Network,
    at: number,
    control: Control,
    lack: number,
    sensitivity: number,
  ): StuckControl['reason'] | undefined {
    const { settings, continuous, holds } = control
    const reversals = this.history.get(at)?.reversals ?? 0
    if (this.locked.includes(at) || reversals >= MOST_REVERSALS[continuous ? 'continuous' : 'stepped'])
      return 'hunting'
    const range = settings[settings.length - 1] - settings[0]
    if (!(Math.abs(sensitivity) * range > 100 * MARGIN[holds])) return 'without effect'
    const present = settingOf(network, control)
    return nextSetting(control, present, present + lack / sensitivity) === present
      ? 'at its limit'
      : undefined
  }
}
