// A branch that is open at one end joins nothing, but still draws its charging or magnetising current at the other.
import type { Branches, Network } from './case'

/** The values of `Branches.chargedAt`. */
export const CHARGED_AT = { neither: 0, from: 1, to: 2 } as const

type Admittance = [g: number, b: number]

/** A shunt seen through a series impedance: y / (1 + z y). */
function throughImpedance([g, b]: Admittance, r: number, x: number): Admittance {
  const real = 1 + r * g - x * b
  const imaginary = r * b + x * g
  const size = real ** 2 + imaginary ** 2
  return [(g * real + b * imaginary) / size, (b * real - g * imaginary) / size]
}

/** What the branch draws at its closed end, in pu. */
function openEndedAdmittance(branches: Branches, k: number, chargedAt: number): Admittance {
  const { r, x, b, tap, gFrom, bFrom, gTo, bTo } = branches
  const squaredTap = (tap[k] || 1) ** 2
  // Both shunts are referred to the impedance's side of the tap.
  const atFrom: Admittance = [(gFrom?.[k] ?? 0) * squaredTap, (bFrom?.[k] ?? 0) * squaredTap + b[k] / 2]
  const atTo: Admittance = [gTo?.[k] ?? 0, (bTo?.[k] ?? 0) + b[k] / 2]
  const isFrom = chargedAt === CHARGED_AT.from
  const near = isFrom ? atFrom : atTo
  const far = throughImpedance(isFrom ? atTo : atFrom, r[k], x[k])
  const scale = isFrom ? squaredTap : 1
  return [(near[0] + far[0]) / scale, (near[1] + far[1]) / scale]
}

/** Adds what an open branch draws to the shunt of the bus that charges it, in place. A `sign` of −1 takes it away. */
export function addCharging(
  { baseMva, buses, branches, from, to }: Pick<Network, 'baseMva' | 'buses' | 'branches' | 'from' | 'to'>,
  branch: number,
  chargedAt: number,
  sign: 1 | -1 = 1,
): void {
  if (chargedAt === CHARGED_AT.neither) return
  const bus = chargedAt === CHARGED_AT.from ? from[branch] : to[branch]
  const [g, b] = openEndedAdmittance(branches, branch, chargedAt)
  buses.gs[bus] += sign * baseMva * g
  buses.bs[bus] += sign * baseMva * b
}
