import type { BranchData } from '../electrical/case-rows'
import type { End } from './buses'
import type { CimObject, CimModel } from './model'
import type { CgmesImport } from './reading'

const valueOf = (limit: CimObject): number => limit.optional('value') ?? limit.number('normalValue', NaN)

/** A limit's kind: `patl` (permanent), `tatl` (temporary), `highVoltage` and so on. */
function kindOf(model: CimModel, limit: CimObject): string {
  const type = model.ref(limit, 'OperationalLimitType')
  const stated = type?.text('kind') ?? type?.text('limitType')
  if (stated) return stated
  if (limit.type === 'VoltageLimit') return `${type?.text('direction')}Voltage`
  return type?.optional('acceptableDuration') && !type.flag('isInfiniteDuration', false) ? 'tatl' : 'patl'
}

interface FlowLimit {
  kind: string
  mva: number
  isCurrent: boolean
}

/** The positive limits of current and power in these OperationalLimitSets, at a bus of this voltage. */
function flowLimitsIn(model: CimModel, sets: CimObject[], kv: number): FlowLimit[] {
  const limits: FlowLimit[] = []
  for (const set of sets)
    for (const type of ['CurrentLimit', 'ApparentPowerLimit', 'ActivePowerLimit'])
      for (const limit of model.referring(set, type, 'OperationalLimitSet')) {
        const isCurrent = type === 'CurrentLimit'
        const mva = valueOf(limit) * (isCurrent ? (Math.sqrt(3) * kv) / 1000 : 1)
        const kind = kindOf(model, limit)
        if (mva > 0) limits.push({ kind, mva, isCurrent })
      }
  return limits
}

/** A rating of 0 means no limit. */
const isTighter = (mva: number, rating: number): boolean => mva > 0 && (rating === 0 || mva < rating)

/** The permanent limit is rating A, and the lowest and the highest temporary ones are B and C. The weaker end counts. */
export function ratingsOf(
  { model, buses }: CgmesImport,
  equipment: CimObject,
  ends: End[],
): Pick<BranchData, 'rateA' | 'rateB' | 'rateC' | 'ratedByCurrent'> {
  const setsOfEquipment = model
    .referring(equipment, 'OperationalLimitSet', 'Equipment')
    .filter(({ values }) => !values.Terminal)
  const ratings = { rateA: 0, rateB: 0, rateC: 0, ratedByCurrent: false }
  for (const { terminal, bus } of ends) {
    const sets = [...model.referring(terminal, 'OperationalLimitSet', 'Terminal'), ...setsOfEquipment]
    let highestTemporary = 0
    for (const { kind, mva, isCurrent } of flowLimitsIn(model, sets, buses.kv(bus))) {
      if (kind === 'patl' && isTighter(mva, ratings.rateA)) {
        ratings.rateA = mva
        ratings.ratedByCurrent = isCurrent
      }
      if (kind !== 'tatl') continue
      if (isTighter(mva, ratings.rateB)) ratings.rateB = mva
      highestTemporary = Math.max(highestTemporary, mva)
    }
    if (isTighter(highestTemporary, ratings.rateC)) ratings.rateC = highestTemporary
  }
  return ratings
}

export function addVoltageLimits({ model, buses, builder }: CgmesImport): void {
  for (const limit of model.all('VoltageLimit')) {
    const set = model.ref(limit, 'OperationalLimitSet')
    const bus = buses.busAt(model.ref(set, 'Terminal'))
    const kind = kindOf(model, limit)
    if (bus !== undefined && valueOf(limit) > 0 && /^(high|low)Voltage$/.test(kind))
      builder.buses[bus][kind === 'highVoltage' ? 'vmax' : 'vmin'] = valueOf(limit) / buses.kv(bus)
  }
}
