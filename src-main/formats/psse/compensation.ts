import { BUS_TYPE } from '../../engine/power/network/case'
import { looksSolved } from '../electrical/stored-solution'
import { isInService, reactiveShare, type RawCase } from './raw-case'
import type { RawRecord } from './records'

const SHUNT_MODE = { locked: 0, stepped: 1, continuous: 2 }
/** What a file's printed digits leave in doubt. */
const PRINTED = { pu: 1e-4, mvar: 0.02 }
const MOST_STEPS = 900
/** With steps in any combination, a shunt that has more settings than this switches them in order instead. */
const MOST_SETTINGS = 2000

/** The MVAr of each step of each block that is in service. */
function stepsOf(record: RawRecord): number[] {
  const steps: number[] = []
  for (let block = 1; block <= 8; block++) {
    const count = record.number(`n${block}`, 0)
    const mvar = record.number(`b${block}`, 0)
    if (count < 1 || mvar === 0) break
    if (record.number(`s${block}`, 1) === 0) continue
    // PSS/E allows nine steps a block. Other writers' longer ones keep their MVAr, in fewer steps if need be.
    const kept = Math.min(Math.floor(count), MOST_STEPS)
    steps.push(...new Array<number>(kept).fill((mvar * count) / kept))
  }
  return steps
}

/** The MVAr of every combination of the steps; undefined if there are too many. */
function combinationsOf(steps: number[]): number[] | undefined {
  let sums = new Set([0])
  for (const step of steps) {
    sums = new Set([...sums].flatMap((sum) => [sum, Number((sum + step).toFixed(6))]))
    if (sums.size > MOST_SETTINGS) return undefined
  }
  return [...sums]
}

function runningSums(steps: number[]): number[] {
  const sums: number[] = []
  for (const step of steps) sums.push((sums.at(-1) ?? 0) + step)
  return sums
}

/** ADJM: reactors or capacitors are switched on in the order given (0), or in any combination (1). */
function settingsOf(record: RawRecord): number[] {
  const steps = stepsOf(record)
  const combinations = record.number('adjm', 0) === 1 ? combinationsOf(steps) : undefined
  const reactors = steps.filter((mvar) => mvar < 0)
  const capacitors = steps.filter((mvar) => mvar > 0)
  return combinations ?? [0, ...runningSums(reactors), ...runningSums(capacitors)]
}

export function readSwitchedShunts(raw: RawCase): void {
  const others = raw.buses.filter(({ type = 0, starPoint }) => type < BUS_TYPE.reference && !starPoint)
  const isSolved = looksSolved(others.map(({ va = 0 }) => va))
  for (const record of raw.take('swshunt')) readSwitchedShunt(raw, record, isSolved)
}

function readSwitchedShunt(raw: RawCase, record: RawRecord, isSolved: boolean): void {
  const bus = raw.bus(record, 'ibus')
  if (!isInService(record)) return
  const mode = record.number('modsw', 1)
  const mvar = record.number('binit', 0)
  const low = record.number('vswlo', 1)
  const high = record.number('vswhi', 1)
  const id = raw.idAt(bus, record, 'shntid')
  const regulatedBus = raw.regulatedBus(record, 'swreg', bus)
  const settings = settingsOf(record)
  if (mode === SHUNT_MODE.continuous && settings.length > 1 && high > 0) {
    const qmin = Math.min(...settings)
    const qmax = Math.max(...settings)
    // The shunt does not move while the voltage is within its band, so the stored voltage serves as its set point.
    const stored = raw.buses[regulatedBus].vm ?? 1
    const inBand = Math.min(high, Math.max(low, stored))
    // Some programs write a band that is not the set point that they solved with. The shunt then has range to spare.
    const spareMvar = inBand > stored ? qmax - mvar : mvar - qmin
    const disagrees = isSolved && Math.abs(inBand - stored) > PRINTED.pu && spareMvar > PRINTED.mvar
    if (disagrees)
      raw.omit(
        'simplified',
        'continuous shunts that were solved outside their band hold the stored voltage',
        record,
        [bus],
      )
    const aim = { regulatedBus, setPoint: disagrees ? stored : inBand, reactiveShare: reactiveShare(record) }
    return raw.addCompensator({ id, row: record.row, kind: 'svc', bus, mvar, qmin, qmax, ...aim })
  }
  raw.addShunt(bus, 0, mvar)
  if (mode === SHUNT_MODE.stepped)
    raw.addControl({
      id,
      moves: 'shunt',
      item: bus,
      settings,
      mvar,
      holds: 'voltage',
      regulatedBus,
      low,
      high,
    })
  if (mode > SHUNT_MODE.continuous)
    raw.omit('simplified', 'switched shunts that follow another device stay as stored', record, [bus])
}

/** A FACTS device with no second bus is a STATCOM. The others are left out. */
export function readFactsDevice(raw: RawCase, record: RawRecord): void {
  const bus = raw.bus(record, 'ibus')
  if (record.number('mode', 1) === 0) return
  if (record.number('jbus', 0) !== 0)
    return raw.omit('left out', 'series FACTS devices', record, [bus, raw.busIfAny(record, 'jbus')])
  const mvar = record.number('shmx', 9999)
  raw.addCompensator({
    id: record.text('name'),
    row: record.row,
    kind: 'statcom',
    bus,
    regulatedBus: raw.regulatedBus(record, 'fcreg', bus),
    setPoint: record.number('vset', 1),
    qmin: -mvar,
    qmax: mvar,
    reactiveShare: reactiveShare(record),
  })
}
