import * as z from 'zod'
import { refuseLargeMatrix } from '../../compute/tasks/islands'
import { ISLAND_METHODS } from '../../engine/graph/islands'
import { assessOutages, screenedPairs } from '../../compute/tasks/contingency'
import { BUS_TYPE } from '../../engine/power/case'
import { branchMva } from '../../engine/power/flows'
import { assessor, type Assessment } from '../../engine/power/irregularities'
import type { Outage } from '../../engine/power/outage'
import { powerFlow, type PowerFlow } from '../../engine/power/power-flow'
import { isRunning } from '../../engine/power/conditions'
import { InputError } from '../../errors'
import type { Grid } from '../../grid/grid'
import { electricalModel, lacksElectrical } from '../../grid/network'
import { option, phrase } from '../../messages'
import { counted, formatNumber, listed, percent } from '../../results/wording'
import { defineStudy, tableSettings } from '../study'
import {
  contingencyCharts,
  contingencyLayers,
  contingencyTable,
  irregularityTable,
  losesLoad,
  verdictOf,
  type Contingency,
} from './contingency-figures'
import { mismatchLayer } from './flow-figures'
import { flowPart, loadingPct, mismatchTable, violationTable } from './flow-tables'
import { divergenceSentence, ELECTRICAL_TERMS, flag, flowWarnings, megawatts, modelParameters } from './model'
import { outagePhrase, outageText, parseOutage, readOutages } from './outage-list'

/** With more lines than this, solving every outage takes minutes, so a report does it only on request. */
const MOST_LINES_UNASKED = 20_000

const ELEMENTS = ['branches', 'generators', 'buses'] as const

function singleOutages({ network, conditions }: PowerFlow, kind: (typeof ELEMENTS)[number]): Outage[] {
  const inService = {
    branches: conditions.closed,
    generators: network.generators.inService.map((_, unit) => Number(isRunning(network, unit))),
    buses: network.buses.type.map((type) => Number(type !== BUS_TYPE.isolated)),
  }[kind]
  return [...inService.keys()].filter((item) => inService[item]).map((item) => ({ [kind]: [item] }))
}

function consequence(worst: Contingency, base: Assessment): string {
  if (!worst.converged) return 'leaves the power flow with no solution'
  const [violation] = worst.violations
  const lostMw = worst.deenergisedMw + worst.shortfallMw - base.deenergisedMw - base.shortfallMw
  if (!violation || lostMw > violation.points) return `leaves ${megawatts(lostMw)} without supply`
  return violation.kind === 'overload'
    ? `loads a branch to ${formatNumber(violation.value, 0)}%`
    : `takes a voltage to ${percent(violation.value)} of normal`
}

function tally(all: Contingency[], base: Assessment): Record<string, number> {
  const count = (holds: (row: Contingency) => boolean): number => all.filter(holds).length
  return {
    outages: all.length,
    insecure: count(({ severity }) => severity > 1e-6),
    diverged: count(({ converged }) => !converged),
    splitting: count(({ islands }) => islands > base.islands),
    losingLoad: count((row) => losesLoad(row, base)),
    overloading: count(({ newOverloads }) => newOverloads > 0),
    breakingVoltage: count(({ newVoltageViolations }) => newVoltageViolations > 0),
  }
}

function sentences(
  grid: Grid,
  [worst]: Contingency[],
  base: Assessment,
  counts: Record<string, number>,
): { headline: string; anonymous: string; notes: string[] } {
  const kinds = Object.entries({
    overloading: 'a new overload',
    breakingVoltage: 'a new voltage violation',
    losingLoad: 'lost load or a shortfall',
    splitting: 'a split',
    diverged: 'no solution',
  }).flatMap(([key, words]) => (counts[key] > 0 ? [`${formatNumber(counts[key])} with ${words}`] : []))
  const notes = [
    kinds.length > 0 && `In all there are ${listed(kinds)}.`,
    base.violations.length > 0 &&
      `The base case already has ${counted(base.overloads, 'overload')} and ${counted(base.voltageViolations, 'voltage violation')}, which count only where an outage makes them worse.`,
    base.mostLoaded < 0 && 'No branch has a rating, so none can overload.',
  ]
  const finding = (theWorst: string): string =>
    counts.insecure === 0
      ? `No new irregularity follows from ${counted(counts.outages, 'outage')}.`
      : `${formatNumber(counts.insecure)} of ${counted(counts.outages, 'outage')} ${counts.insecure === 1 ? 'breaks' : 'break'} a limit; ${theWorst} ${consequence(worst, base)}.`
  return {
    headline: finding(`the worst, ${outagePhrase(grid, worst.outage)},`),
    anonymous: finding('the worst'),
    notes: [notes.filter(Boolean).join(' ')].filter(Boolean),
  }
}

export default defineStudy({
  name: 'contingency',
  title: 'Contingency analysis',
  question: 'Which outages break a limit?',
  group: 'Electrical',
  order: 2,
  example: 'case1354pegase.m --elements branches,generators --out outages.csv',
  method:
    'The base case is solved, and then each outage in turn, island by island. Overloads, voltages outside their limits, lost load, shortfalls and failures to converge are listed and ranked by what they add to the base case. Double outages are screened with a linear model first, so one whose harm is only to voltage can be missed. No operator or protection acts after an outage.',
  terms: {
    ...ELECTRICAL_TERMS,
    Severity:
      'What an outage adds to the base case, in points: one for each 1% over a rating, each 0.001 pu outside a voltage limit, and each MW lost, short or in an island with no solution.',
  },
  parameters: z.object({
    elements: z.array(z.enum(ELEMENTS)).default(['branches']).meta({
      label: 'Lose in turn',
      help: 'Every one of these that is in service, unless outages are listed.',
    }),
    pairs: flag('Double outages (N-2)', 'Also screen every pair of branches, and solve the worst.'),
    ...modelParameters,
    confirm: z.int().min(1).max(100_000).default(500).meta({
      label: 'Pairs to solve',
      help: 'How many of the pairs that overload, and of those that split the grid.',
      advanced: true,
    }),
    outages: z.array(z.string()).optional().meta({
      label: 'Only these outages',
      help: 'Branch rows, or “bus 7”, “generator 3”; join with + what fails together, as in 4+9,12.',
      picks: 'elements',
      advanced: true,
    }),
    islands: z.enum(ISLAND_METHODS).default('union-find').meta({
      label: 'Island method',
      help: 'How the islands are found when an outage splits the grid. All give the same answer.',
      advanced: true,
    }),
    outageFile: z.string().optional().meta({
      label: 'Outage list',
      help: 'A table with “branch”, “node” or “generator” columns. Rows that share a “contingency” name fail together.',
      picks: 'file',
      advanced: true,
    }),
  }),
  lacks: lacksElectrical,
  parallel: true,
  report: {
    rank: 30,
    adviceRank: 30,
    usual: ({ lines }) => (lines.count <= MOST_LINES_UNASKED ? {} : undefined),
  },
  async run(context, { elements, pairs, confirm, outages: named, outageFile, islands, ...options }) {
    const grid = await context.grid()
    if (islands === 'matrix') refuseLargeMatrix(grid.nodes.count)
    const { network: whole, admittances } = electricalModel(grid)
    const network = { ...whole, islandMethod: islands }
    const own = [
      ...(named ?? []).map((text) => parseOutage(grid, text, 'outages')),
      ...(outageFile ? await readOutages(outageFile, grid, tableSettings(context)) : []),
    ]
    const flow = powerFlow(network, admittances, options)
    flowWarnings(grid, flow).forEach((warning) => context.warn(warning))
    if (flow.unsolved.length > 0)
      return {
        noAnswer: true,
        headline: divergenceSentence(grid, flow, 'The base case'),
        anonymous: 'The base case does not converge.',
        summary: { converged: false },
        tables: () => [mismatchTable(flow)],
        figures: () => ({ charts: [], layers: [mismatchLayer(flow, {})] }),
      }

    const solved = { network, admittances, vm: flow.vm, va: flow.va, options }
    const screened = pairs ? await screenedPairs(context.compute, solved, flowPart(flow, 0), confirm) : []
    const outages = [
      ...(own.length > 0 ? own : [...new Set(elements)].flatMap((kind) => singleOutages(flow, kind))),
      ...screened.map(({ first, second }) => ({ branches: [first, second] })),
    ]
    if (outages.length === 0)
      throw new InputError('Nothing of that kind is in service.', phrase`Choose other ${option('elements')}.`)
    const base = assessor(network)({
      ...flow,
      vm: options.dc ? undefined : flow.vm,
      mva: branchMva(flow.flows),
    })
    const all = (await assessOutages(context.compute, solved, outages)).map((found, i): Contingency =>
      Object.assign(found, { outage: outages[i], verdict: verdictOf(found, base) }),
    )
    const ranked = all.toSorted((a, b) => b.severity - a.severity)
    const counts = tally(all, base)
    const { headline, anonymous, notes } = sentences(grid, ranked, base, counts)
    if (pairs) notes.push(`Screening chose ${counted(screened.length, 'pair')} of branches to solve.`)
    const drill = { study: 'powerflow', parameters: options, fromRow: { outage: 'outage' } }
    const worst = outageText(grid, ranked[0].outage)
    return {
      headline,
      anonymous,
      notes,
      advice: ranked
        .slice(0, Math.min(3, counts.insecure))
        .map(
          (row) => `Plan for the loss of ${outagePhrase(grid, row.outage)}, which ${consequence(row, base)}.`,
        ),
      summary: {
        converged: true,
        ...counts,
        pairs: screened.length,
        worst: counts.insecure > 0 ? worst : null,
        worstSeverity: ranked[0].severity,
      },
      tables: () => [
        contingencyTable(grid, all, drill),
        irregularityTable(grid, ranked, drill),
        ...(base.violations.length > 0 ? [violationTable('Already in the base case', base.violations)] : []),
      ],
      figures: () => ({
        charts: contingencyCharts(ranked),
        layers: contingencyLayers(grid, all, loadingPct(flow)),
        actions: [
          { label: 'Cascade from the worst', study: 'cascade', parameters: { model: 'dc', trip: [worst] } },
        ],
      }),
    }
  },
})
