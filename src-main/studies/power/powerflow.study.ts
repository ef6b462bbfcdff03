import * as z from 'zod'
import type { Admittances } from '../../engine/power/admittances'
import { lossesMw } from '../../engine/power/flows'
import { assessor, type Assessment } from '../../engine/power/irregularities'
import { withOutage, type Outage } from '../../engine/power/outage'
import { flowState } from '../../engine/power/outage-solvers'
import { powerFlow, type PowerFlow } from '../../engine/power/power-flow'
import type { BlockSolver } from '../../engine/sparse/block-lu'
import { InputError } from '../../errors'
import type { Grid } from '../../grid/grid'
import { lineLabel } from '../../grid/lookup'
import { electricalModel, lacksElectrical } from '../../grid/network'
import { option, phrase } from '../../messages'
import type { Answer } from '../../results/result'
import { counted, formatNumber, listed } from '../../results/wording'
import { defineStudy, type Outcome } from '../study'
import { changesBetween, earlierSnapshot, snapshotOf } from './flow-changes'
import {
  convergenceChart,
  flowLayers,
  islandLayer,
  mismatchLayer,
  START_NAMES,
  voltageProfile,
} from './flow-figures'
import {
  branchTable,
  busTable,
  generatorTable,
  islandTable,
  iterationTable,
  mismatchTable,
  violationTable,
} from './flow-tables'
import { divergenceSentence, ELECTRICAL_TERMS, flowWarnings, megawatts, modelParameters } from './model'
import { outagePhrase, parseOutage, together } from './outage-list'

const MOST_SVD_BUSES = 300

async function denseSolver({ graph }: Admittances): Promise<BlockSolver> {
  if (graph.nodeCount > MOST_SVD_BUSES)
    throw new InputError(
      `The SVD solver takes up to ${MOST_SVD_BUSES} buses, and this case has ${formatNumber(graph.nodeCount)}.`,
      phrase`Use ${option('solver', 'lu')}.`,
    )
  return (await import('../../engine/power/svd-solver')).svdSolver(graph)
}

function summaryOf(flow: PowerFlow, found: Assessment, dc: boolean): Answer['summary'] {
  const { converged, islands, deenergisedMw, shortfallMw, overloads, voltageViolations } = found
  const counted = flow.attempts.filter((attempt) => attempt.converged === converged)
  const known = (value: number): number | null => (converged && !Number.isNaN(value) ? value : null)
  return {
    converged,
    model: dc ? 'dc' : 'ac',
    iterations: counted.reduce((most, { mismatches }) => Math.max(most, mismatches.length - 1), 0),
    start: flow.attempts.find((attempt) => attempt.converged)?.start ?? null,
    lossesMw: known(lossesMw(flow.flows)),
    generationMw: known(flow.pg.reduce((sum, mw) => sum + mw, 0)),
    deenergisedMw,
    shortfallMw,
    islands,
    overloads,
    voltageViolations,
    maxLoadingPct: known(found.maxLoadingPct),
    minVmPu: known(found.minVm),
    maxVmPu: known(found.maxVm),
  }
}

function stateOf({ overloads, voltageViolations, deenergisedMw, shortfallMw, minVm }: Assessment): string {
  if (Number.isNaN(minVm)) return 'no generator is in service, so the whole grid is de-energised'
  const wrong = [
    overloads > 0 && `${counted(overloads, 'branch is', 'branches are')} overloaded`,
    voltageViolations > 0 && `${counted(voltageViolations, 'bus is', 'buses are')} outside voltage limits`,
    deenergisedMw > 0 && `${megawatts(deenergisedMw)} of load is de-energised`,
    shortfallMw > 0 && `generation is ${megawatts(shortfallMw)} short`,
  ].filter((part) => part !== false)
  return wrong.length > 0 ? listed(wrong) : 'no branch or bus is outside its limits'
}

function notesOf(grid: Grid, flow: PowerFlow, found: Assessment, dc: boolean): string[] {
  const { minVm, maxVm, mostLoaded, maxLoadingPct, islands } = found
  const solved = flow.attempts.find(({ converged }) => converged)
  const failed = new Set(
    flow.attempts.filter(({ converged }) => !converged).map(({ start }) => START_NAMES[start]),
  )
  const limited = flow.limitedBuses.length
  const sentences = [
    mostLoaded < 0
      ? 'No branch has a rating.'
      : `The most loaded branch is ${lineLabel(grid, mostLoaded)}, at ${formatNumber(maxLoadingPct, 1)}%.`,
    !dc && minVm > 0 && `Voltages run from ${formatNumber(minVm, 3)} to ${formatNumber(maxVm, 3)} pu.`,
    islands > 1 && `There are ${formatNumber(islands)} islands.`,
    limited > 0 && `${counted(limited, 'bus has', 'buses have')} reached a reactive limit.`,
    solved &&
      `${START_NAMES[solved.start]} took ${counted(solved.mismatches.length - 1, 'iteration')}${failed.size ? `, after ${listed([...failed])} failed` : ''}.`,
  ]
  return [sentences.filter(Boolean).join(' ')]
}

function divergence(grid: Grid, flow: PowerFlow, outage: Outage, subject: string): Omit<Outcome, 'summary'> {
  const tried = listed([...new Set(flow.attempts.map(({ start }) => START_NAMES[start]))])
  return {
    noAnswer: true,
    headline: divergenceSentence(grid, flow, subject),
    anonymous: 'The power flow does not converge.',
    notes: [
      tried
        ? `Tried: ${tried}. The load is probably more than the grid can carry; check the data near those buses.`
        : 'The reactances near those buses cancel out.',
    ],
    tables: () => [mismatchTable(flow), iterationTable(flow)],
    figures: () => ({ charts: tried ? [convergenceChart(flow)] : [], layers: [mismatchLayer(flow, outage)] }),
  }
}

export default defineStudy({
  name: 'powerflow',
  title: 'Power flow',
  question: 'What are the voltages and flows?',
  group: 'Electrical',
  order: 1,
  example: 'case118.m --q-limits --out buses.csv',
  method:
    'Newton-Raphson solves the balance of active and reactive power at every bus, with MATPOWER’s model of lines, transformers and generators. Each island is solved with a reference bus of its own, and one with no generator is de-energised. This is a steady state with taps and switched shunts held still: it says nothing of stability or protection.',
  terms: ELECTRICAL_TERMS,
  parameters: z.object({
    ...modelParameters,
    solver: z
      .enum(['lu', 'svd'])
      .default('lu')
      .meta({
        label: 'Solver',
        help: `Sparse LU, or dense SVD for near-singular cases of up to ${MOST_SVD_BUSES} buses.`,
        advanced: true,
      }),
    outage: z.array(z.string()).optional().meta({
      label: 'Outage',
      help: 'What to lose and compare with the base case: branch rows, or “bus 7”, “generator 3”.',
      picks: 'elements',
      advanced: true,
    }),
  }),
  lacks: lacksElectrical,
  report: { rank: 70, usual: () => ({}), compared: true },
  async run(context, { solver, outage: lost, ...model }) {
    const grid = await context.grid()
    const { network, admittances } = electricalModel(grid)
    const { dc } = model
    const options = { ...model, solver: solver === 'svd' && !dc ? await denseSolver(admittances) : undefined }
    const outage = lost ? together(lost.map((text) => parseOutage(grid, text, 'outage'))) : {}
    const intact = powerFlow(network, admittances, options)
    const base = intact.unsolved.length === 0 ? intact : undefined
    const flow = lost
      ? powerFlow(withOutage(network, outage), admittances, { ...options, from: base })
      : intact
    flowWarnings(grid, flow).forEach((warning) => context.warn(warning))

    const found = assessor(network)(flowState(flow, dc))
    const summary = summaryOf(flow, found, dc)
    const without = lost && `Without ${outagePhrase(grid, outage)},`
    if (!found.converged)
      return {
        summary,
        ...divergence(grid, flow, outage, without ? `${without} the power flow` : 'The power flow'),
      }

    const before = lost ? base && snapshotOf(base) : earlierSnapshot(context.previous, grid, dc)
    const changes =
      before && changesBetween(grid, before, flow, lost ? 'Against the base case' : 'Since the last run')
    const opening =
      without ??
      (dc ? 'In the DC flow,' : `The grid solves with ${megawatts(lossesMw(flow.flows))} of losses;`)
    return {
      headline: `${opening} ${stateOf(found)}.`,
      anonymous: without ? `After the outage, ${stateOf(found)}.` : undefined,
      notes: [...(changes ? [changes.note] : []), ...notesOf(grid, flow, found, dc)],
      summary,
      findings: () => ({
        figures: [
          { label: 'Electrical losses (MW)', value: lossesMw(flow.flows) },
          { label: 'Load cut off (MW)', value: found.deenergisedMw },
          { label: 'Overloaded branches', value: found.overloads },
          { label: 'Greatest loading (%)', value: found.mostLoaded < 0 ? null : found.maxLoadingPct },
        ],
      }),
      tables: () =>
        [
          busTable(flow),
          branchTable(flow),
          generatorTable(flow),
          changes?.table,
          found.violations.length > 0 && violationTable('Outside limits', found.violations),
          found.islands > 1 && islandTable(flow),
          !dc && iterationTable(flow),
        ].filter((table) => !!table),
      figures() {
        const layers = [...flowLayers(flow, outage, dc), ...(changes ? [changes.layer] : [])]
        const split = found.islands > intact.conditions.islands.length
        if (found.islands > 1) layers.splice(split ? 0 : layers.length, 0, islandLayer(flow, outage))
        return {
          charts: dc || !(found.minVm > 0) ? [] : [voltageProfile(flow), convergenceChart(flow)],
          layers,
          actions: lost ? [] : [{ label: 'Check every outage', study: 'contingency', parameters: model }],
        }
      },
    }
  },
})
