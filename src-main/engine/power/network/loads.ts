import { concatenate } from '../../arrays'
import { DEPENDENT_PARTS, type Buses, type Loads, type VoltageDependence } from './case'

export function mapDependence<From, To>(
  dependence: VoltageDependence<From>,
  change: (value: From, part: keyof VoltageDependence) => To,
): VoltageDependence<To> {
  const parts = DEPENDENT_PARTS.map((part) => [part, change(dependence[part], part)])
  return Object.fromEntries(parts) as VoltageDependence<To>
}

/** The buses with their totals updated for a change of the loads from `before` to `after`. */
export function withLoadsChanged(buses: Buses, before: Loads, after: Loads): Buses {
  const updatedTotals = (
    totals: Float64Array,
    columnOf: (loads: Loads) => Float64Array | undefined,
  ): Float64Array => {
    const sums = concatenate(Float64Array, [totals])
    const drawn = (loads: Loads, load: number): number =>
      loads.inService[load] * (columnOf(loads)?.[load] ?? 0)
    after.node.forEach((bus, load) => {
      sums[bus] += drawn(after, load) - drawn(before, load)
    })
    return sums
  }
  return {
    ...buses,
    pd: updatedTotals(buses.pd, ({ loadMw }) => loadMw),
    qd: updatedTotals(buses.qd, ({ loadMvar }) => loadMvar),
    dependence:
      buses.dependence &&
      mapDependence(buses.dependence, (totals, part) =>
        updatedTotals(totals, ({ dependence }) => dependence?.[part]),
      ),
  }
}

/** The MW and MVAr that each bus's load draws at these voltages. A dead bus shows its load at 1 pu. */
export function loadAt({ pd, qd, dependence }: Buses, vm: Float64Array): Pick<Buses, 'pd' | 'qd'> {
  if (!dependence) return { pd, qd }
  const drawn = (nominal: Float64Array, current: Float64Array, admittance: Float64Array): Float64Array =>
    nominal.map((value, bus) => {
      const magnitude = vm[bus] || 1
      return value + current[bus] * (magnitude - 1) + admittance[bus] * (magnitude ** 2 - 1)
    })
  return {
    pd: drawn(pd, dependence.currentMw, dependence.admittanceMw),
    qd: drawn(qd, dependence.currentMvar, dependence.admittanceMvar),
  }
}
