import type { Curve, FragilityRow } from '../../../engine/hazard/exposure/fragility'
import type { IntensityUnit } from '../../../formats/hazard/units'

export interface CurveSet {
  /** As `--fragility` takes it, or the file's name. */
  name: string
  title: string
  /** Undefined where the curves do not say. */
  unit?: IntensityUnit
  rows: FragilityRow[]
  /** For published curves: where they come from, and what Gridscope adds that no source gives. */
  source?: string
  assumed?: string
}

const MPH = 0.44704
/** Below this, a line is taken to stand on poles, and to be a feeder itself. */
const TOWER_KV = 60
/** The pole curve is above 0 even in a calm, which over many poles would darken towns that feel only a breeze. */
const GALE = 17.5
const POLE: Curve = { kind: 'exponential', scale: 1e-4, rate: 0.0421 / MPH }

const windRows = (tower: Curve, pole: Curve = POLE): FragilityRow[] => [
  { asset: 'line', maxKv: TOWER_KV, curve: pole, spanKm: 0.05, repairHours: 6 },
  { asset: 'line', curve: tower, spanKm: 0.23, repairHours: 48 },
  {
    asset: 'feeder',
    minKv: TOWER_KV,
    curve: { kind: 'series', each: POLE, count: 100, from: GALE },
    repairHours: 48,
  },
]

const WIND_ASSUMED =
  'lines under 60 kV stand on poles 50 m apart, and all others on towers 230 m apart; behind a node of 60 kV or more, each customer depends on 100 poles with what Quanta’s curve adds above 17.5 m/s; a repair takes 6 hours on poles, and 48 on towers or in feeders'

const lognormal = (median: number, beta: number): Curve => ({ kind: 'lognormal', median, beta })

/** For low, medium and high voltage: the median and beta of extensive damage, then of complete damage. */
const hazusRows = (...classes: number[][]): FragilityRow[] =>
  classes.map(([median, beta, severeMedian, severeBeta], level) => ({
    asset: 'node',
    minKv: [undefined, 150, 350][level],
    maxKv: [150, 350, undefined][level],
    curve: lognormal(median, beta),
    repairHours: 7 * 24,
    severe: { curve: lognormal(severeMedian, severeBeta), repairHours: 30 * 24 },
  }))

const HAZUS = {
  unit: 'g',
  source: 'FEMA’s Hazus 5.1, as NHERI SimCenter’s model library transcribes it',
  assumed: 'every node is a substation, which is out from extensive damage on, and lines do not fail',
} as const

export const PUBLISHED_CURVES: CurveSet[] = [
  {
    name: 'quanta',
    title: 'Quanta 2009',
    unit: 'm/s',
    rows: windRows({ kind: 'exponential', scale: 2e-7, rate: 0.0834 / MPH }),
    source:
      'Quanta Technology’s 2009 study for the Texas Public Utility Commission, as temoatools transcribes it',
    assumed: WIND_ASSUMED,
  },
  {
    name: 'lanl',
    title: 'LANL',
    unit: 'm/s',
    // Φ(6.66 ln(v / 45) − 0.01).
    rows: windRows(lognormal(45 * Math.exp(0.01 / 6.66), 1 / 6.66)),
    source:
      'Los Alamos National Laboratory’s generalized fragility model for towers, and Quanta 2009 for poles',
    assumed: WIND_ASSUMED,
  },
  {
    name: 'open-gira',
    title: 'open-gira',
    unit: 'm/s',
    rows: windRows(lognormal(32.5, 0), lognormal(32.5, 0)),
    source:
      'open-gira, in which any line is out above 32.5 m/s; it first slows the wind over land, which Gridscope does not',
    assumed: WIND_ASSUMED,
  },
  {
    name: 'hazus-anchored',
    title: 'Hazus, anchored',
    rows: hazusRows([0.45, 0.45, 0.9, 0.45], [0.35, 0.4, 0.7, 0.4], [0.2, 0.35, 0.47, 0.4]),
    ...HAZUS,
  },
  {
    name: 'hazus-unanchored',
    title: 'Hazus, unanchored',
    rows: hazusRows([0.34, 0.4, 0.74, 0.4], [0.3, 0.4, 0.5, 0.4], [0.17, 0.35, 0.38, 0.35]),
    ...HAZUS,
  },
  {
    name: 'hazus-flood',
    title: 'Hazus, flood',
    unit: 'm',
    rows: [{ asset: 'node', curve: lognormal(1.219, 0), repairHours: 72 }],
    source: 'FEMA’s Hazus, in which a substation is out at 1.219 m of water, as nismod/snail transcribes it',
    assumed: 'every node is a substation, whose repair takes 72 hours, and lines do not fail',
  },
  {
    name: 'perimeter',
    title: 'Inside is out',
    rows: [
      { asset: 'node', curve: lognormal(Number.MIN_VALUE, 0), repairHours: 72 },
      { asset: 'line', curve: lognormal(Number.MIN_VALUE, 0), spanKm: 0.25, repairHours: 72 },
    ],
    assumed:
      'whatever lies inside the area is out, and takes 72 hours to repair; no published curve stands behind this',
  },
]
