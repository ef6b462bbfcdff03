import { closedBranches } from '../../engine/power/network/admittances'
import {
  DEPENDENT_PARTS,
  BUS_TYPE,
  type Compensator,
  type Generators,
  type Network,
  type PowerCase,
} from '../../engine/power/network/case'
import { VOLTAGE_EXPONENT } from '../../engine/power/network/conditions'
import { loadAt } from '../../engine/power/network/loads'
import { powerFlow } from '../../engine/power/power-flow'
import type { Grid } from '../../grid/grid'
import { electricalModel } from '../../grid/supply/electrical-model'

const isRemote = ({ bus, regulatedBus }: Compensator): boolean => regulatedBus !== bus

/** What a case holds that MATPOWER's tables cannot, each as a clause that says what becomes of it. */
export function simplifications({
  buses,
  generators,
  branches,
  compensators = [],
  controls,
}: PowerCase): string[] {
  const { gFrom, bFrom, gTo, bTo } = branches
  const clauses = [
    DEPENDENT_PARTS.some((part) => buses.dependence?.[part].some(Boolean)) &&
      'loads that vary with the voltage draw what they do in the solved case',
    (generators.regulatedBus?.some((held, unit) => held >= 0 && held !== generators.bus[unit]) ||
      compensators.some(isRemote)) &&
      'devices that regulate a remote bus hold their own at its solved voltage',
    generators.regulatedBus?.includes(-1) &&
      'units that hold no voltage have both reactive limits at their output',
    compensators.some(({ kind }) => kind !== 'converter') &&
      'SVCs and STATCOMs are generators of 0 MW, after the others',
    (gFrom ?? bFrom ?? gTo ?? bTo) && 'line-end and magnetising shunts are at their buses',
    branches.ratedByCurrent && 'ratings of current are MVA at 1 pu',
    buses.starPoint && 'a three-winding transformer is three branches',
    controls && 'taps and stepped shunts are fixed',
  ]
  return clauses.filter((clause) => typeof clause === 'string')
}

function withUnitsAdded(units: Generators, added: Record<string, number>[]): Generators {
  const longer = (key: keyof Generators): number[] => [
    ...(units[key] ?? []),
    ...added.map((unit) => unit[key] ?? 0),
  ]
  const numbers = (key: keyof Generators): Float64Array => Float64Array.from(longer(key))
  return {
    bus: Int32Array.from(longer('bus')),
    inService: Uint8Array.from(longer('inService')),
    pg: numbers('pg'),
    qg: numbers('qg'),
    qmax: numbers('qmax'),
    qmin: numbers('qmin'),
    vg: numbers('vg'),
    mBase: numbers('mBase'),
    pmax: numbers('pmax'),
    pmin: numbers('pmin'),
  }
}

/** The buses' shunts, with those at the ends of the closed branches added. */
function shuntsWithBranchEnds(network: Network): { gs: Float64Array; bs: Float64Array } {
  const { buses, branches, from, to, baseMva } = network
  const gs = buses.gs.slice()
  const bs = buses.bs.slice()
  closedBranches(network).forEach((closed, k) => {
    gs[from[k]] += closed * baseMva * (branches.gFrom?.[k] ?? 0)
    bs[from[k]] += closed * baseMva * (branches.bFrom?.[k] ?? 0)
    gs[to[k]] += closed * baseMva * (branches.gTo?.[k] ?? 0)
    bs[to[k]] += closed * baseMva * (branches.bTo?.[k] ?? 0)
  })
  return { gs, bs }
}

/** A case of MATPOWER's own equipment with the same power flow. The compensators that remain are converters. */
export function plainCase(grid: Grid, electrical: PowerCase): PowerCase {
  if (simplifications(electrical).length === 0) return electrical
  const { network, admittances } = electricalModel(grid)
  const { buses, generators, baseMva, compensators = [] } = network
  const flow = powerFlow(network, admittances)
  const vm = flow.vm.map((solved, bus) => solved || buses.vm[bus] || 1)
  const type = buses.type.slice()
  const { gs, bs } = shuntsWithBranchEnds(network)

  const { role, regulated, setPoint } = flow.conditions
  const holdsVoltage = (bus: number): boolean => role[bus] === BUS_TYPE.pv || role[bus] === BUS_TYPE.reference
  // A bus that regulates another one holds its own solved voltage instead.
  const ownSetPoint = (bus: number): number => ((regulated?.[bus] ?? bus) === bus ? setPoint[bus] : vm[bus])
  const isFixed = (unit: number): boolean => generators.regulatedBus?.[unit] === -1
  const units = {
    ...generators,
    vg: generators.vg.map((vg, unit) =>
      holdsVoltage(generators.bus[unit]) ? ownSetPoint(generators.bus[unit]) : vg,
    ),
    qmin: generators.qmin.map((limit, unit) => (isFixed(unit) ? generators.qg[unit] : limit)),
    qmax: generators.qmax.map((limit, unit) => (isFixed(unit) ? generators.qg[unit] : limit)),
  }
  generators.bus.forEach((bus, unit) => {
    if (isFixed(unit) && role[bus] === BUS_TYPE.pq) type[bus] = BUS_TYPE.pq
  })

  // An SVC or a STATCOM that holds a voltage becomes a generator, and any other a shunt.
  const added: Record<string, number>[] = []
  compensators.forEach(({ kind, bus, mvar, qmin, qmax }, at) => {
    if (kind === 'converter') return
    if (!flow.conditions.compensators.holding.includes(at)) {
      bs[bus] += kind === 'svc' ? mvar : mvar / vm[bus]
      return
    }
    if (type[bus] === BUS_TYPE.pq) type[bus] = BUS_TYPE.pv
    const scale = vm[bus] ** VOLTAGE_EXPONENT[kind]
    const reactive = { qg: mvar * scale, qmin: qmin * scale, qmax: qmax * scale }
    added.push({ bus, inService: 1, ...reactive, vg: ownSetPoint(bus), mBase: baseMva })
  })
  return {
    ...electrical,
    buses: { ...buses, ...loadAt(buses, vm), type, gs, bs },
    generators: withUnitsAdded(units, added),
    compensators: compensators
      .filter(({ kind }) => kind === 'converter')
      .map((converter) => (isRemote(converter) ? { ...converter, setPoint: vm[converter.bus] } : converter)),
  }
}
