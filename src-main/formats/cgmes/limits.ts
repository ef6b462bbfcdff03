import type { BranchData } from '../electrical/case-builder'
import type { End } from './buses'
import type { CimObject, CimModel } from './model'
import type { CgmesImport } from './reading'

const valueOf = (limit: CimObject): number => limit.optional('value') ?? limit.number('normalValue', NaN)

/** `patl`, `tatl`, `highVoltage` and so on. */
function kindOf(model: CimModel, limit: CimObject): string {
  const type = model.ref(limit, 'OperationalLimitType')
  const stated = type?.text('kind') ?? type?.text('limitType')
  if (stated) return stated
  if (limit.type === 'VoltageLimit') return `${type?.text('direction')}Voltage`
  return type?.optional('acceptableDuration') && !type.flag('isInfiniteDuration', false) ? 'tatl' : 'patl'
}

/** The permanent limit is rating A, and the lowest and the highest temporary ones are B and C. The weaker end counts. */
export function ratingsOf(
  { model, buses }: CgmesImport,
  equipment: CimObject,
  ends: End[],
): Pick<BranchData, 'rateA' | 'rateB' | 'rateC' | 'ratedByCurrent'> {
  const ofEquipment = model
    .referring(equipment, 'OperationalLimitSet', 'Equipment')
    .filter(({ values }) => !values.Terminal)
  const ratings = { rateA: 0, rateB: 0, rateC: 0, ratedByCurrent: false }
  const lower = (rating: 'rateA' | 'rateB' | 'rateC', mva: number): boolean =>
    mva > 0 && !(ratings[rating] > 0 && ratings[rating] <= mva) && Boolean((ratings[rating] = mva))
  for (const { terminal, bus } of ends) {
    let highest = 0
    for (const set of [...model.referring(terminal, 'OperationalLimitSet', 'Terminal'), ...ofEquipment])
      for (const type of ['CurrentLimit', 'ApparentPowerLimit', 'ActivePowerLimit'])
        for (const limit of model.referring(set, type, 'OperationalLimitSet')) {
          const mva = valueOf(limit) * (type === 'CurrentLimit' ? (Math.sqrt(3) * buses.kv(bus)) / 1000 : 1)
          const kind = kindOf(model, limit)
          if (kind === 'patl' && lower('rateA', mva)) ratings.ratedByCurrent = type === 'CurrentLimit'
          if (kind !== 'tatl') continue
          lower('rateB', mva)
          if (mva > highest) highest = mva
        }
    lower('rateC', highest)
  }
  return ratings
}

export function addVoltageLimits({ model, buses, builder }: CgmesImport): void {
  for (const limit of model.all('VoltageLimit')) {
    const bus = buses.busAt(model.ref(model.ref(limit, 'OperationalLimitSet'), 'Terminal'))
    const kind = kindOf(model, limit)
    if (bus !== undefined && valueOf(limit) > 0 && /^(high|low)Voltage$/.test(kind))
      builder.buses[bus][kind === 'highVoltage' ? 'vmax' : 'vmin'] = valueOf(limit) / buses.kv(bus)
  }
}
