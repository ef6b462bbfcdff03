// How far a spatial correlation reaches, and how it fades with distance.
import { fitPowerLaw, type BinCorrelation, type PowerLaw } from './correlation'

/** `km` is where the bin stands on a logarithmic axis. */
export type DistanceBin = BinCorrelation & { fromKm: number; toKm: number; km: number }

/** A power law, with the range and the number of the bins that it was fitted to. */
export type CorrelationDecay = PowerLaw & { fromKm: number; toKm: number; bins: number }

export const FEWEST_FITTED_BINS = 4
const LEAST_R_SQUARED = 0.6

/** Fits the bins whose correlation is positive; undefined if there are too few. */
export function fitDecay(all: DistanceBin[]): CorrelationDecay | undefined {
  const bins = all.filter(({ correlation }) => correlation > 0)
  if (bins.length < FEWEST_FITTED_BINS) return undefined
  const distances = bins.map(({ km }) => km)
  const correlations = bins.map(({ correlation }) => correlation)
  const law = fitPowerLaw(distances, correlations)
  return { ...law, fromKm: bins[0].fromKm, toKm: bins[bins.length - 1].toKm, bins: bins.length }
}

/** Whether the correlation falls with distance, and the law fits it well enough to be reported. */
export const followsPowerLaw = ({ rSquared, exponent }: PowerLaw): boolean =>
  rSquared >= LEAST_R_SQUARED && exponent > 0

/** Where the first run of two or more bins above chance ends. One bin proves little, since one in forty is above by chance. */
export function clusteredUpToKm(bins: DistanceBin[]): number | undefined {
  const filled = bins.filter(({ pairs }) => pairs > 0)
  const above = filled.map(({ correlation, chanceHigh }) => correlation > chanceHigh)
  const first = above.findIndex((isAbove, i) => isAbove && above[i + 1])
  if (first < 0) return undefined
  const end = above.indexOf(false, first)
  return filled[(end < 0 ? filled.length : end) - 1].toKm
}
