import * as z from 'zod'
import {
  binDistance,
  fitPowerLaw,
  logarithmicEdges,
  type BinCorrelation,
  type PowerLaw,
} from '../../engine/spatial/correlation'
import { greatestExtentKm } from '../../engine/spatial/extent'
import { labelledPoints } from '../../engine/spatial/labelled-points'
import { InputError } from '../../errors'
import type { Chart, Series } from '../../results/charts/chart'
import { formatNumber } from '../../results/sentences/phrases'
import type { Column } from '../../results/tables/table'
import { failedPaint, failedParameters, failedSet } from '../shared/attack/failed-set'
import { OPTIMISED_TERM } from '../shared/attack/parameters'
import { lacksPlaces } from '../shared/needs'
import { TERMS } from '../shared/terms'
import { defineStudy } from '../study'
import { correlate, EXACT_UP_TO, CORRELATION_TOLERANCE } from './correlate'

type Bin = BinCorrelation & { fromKm: number; toKm: number; km: number }
type Decay = PowerLaw & { fromKm: number; toKm: number; bins: Bin[] }

const FEWEST_BINS = 4
const LEAST_R_SQUARED = 0.6

function fitDecay(all: Bin[]): Decay | undefined {
  const bins = all.filter(({ correlation }) => correlation > 0)
  if (bins.length < FEWEST_BINS) return undefined
  const law = fitPowerLaw(
    bins.map(({ km }) => km),
    bins.map(({ correlation }) => correlation),
  )
  return { ...law, fromKm: bins[0].fromKm, toKm: bins[bins.length - 1].toKm, bins }
}

const isPowerLaw = (decay?: Decay): decay is Decay =>
  !!decay && decay.rSquared >= LEAST_R_SQUARED && decay.exponent > 0

/** The end of the first run of bins above chance. One bin alone proves little: chance puts one in forty there. */
function clusteredUpTo(bins: Bin[]): number | undefined {
  const filled = bins.filter(({ pairs }) => pairs > 0)
  const above = filled.map(({ correlation, chanceHigh }) => correlation > chanceHigh)
  const first = above.findIndex((isAbove, i) => isAbove && above[i + 1])
  if (first < 0) return undefined
  const end = above.indexOf(false, first)
  return filled[(end < 0 ? filled.length : end) - 1].toKm
}

function decayNote(decay: Decay | undefined): string {
  if (!decay)
    return `No power law was found: fewer than ${FEWEST_BINS} distances show a positive correlation.`
  const fit = `R² ${formatNumber(decay.rSquared, 2)}, from ${formatNumber(decay.fromKm)} to ${formatNumber(decay.toKm)} km`
  if (decay.exponent <= 0) return 'No power law was found: the correlation does not fall with distance.'
  if (decay.rSquared < LEAST_R_SQUARED) return `No power law was found: the best one fits poorly (${fit}).`
  return `The correlation fades as a power law of distance, with exponent γ = ${formatNumber(decay.exponent, 2)} (${fit}).`
}

function correlationChart(all: Bin[], decay: Decay | undefined, log: boolean): Chart {
  const bins = all.filter(({ pairs }) => pairs > 0)
  const x = bins.map(({ km }) => km)
  const positive = bins
    .flatMap(({ correlation, chanceHigh }) => [correlation, chanceHigh])
    .filter((value) => value > 0)
  const floor = log ? Math.min(1, ...positive) / 2 : -Infinity
  const series: Series[] = [
    {
      name: 'Chance (95%)',
      mark: 'band',
      colour: 'grey',
      x,
      y: bins.map(({ chanceLow }) => Math.max(floor, chanceLow)),
      yHigh: bins.map(({ chanceHigh }) => Math.max(floor, chanceHigh)),
    },
    {
      name: 'These nodes',
      mark: log ? 'dots' : 'line-dots',
      colour: 'blue',
      x,
      y: bins.map(({ correlation }) => correlation),
    },
  ]
  if (isPowerLaw(decay)) {
    const fitted = x.filter((km) => km >= decay.fromKm && km <= decay.toKm)
    const y = fitted.map((km) => decay.scale * km ** -decay.exponent)
    series.push({
      name: `Fit, γ = ${formatNumber(decay.exponent, 2)}`,
      mark: 'dashed',
      colour: 'red',
      x: fitted,
      y,
    })
  }
  return {
    id: log ? 'log' : 'linear',
    title: log ? 'Correlation, log axes' : 'Correlation, linear axes',
    caption: `Points above the grey band show more clustering than chance.${log ? ' Values of 0 and below have no place on this axis.' : ''}`,
    x: { label: 'Distance between two nodes (km)', log },
    y: {
      label: 'Correlation C(r)',
      log,
      domain: log ? [floor, 2 * Math.max(floor, ...positive, ...Array.from(series[2]?.y ?? []))] : undefined,
    },
    series,
  }
}

const COLUMNS: [keyof Bin, string, string][] = [
  ['fromKm', 'from_km', 'From (km)'],
  ['toKm', 'to_km', 'To (km)'],
  ['pairs', 'pairs', 'Pairs'],
  ['failedPairs', 'failed_pairs', 'Both in the set'],
  ['correlation', 'correlation', 'Correlation'],
  ['chanceLow', 'chance_low', 'Chance, low'],
  ['chanceHigh', 'chance_high', 'Chance, high'],
]

export default defineStudy({
  name: 'spatial',
  title: 'Spatial correlation',
  question: 'Do failures lie close together, and over what distance?',
  group: 'Failure',
  order: 3,
  example: 'grid --bins 0,25,50,100,200,400',
  method:
    'For all pairs of located nodes at about the same distance, the correlation says whether the two fail together more often than two nodes picked anywhere. The chance band is the range over 39 shuffles of the failures among the nodes. The decay is a straight line fitted on logarithmic axes to the positive correlations.',
  terms: {
    'Correlation C(r)':
      'Above 0 when nodes r km apart tend to fail together, 0 when one says nothing about the other.',
    'Power law': 'A fall by the same factor each time the distance doubles; the exponent γ says how fast.',
    'R²': 'How well a fitted line matches the points, from 0 (not at all) to 1 (exactly).',
    ...OPTIMISED_TERM,
    ...TERMS.cascadingAttack,
  },
  parameters: z.object({
    ...failedParameters,
    bins: z
      .array(z.number().min(0))
      .min(2)
      .max(201)
      .refine(
        (edges) => edges.every((edge, i) => i === 0 || edge > edges[i - 1]),
        'Give the edges in rising order.',
      )
      .optional()
      .meta({
        label: 'Bin edges',
        unit: 'km',
        help: 'Rising distances, such as 0,10,25. Logarithmic by default.',
        advanced: true,
      }),
  }),
  lacks: lacksPlaces,
  suggested: () => ({ scenario: 'optimised' as const }),
  report: { rank: 80, usual: () => ({}), compared: true },
  async run(context, parameters) {
    const { nodes } = await context.grid()
    const failed = await failedSet(context, parameters)
    const { located, isFailed, count, adjective } = failed
    if (count === 0 || count === located.length)
      throw new InputError(
        `${count ? 'Every' : 'No'} located node is ${adjective}, so there is no pattern to measure.`,
        'Give another list of nodes, or another loss level.',
      )
    const edges = parameters.bins ?? logarithmicEdges(greatestExtentKm(nodes, located))
    const correlations = await correlate(
      labelledPoints(nodes, located, isFailed, context.seed),
      edges,
      context,
    )
    const all = correlations.map((bin, i): Bin => ({
      ...bin,
      fromKm: edges[i],
      toKm: edges[i + 1],
      km: binDistance(edges[i], edges[i + 1]),
    }))
    // Of our own bins, those that no pair falls in say nothing.
    const bins = parameters.bins ? all : all.filter(({ pairs }) => pairs > 0)
    const [decay, reach, exact] = [fitDecay(bins), clusteredUpTo(bins), located.length <= EXACT_UP_TO]
    return {
      headline: reach
        ? `The ${adjective} nodes lie closer together than chance would put them, up to about ${formatNumber(reach)} km apart.`
        : `The ${adjective} nodes show no more clustering than chance would give.`,
      notes: [
        decayNote(decay),
        failed.note,
        ...(exact
          ? []
          : [
              `With over ${formatNumber(EXACT_UP_TO)} nodes, pair counts are estimated, and the correlation is right to within ${CORRELATION_TOLERANCE}.`,
            ]),
      ],
      summary: {
        failed: count,
        located: located.length,
        exact,
        clusteredUpToKm: reach ?? null,
        gamma: isPowerLaw(decay) ? decay.exponent : null,
        fit: decay
          ? {
              exponent: decay.exponent,
              rSquared: decay.rSquared,
              fromKm: decay.fromKm,
              toKm: decay.toKm,
              bins: decay.bins.length,
            }
          : null,
      },
      findings: () => ({
        nothingFound: !reach,
        figures: [{ label: 'Clustering reaches (km)', value: reach ?? null }],
      }),
      tables: () => [
        {
          id: 'bins',
          title: 'Correlation by distance',
          columns: COLUMNS.map(([field, key, title]): Column => ({
            key,
            title,
            kind: 'number',
            values: bins.map((bin) => bin[field]),
          })),
        },
      ],
      figures: () => ({
        charts: [correlationChart(bins, decay, true), correlationChart(bins, decay, false)],
        layers: [{ id: 'failed', title: `The ${adjective} nodes`, nodes: failedPaint(failed) }],
      }),
    }
  },
})
