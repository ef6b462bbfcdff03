import * as z from 'zod'
import { runCascade, sweepTrips, tollOf, type Toll } from '../../compute/tasks/cascade'
import type { Cascade } from '../../engine/cascade/cascade'
import { InputError } from '../../errors'
import type { Change, Scenario } from '../../grid/changes/changes'
import { changesOf, outageOf, touchesHardened } from '../../grid/changes/outages'
import type { Grid } from '../../grid/grid'
import { option, phrase } from '../../messages'
import type { Findings } from '../../results/findings'
import type { Json } from '../../results/json'
import { counted, formatNumber } from '../../results/sentences/phrases'
import { lacksLines } from '../shared/needs'
import { readOutages, resolved, type NamedOutage } from '../shared/outages/list'
import { worstInWords } from '../shared/outages/sentences'
import { flag, megawatts } from '../shared/power/model'
import { TERMS } from '../shared/terms'
import { defineStudy, tableSettings, type Outcome, type StudyContext } from '../study'
import { cascadeFigures, cascadeTables, sweepFigures, sweepTable } from './figures'
import { BASE_OVERLOADS, betweennessRules, dcRules, type CascadeRules } from './rules'

const inRounds = (rounds: number): string => (rounds > 0 ? ` in ${counted(rounds, 'round')}` : '')

const againstNoTrip = ({ untripped }: CascadeRules): string =>
  untripped?.shedMw ? `, against ${megawatts(untripped.shedMw)} with no trip` : ''

function findingsOf(
  grid: Grid,
  rules: CascadeRules,
  trip: NamedOutage,
  cascade: Cascade,
): Required<Pick<Findings, 'figures' | 'failure'>> {
  const { failed, shedMw, customersOut } = tollOf(rules.model, cascade)
  const lost = [...cascade.round.keys()].filter((item) => cascade.round[item] >= 0)
  return {
    figures: [
      ...(customersOut === undefined
        ? []
        : [{ label: 'Customers cut off', value: Math.round(customersOut) }]),
      ...(rules.dc ? [{ label: 'Load shed (MW)', value: shedMw }] : []),
      { label: rules.dc ? 'Branches lost' : 'Nodes failed', value: failed },
    ],
    failure: {
      name: `Cascade from ${trip.name || rules.inWords(trip)}`,
      changes: changesOf(grid, rules.dc ? { ...trip.outage, branches: lost } : { buses: lost }),
    },
  }
}

const tollFields = (
  { dc, untripped }: CascadeRules,
  { failed, rounds, shedMw, customersOut, unservedMw }: Toll,
): Outcome['summary'] => ({
  failed,
  rounds,
  shedMw: dc ? shedMw : undefined,
  addedShedMw: dc ? shedMw - (untripped?.shedMw ?? 0) : undefined,
  customersOut,
  unservedMw,
})

function oneCascade(grid: Grid, rules: CascadeRules, trip: NamedOutage): Outcome {
  const cascade = runCascade(rules.model, trip.outage)
  const toll = tollOf(rules.model, cascade)
  const told = `${rules.told(toll)}${inRounds(toll.rounds)}${againstNoTrip(rules)}`
  const spread =
    toll.rounds > 0
      ? 'The count includes what was tripped.'
      : 'Nothing else overloads, so the failure does not spread.'
  return {
    headline: `Tripping ${rules.inWords(trip)} ${told}.`,
    anonymous: `The trip that was studied ${told}.`,
    notes: [spread, rules.identity('The trip', trip), ...rules.notes].filter(Boolean),
    summary: { model: rules.dc ? 'dc' : 'betweenness', ...tollFields(rules, toll) },
    findings: () => findingsOf(grid, rules, trip, cascade),
    tables: () =>
      cascadeTables(grid, cascade, 'network' in rules.model ? rules.model.customersPerMw : undefined),
    figures: () => cascadeFigures(cascade),
  }
}

/** `parameters` are those that replay one of the trips. */
async function sweep(
  { compute }: StudyContext,
  grid: Grid,
  rules: CascadeRules,
  trips: NamedOutage[],
  parameters: Record<string, Json>,
): Promise<Outcome> {
  const { dc, untripped } = rules
  const rows = (
    await sweepTrips(
      compute,
      rules.model,
      trips.map(({ outage }) => outage),
    )
  )
    .map((toll, i) => ({ ...toll, ...trips[i], text: rules.write(trips[i].outage) }))
    .sort((a, b) => b.shedMw - a.shedMw || b.failed - a.failed)
  const [worst] = rows
  const spreading = rows.filter(({ rounds }) => rounds > 0).length
  const share = untripped?.rounds
    ? `The grid cascades with no trip at all; of ${counted(rows.length, 'trip')},`
    : `${formatNumber(spreading)} of ${counted(rows.length, 'trip')} ${spreading === 1 ? 'starts' : 'start'} a cascade;`
  const told = `${rules.told(worst)}${againstNoTrip(rules)}`
  return {
    headline: `${share} the worst, ${rules.inWords(worst)}, ${told}.`,
    anonymous: `${share} the worst ${told}.`,
    advice:
      worst.rounds > 0
        ? [`Review the protection around ${rules.inWords(worst)}, whose trip spreads furthest.`]
        : [],
    notes: [rules.assumptions, rules.identity('The worst', worst), ...rules.notes].filter(Boolean),
    summary: {
      model: parameters.model,
      trips: rows.length,
      cascading: spreading,
      worst: worst.text,
      worstName: worst.name || undefined,
      ...tollFields(rules, worst),
    },
    findings() {
      const { figures, failure } = findingsOf(grid, rules, worst, runCascade(rules.model, worst.outage))
      const ofWorst = figures.map(({ label, value }) => ({
        label: `Worst trip: ${label[0].toLowerCase()}${label.slice(1)}`,
        value,
      }))
      return {
        failure,
        evidence: { table: 'worst' },
        figures: [...ofWorst, { label: 'Trips that start a cascade', value: spreading }],
      }
    },
    tables: () => [
      sweepTable(grid, { dc, rows }, { study: 'cascade', parameters, fromRow: { trip: 'trip' } }),
      worstInWords(rows, (row) => [rules.inWords(row), rules.told(row) + inRounds(row.rounds)]),
    ],
    figures: () => ({
      ...sweepFigures(grid, { dc, rows }),
      actions: [
        { label: 'Replay the worst', study: 'cascade', parameters: { ...parameters, trip: [worst.text] } },
      ],
    }),
  }
}

/** The trips without what is hardened, which never fails. */
function withoutHardened({ warn }: StudyContext, grid: Grid, trips: Scenario[]): Scenario[] {
  const canFail = (change: Change): boolean => !touchesHardened(grid, outageOf(grid, [change]))
  const left = trips.map(({ name, changes }) => ({ name, changes: changes.filter(canFail) }))
  const spared = trips.reduce((sum, { changes }, at) => sum + changes.length - left[at].changes.length, 0)
  if (spared === 0) return trips
  if (left.every(({ changes }) => changes.length === 0))
    throw new InputError('All that was to trip is hardened, and so never fails.', 'Choose another trip.')
  warn(
    `Of what was to trip, ${counted(spared, 'asset is hardened, and stays', 'assets are hardened, and stay')} in service.`,
  )
  return left.filter(({ changes }) => changes.length > 0)
}

/** Each round of each trip computes betweenness anew, so the work grows with the cube of the size. */
const MOST_SWEPT_NODES = 20_000

export default defineStudy({
  name: 'cascade',
  title: 'Overload cascade',
  question: 'What else does one trip bring down?',
  group: 'Failure',
  order: 2,
  example: 'grid --model betweenness --trip 69 --tolerance 0.2',
  method:
    'After a trip, whatever is overloaded fails, round by round, until nothing is. In the betweenness model a node’s load is its betweenness, and its capacity is its load in the intact grid plus a tolerance. In the DC model each island is balanced by scaling generation and then shedding load, and branches above their rating trip. Neither knows of voltage collapse, relay timing or operators.',
  terms: {
    ...TERMS.betweenness,
    ...TERMS.island,
    Round: 'One step of a cascade, in which everything that is overloaded fails at once.',
  },
  parameters: z.object({
    model: z
      .enum(['betweenness', 'dc'])
      .optional()
      .meta({ label: 'Model', help: 'By default, dc for an electrical case and betweenness otherwise.' }),
    trip: z.array(z.string()).optional().meta({
      label: 'Trip',
      help: 'Such as “node 7” or “branch 12”; a bare number is a branch in the dc model. Without any, every trip is ranked.',
      picks: 'elements',
      excludes: 'outageFile',
    }),
    baseOverloads: z.enum(BASE_OVERLOADS).default('trip').meta({
      label: 'Already overloaded',
      help: 'In the dc model, what becomes of a branch that is over its rating before any trip: it trips, it is exempt, or generation is moved to relieve it.',
    }),
    tolerance: z.number().min(0).max(1000).default(0.2).meta({
      label: 'Tolerance',
      help: 'A node’s spare capacity in the betweenness model, as a share of its load.',
    }),
    outageFile: z.string().optional().meta({
      label: 'Trip list',
      help: 'A PSS/E .con file, or a table with a “node” or “branch” column.',
      picks: 'file',
    }),
    sweep: flag('One at a time', 'Rank the given trips singly, instead of tripping them together.'),
  }),
  lacks: lacksLines,
  suggested: ({ electrical }) => (electrical ? { baseOverloads: 'exempt' as const } : {}),
  report: {
    rank: 60,
    topic: 'How one failure can spread',
    caveat:
      'Every overload is taken to trip at once, with no operator to stop it. The figures rank the trips; they do not forecast a blackout.',
  },
  async run(context, { model, trip = [], baseOverloads, tolerance, outageFile, sweep: singly }) {
    const grid = await context.grid()
    const dc = model ? model === 'dc' : grid.electrical !== undefined
    if (!dc && trip.length === 0 && !outageFile && grid.nodes.count > MOST_SWEPT_NODES)
      throw new InputError(
        `Every trip can be tried on up to ${counted(MOST_SWEPT_NODES, 'node')}, and this grid has ${formatNumber(grid.nodes.count)}.`,
        phrase`Name the trips with ${option('trip')} or ${option('outageFile')}.`,
      )
    const rules = dc
      ? dcRules(context, grid, baseOverloads)
      : await betweennessRules(context, grid, tolerance)
    const fromFile = outageFile ? await readOutages(outageFile, grid, tableSettings(context)) : []
    if (trip.length > 0 && outageFile)
      context.warn(
        phrase`${option('outageFile')} adds ${counted(fromFile.length, 'trip')} to ${option('trip')}. Leave it out to trip only what you named.`,
      )
    const given = withoutHardened(context, grid, [
      ...trip.map((text) => ({ name: '', changes: rules.parse(text) })),
      ...fromFile.map(({ name, changes }) => ({ name, changes: rules.adapt(changes) })),
    ])
    if (given.length > 0 && !singly) {
      const together = {
        name: given.length === 1 ? given[0].name : '',
        changes: given.flatMap(({ changes }) => changes),
      }
      return oneCascade(grid, rules, resolved(grid, together))
    }
    const trips = given.length > 0 ? given.map((scenario) => resolved(grid, scenario)) : rules.everyTrip()
    if (trips.length === 0)
      throw new InputError('Nothing is in service that can trip.', 'Switch something on, or harden less.')
    return sweep(
      context,
      grid,
      rules,
      trips,
      dc ? { model: 'dc', baseOverloads } : { model: 'betweenness', tolerance },
    )
  },
})
