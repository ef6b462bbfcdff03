import * as z from 'zod'
import { pooledBetweenness } from '../../compute/tasks/betweenness'
import { runCascade, sweepTrips, type CascadeModel, type Toll } from '../../compute/tasks/cascade'
import { isRated } from '../../engine/power/flows'
import type { Outage } from '../../engine/power/outage'
import { InputError } from '../../errors'
import type { Grid } from '../../grid/grid'
import { findNode, nodeId, nodesById } from '../../grid/lookup'
import { electricalModel } from '../../grid/network'
import { graphOf } from '../../grid/topology'
import { option, phrase } from '../../messages'
import { nodeWithName } from '../../results/table'
import { counted, formatNumber, listed } from '../../results/wording'
import { lacksLines } from '../needs'
import { flag, megawatts } from '../power/model'
import { outagePhrase, outageText, parseOutage, readOutages, together } from '../power/outage-list'
import { defineStudy, tableSettings, type Outcome, type StudyContext } from '../study'
import { TERMS } from '../terms'
import { cascadeFigures, cascadeTables, sweepFigures, sweepTable } from './cascade-figures'

/** A model, with how its trips are named and its toll is told. */
interface Rules {
  dc: boolean
  model: CascadeModel
  everyTrip(): Outage[]
  parse(text: string): Outage
  write(trip: Outage): string
  phrase(trip: Outage): string
  toll(toll: Toll): string
}

async function betweennessRules(context: StudyContext, grid: Grid, tolerance: number): Promise<Rules> {
  const graph = graphOf(grid)
  const capacity = (await pooledBetweenness(context.compute, graph)).map((load) => (1 + tolerance) * load)
  return {
    dc: false,
    model: { graph, capacity },
    everyTrip: () => Array.from(capacity, (_, node) => ({ buses: [node] })),
    parse(text) {
      if (findNode(grid, text) >= 0) return { buses: [findNode(grid, text)] }
      if (/^[a-z]+ /i.test(text)) return asNodes(grid, parseOutage(grid, text, 'trip'))
      return { buses: [...nodesById(grid, text.split('+'), 'trip')] }
    },
    write: ({ buses = [] }) => buses.map((node) => nodeId(grid, node)).join('+'),
    phrase: ({ buses = [] }) =>
      `${buses.length > 1 ? 'nodes' : 'node'} ${listed(
        buses.map((node) => nodeWithName(grid, node)),
        3,
      )}`,
    toll: ({ failed }) => `takes out ${formatNumber(failed)} of ${counted(graph.nodeCount, 'node')}`,
  }
}

function dcRules(context: StudyContext, grid: Grid): Rules {
  const model = electricalModel(grid)
  const { inService, branches } = model.network
  const { round, shedMw = [] } = runCascade(model, {})
  const overloaded = round.filter((own) => own === 1).length
  if (!branches.rateA.some(isRated)) context.warn('No branch has a rating, so none can trip on overload.')
  if (overloaded > 0)
    context.warn(
      `${counted(overloaded, 'branch is', 'branches are')} over the rating before any trip, so the intact grid cascades by itself.`,
    )
  if (shedMw[0] > 0)
    context.warn(`${megawatts(shedMw[0])} is shed before any trip, and is counted in the result.`)
  return {
    dc: true,
    model,
    everyTrip: () => [...inService.keys()].filter((k) => inService[k]).map((k) => ({ branches: [k] })),
    parse: (text) => parseOutage(grid, text, 'trip'),
    write: (trip) => outageText(grid, trip),
    phrase: (trip) => outagePhrase(grid, trip),
    toll: ({ failed, shedMw }) =>
      `takes out ${counted(failed, 'branch', 'branches')} and sheds ${shedMw > 0 ? megawatts(shedMw) : 'no load'}`,
  }
}

/** The betweenness model fails nodes, so there a listed branch stands for its two ends. */
const asNodes = (
  { lines, electrical }: Grid,
  { buses = [], branches = [], generators = [] }: Outage,
): Outage =>
  together([
    { buses },
    ...branches.map((k) => ({ buses: [lines.from[k], lines.to[k]] })),
    ...generators.map((unit) => ({ buses: [electrical?.generators.bus[unit] ?? 0] })),
  ])

const inRounds = (rounds: number): string => (rounds > 0 ? ` in ${counted(rounds, 'round')}` : '')

function oneCascade(grid: Grid, rules: Rules, trip: Outage): Outcome {
  const cascade = runCascade(rules.model, trip)
  const { failed, rounds } = cascade
  const shedMw = cascade.shedMw?.at(-1)
  const toll = `${rules.toll({ failed, rounds, shedMw: shedMw ?? 0 })}${inRounds(rounds)}`
  return {
    headline: `Tripping ${rules.phrase(trip)} ${toll}.`,
    anonymous: `The trip that was studied ${toll}.`,
    notes: [
      rounds > 0
        ? 'The count includes what was tripped.'
        : 'Nothing else overloads, so the failure does not spread.',
    ],
    summary: { model: rules.dc ? 'dc' : 'betweenness', failed, rounds, shedMw },
    tables: () => cascadeTables(grid, cascade),
    figures: () => cascadeFigures(cascade),
  }
}

async function sweep(
  context: StudyContext,
  grid: Grid,
  rules: Rules,
  trips: Outage[],
  tolerance: number,
): Promise<Outcome> {
  const { dc } = rules
  const rows = (await sweepTrips(context.compute, rules.model, trips))
    .map((toll, i) => ({ ...toll, trip: trips[i], text: rules.write(trips[i]) }))
    .sort((a, b) => b.shedMw - a.shedMw || b.failed - a.failed)
  const [worst] = rows
  const spreading = rows.filter(({ rounds }) => rounds > 0).length
  const parameters = { model: dc ? 'dc' : 'betweenness', tolerance }
  const share = `${formatNumber(spreading)} of ${counted(rows.length, 'trip')} ${spreading === 1 ? 'starts' : 'start'} a cascade`
  return {
    headline: `${share}; the worst, ${rules.phrase(worst.trip)}, ${rules.toll(worst)}.`,
    anonymous: `${share}; the worst ${rules.toll(worst)}.`,
    advice:
      worst.rounds > 0
        ? [`Review the protection around ${rules.phrase(worst.trip)}, whose trip spreads furthest.`]
        : [],
    summary: {
      model: parameters.model,
      trips: rows.length,
      cascading: spreading,
      worst: worst.text,
      failed: worst.failed,
      rounds: worst.rounds,
      shedMw: dc ? worst.shedMw : undefined,
    },
    tables: () => [sweepTable({ dc, rows }, { study: 'cascade', parameters, fromRow: { trip: 'trip' } })],
    figures: () => ({
      ...sweepFigures(grid, { dc, rows }),
      actions: [
        { label: 'Replay the worst', study: 'cascade', parameters: { ...parameters, trip: [worst.text] } },
      ],
    }),
  }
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
    }),
    tolerance: z.number().min(0).max(1000).default(0.2).meta({
      label: 'Tolerance',
      help: 'A node’s spare capacity in the betweenness model, as a share of its load.',
    }),
    outageFile: z.string().optional().meta({
      label: 'Trip list',
      help: 'A table whose “node” or “branch” column lists what trips.',
      picks: 'file',
      advanced: true,
    }),
    sweep: flag('One at a time', 'Rank the given trips singly, instead of tripping them together.', true),
  }),
  lacks: lacksLines,
  report: { rank: 60 },
  async run(context, { model, trip = [], tolerance, outageFile, sweep: singly }) {
    const grid = await context.grid()
    const dc = model ? model === 'dc' : grid.electrical !== undefined
    if (!dc && trip.length === 0 && !outageFile && grid.nodes.count > MOST_SWEPT_NODES)
      throw new InputError(
        `Every trip can be tried on up to ${counted(MOST_SWEPT_NODES, 'node')}, and this grid has ${formatNumber(grid.nodes.count)}.`,
        phrase`Name the trips with ${option('trip')} or ${option('outageFile')}.`,
      )
    const rules = dc ? dcRules(context, grid) : await betweennessRules(context, grid, tolerance)
    const fromFile = outageFile ? await readOutages(outageFile, grid, tableSettings(context)) : []
    const trips = [
      ...trip.map(rules.parse),
      ...fromFile.map((outage) => (dc ? outage : asNodes(grid, outage))),
    ]
    if (trips.length > 0 && !singly) return oneCascade(grid, rules, together(trips))
    return sweep(context, grid, rules, trips.length > 0 ? trips : rules.everyTrip(), tolerance)
  },
})
