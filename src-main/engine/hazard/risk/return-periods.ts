import { sortedOrder } from '../../sort'
import type { RatedEvents, Risk } from './risk'

/** Losses from the greatest down, each with the mean years between losses as large. */
export interface LossByPeriod {
  years: number[]
  loss: number[]
}

/** Each point of a curve from samples has a return period at least this factor shorter than the one before. */
const PERIOD_RATIO = 1.08

/** Weights that integrate loss over the yearly chance by trapezoids, with the rarest loss held for all rarer chances. */
export function weightsOfPeriods(periods: number[]): number[] {
  const chances = periods.map((years) => 1 / years).sort((a, b) => a - b)
  return periods.map((years) => {
    const at = chances.indexOf(1 / years)
    const rarer = at > 0 ? (chances[at] - chances[at - 1]) / 2 : chances[at]
    const commoner = ((chances[at + 1] ?? chances[at]) - chances[at]) / 2
    return rarer + commoner
  })
}

function lossOfEachFootprint({ events }: RatedEvents, risk: Risk): LossByPeriod {
  const periods = events.map(({ returnPeriod }) => returnPeriod ?? NaN)
  const order = Array.from(sortedOrder(periods, true))
  return {
    years: order.map((event) => periods[event]),
    loss: order.map((event) => risk.events[event].mean.unserved),
  }
}

/** The return period of a loss is one over the summed rates of all samples that lose as much. */
function lossOfRankedSamples({ events }: RatedEvents, risk: Risk): LossByPeriod {
  const samples = risk.events.flatMap(({ values: { unserved } }, event) =>
    Array.from(unserved, (loss) => ({ loss, rate: events[event].rate / unserved.length })),
  )
  samples.sort((a, b) => b.loss - a.loss)
  const curve: LossByPeriod = { years: [], loss: [] }
  // A record cannot tell of losses that are rarer than its own storms.
  let longestAllowed = 1 / Math.min(...events.map(({ rate }) => rate))
  let rateSoFar = 0
  for (const { loss, rate } of samples) {
    rateSoFar += rate
    const years = 1 / rateSoFar
    if (years > longestAllowed * (1 + 1e-9)) continue
    curve.years.push(years)
    curve.loss.push(loss)
    longestAllowed = years / PERIOD_RATIO
  }
  return curve
}

export const lossByReturnPeriod = (set: RatedEvents, risk: Risk): LossByPeriod =>
  set.events[0].returnPeriod ? lossOfEachFootprint(set, risk) : lossOfRankedSamples(set, risk)
