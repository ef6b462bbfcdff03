import { toShared } from '../../engine/arrays'
import { numbersNamed } from '../columns/attributes'
import type { Grid, Lines } from '../grid'
import { FEEDER_COLUMNS } from './device-columns'

/** The lines with their case's ratings under `rating_mw`, for wherever they go on without the case. Their own come first. */
export function withCaseRatings({ lines, electrical }: Grid): Lines {
  const ofCase = electrical?.branches.rateA
  if (!ofCase?.some((mva) => mva > 0)) return lines
  const name = FEEDER_COLUMNS.ratingMw
  const stated = numbersNamed(lines, name)
  const ratings = new Float64Array(lines.count).map((_, line) => stated?.[line] || ofCase[line] || NaN)
  const others = lines.attributes.filter((other) => other.name !== name || other.values !== stated)
  return { ...lines, attributes: [...others, { name, values: toShared(ratings) }] }
}
