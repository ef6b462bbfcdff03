import type { Json } from '../../../results/json'
import { isoDay } from '../../../results/sentences/dates'
import type { Correlogram } from '../../shared/correlation/correlogram'
import type { Clustering } from './analysis'

const MOST_IN_SUMMARY = 10

const patternJson = (correlogram?: Correlogram): Json => ({
  clusteredUpToKm: correlogram?.reachKm ?? null,
  gamma: correlogram?.powerLaw?.exponent ?? null,
  rSquared: correlogram?.fit?.rSquared ?? null,
})

export const clusteringSummary = ({ served, stormDays, correlograms, areas, test }: Clustering): Json => ({
  cells: served.groups.count,
  stormDays,
  storms: patternJson(correlograms.storms),
  calm: patternJson(correlograms.calm),
  stormAreas: areas.slice(0, MOST_IN_SUMMARY).map(({ town, lon, lat, failed, exposure, giStar }) => ({
    name: town,
    lon,
    lat,
    inStorms: failed,
    inCalm: exposure - failed,
    giStar,
  })),
  test: test ? { from: isoDay(test.firstDay), before: test.before, after: test.after } : null,
})
