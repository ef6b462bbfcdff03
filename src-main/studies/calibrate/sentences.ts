import { total } from '../../engine/arrays'
import { isInRange } from '../../engine/hazard/calibration/feeder-model'
import { inWords } from '../../results/amounts'
import type { Answer } from '../../results/result'
import { counted, formatNumber, listed, percent } from '../../results/sentences/phrases'
import { OBSERVED_US, OBSERVED_US_FEEDERS } from '../shared/events/curves/wind'
import { isKeptInFit, shareOut, type Calibration, type JudgedStorm } from './analysis'
import { ENOUGH_STORMS, LEAST_WIND } from './checks'
import type { WindyRow } from './tracks'

export const KMH = 3.6
/** Typical factors within this ratio of each other are too close to choose by. */
const ALIKE = 1.1

export const NO_HOURS_WARNING =
  'No row in the fit has any customer_hours, so the curve says how many lose power but not for how long, and a storm study will assume a repair time. Add that column: each region’s customers out, summed over the hours.'

const factorText = (factor: number): string => formatNumber(factor, factor < 10 ? 1 : 0)

const titlesIn = (storms: JudgedStorm[]): string =>
  listed(
    storms.map(({ title }) => title),
    4,
  )

/** The share of these rows' customers out that the fit leaves out. */
export function shareLeftOut(rows: WindyRow[]): number {
  const outIn = (some: WindyRow[]): number => total(some.map((row) => shareOut(row) * row.customers))
  return outIn(rows.filter((row) => !isKeptInFit(row))) / outIn(rows) || 0
}

const hoursRatio = ({ predictedHours, observedHours }: JudgedStorm): number => predictedHours / observedHours

const hoursFactor = (storm: JudgedStorm): number => Math.max(hoursRatio(storm), 1 / hoursRatio(storm))

/** The storms whose customer-hours were both observed and predicted, and those of them within a factor of two. */
export function judgedHours(storms: JudgedStorm[]): { judged: JudgedStorm[]; within: JudgedStorm[] } {
  const judged = storms.filter((storm) => Number.isFinite(hoursFactor(storm)))
  return { judged, within: judged.filter((storm) => hoursFactor(storm) <= 2) }
}

function rangeNote({ storms, score }: Calibration): string {
  const missed = storms.filter((storm) => !isInRange(storm))
  const worse = missed.filter(({ observed, high }) => observed > high)
  const milder = missed.filter((storm) => !worse.includes(storm))
  return [
    `Each storm was predicted by a curve fitted to the others, and ${score.insideRange} of the ${score.storms} fell inside their range, where four in five should.`,
    ...(worse.length > 0 ? [`${titlesIn(worse)} cut off more.`] : []),
    ...(milder.length > 0 ? [`${titlesIn(milder)} cut off fewer.`] : []),
  ].join(' ')
}

function leftOutNote({ rows, storms }: Calibration): string | undefined {
  const leftOut = rows.filter((row) => !isKeptInFit(row))
  if (leftOut.length === 0) return undefined
  const most = storms.reduce((a, b) => (shareLeftOut(b.rows) > shareLeftOut(a.rows) ? b : a))
  const [ofAll, ofMost] = [rows, most.rows].map(shareLeftOut)
  const ofOne = ofMost > ofAll ? `, and ${percent(ofMost)} of those of ${most.title}` : ''
  return `The fit and the storms’ totals leave out ${formatNumber(leftOut.length)} of ${counted(rows.length, 'row')}, where the wind stayed under ${LEAST_WIND} m/s. That is ${percent(ofAll)} of all customers out${ofOne}.`
}

function hoursNote({ model, storms }: Calibration): string | undefined {
  if (Number.isNaN(model.hours)) return undefined
  const rule = `Where half lose power, they are out for ${formatNumber(model.hours / 2, 0)} hours on average, and longer in step with the share.`
  const { judged, within } = judgedHours(storms)
  if (judged.length === 0) return `${rule} Only one storm has customer-hours, so this could not be judged.`
  const worst = judged.reduce((a, b) => (hoursFactor(b) > hoursFactor(a) ? b : a))
  const miss = `, and ${factorText(hoursFactor(worst))} times too ${hoursRatio(worst) > 1 ? 'high' : 'low'} for ${worst.title}`
  return `${rule} Predicted by the other storms, customer-hours were within a factor of two for ${within.length} of ${counted(judged.length, 'storm')}${within.length < judged.length ? miss : ''}.`
}

function verdict({ score, scoreOfDefault }: Calibration): string {
  const ratio = scoreOfDefault.typicalFactor / score.typicalFactor
  if (ratio > ALIKE) return 'Your own curve does better.'
  return ratio < 1 / ALIKE ? 'Your own curve does worse.' : 'The two do about as well.'
}

function defaultNote(found: Calibration): string {
  const { typicalFactor, insideRange } = found.scoreOfDefault
  return `The default curve, “${OBSERVED_US.name}”, loses half at ${OBSERVED_US_FEEDERS.median} m/s. On these storms it is typically off by a factor of ${factorText(typicalFactor)}, with ${insideRange} inside its range. ${verdict(found)} The default has an advantage on any storm that it was fitted to.`
}

export function calibrateSentences(found: Calibration): Omit<Answer, 'summary'> {
  const { model, score, synthetic } = found
  const notes = [
    rangeNote(found),
    `The curve has a median of ${formatNumber(model.median, 1)} m/s of sustained wind, a beta of ${formatNumber(model.beta, 2)} and a spread of ${formatNumber(model.spread, 2)}. It includes whatever failures of transmission added. Its range is for a storm’s total, and does not hold for a single region.`,
    model.median > Math.max(...found.storms.map(({ outages }) => Math.max(...outages.wind))) &&
      'No region met a wind as strong as that, so the upper half of the curve is extrapolated.',
    leftOutNote(found),
    hoursNote(found),
    defaultNote(found),
    synthetic && 'The observations are synthetic.',
  ]
  const few = score.storms < ENOUGH_STORMS ? 'only ' : ''
  return {
    headline: `Going by ${few}${score.storms} past storms, a wind of ${inWords({ value: KMH * model.median, unit: 'km/h', isRough: true })} (${formatNumber(model.median, 0)} m/s) cuts off half of the customers. A storm’s total is typically predicted within a factor of ${factorText(score.typicalFactor)}.`,
    notes: notes.filter((note) => typeof note === 'string'),
  }
}
