import * as z from 'zod'
import type { Admittances } from '../../engine/power/network/admittances'
import { islandCount } from '../../engine/power/network/conditions'
import { lossesMw } from '../../engine/power/network/flows'
import { assessor, type FlowAssessment } from '../../engine/power/outages/irregularities'
import { withOutage, type Outage } from '../../engine/power/outages/outage'
import { flowState } from '../../engine/power/outages/outage-state'
import { powerFlow, type ModelOptions, type PowerFlow } from '../../engine/power/power-flow'
import type { BlockSolver } from '../../engine/sparse/block-lu'
import { InputError } from '../../errors'
import { outageOf } from '../../grid/changes/outages'
import type { Grid } from '../../grid/grid'
import { lineLabel } from '../../grid/lookup'
import { electricalModel, lacksElectrical } from '../../grid/supply/electrical-model'
import { option, phrase } from '../../messages'
import type { Answer } from '../../results/result'
import { counted, formatNumber, listed } from '../../results/sentences/phrases'
import { parseOutage } from '../shared/outages/notation'
import { outagePhrase } from '../shared/outages/sentences'
import {
  convergenceChart,
  flowLayers,
  islandLayer,
  mismatchLayer,
  outageFocus,
  START_NAMES,
  voltageProfile,
} from '../shared/power/figures'
import { limitParameters, withLimits } from '../shared/power/limits'
import {
  divergenceSentence,
  ELECTRICAL_TERMS,
  limitsAsCause,
  megawatts,
  modelParameters,
  REALISTIC,
  withCustomers,
} from '../shared/power/model'
import {
  branchTable,
  busTable,
  generatorTable,
  islandTable,
  iterationTable,
  mismatchTable,
  violationTable,
} from '../shared/power/tables'
import { flowWarnings, unsettledDevices } from '../shared/power/warnings'
import { defineStudy, type Outcome } from '../study'
import { compensatorTable, controlTable, dcLineTable } from './control-tables'
import { changesBetween, earlierSnapshot, snapshotOf } from './flow-changes'

const MOST_SVD_BUSES = 300

const NO_CONTROLS = {
  dc: 'Taps and shunts do not move in the DC flow.',
  none: 'This case gives no tap or stepped shunt a band to hold, so none moves.',
}

async function denseSolver({ graph }: Admittances): Promise<BlockSolver> {
  if (graph.nodeCount > MOST_SVD_BUSES)
    throw new InputError(
      `The SVD solver takes up to ${MOST_SVD_BUSES} buses, and this case has ${formatNumber(graph.nodeCount)}.`,
      phrase`Use ${option('solver', 'lu')}.`,
    )
  return (await import('../../engine/power/ac/svd-solver')).svdSolver(graph)
}

function summaryOf(grid: Grid, flow: PowerFlow, found: FlowAssessment, dc: boolean): Answer['summary'] {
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
    limitedBuses: flow.limitedBuses.length,
    unsettled: unsettledDevices(grid, flow),
    customersOut: grid.demand?.customers && found.customersOut,
  }
}

function stateOf(found: FlowAssessment): string {
  const { overloads, voltageViolations, deenergisedMw, shortfallMw, minVm, customersOut, unsettled } = found
  const hunting = unsettled ? unsettled.plants.length + unsettled.controls.length : 0
  if (Number.isNaN(minVm)) return 'no generator is in service, so the whole grid is de-energised'
  const wrong = [
    overloads > 0 && `${counted(overloads, 'branch is', 'branches are')} overloaded`,
    voltageViolations > 0 && `${counted(voltageViolations, 'bus is', 'buses are')} outside voltage limits`,
    deenergisedMw > 0 &&
      `${withCustomers(`${megawatts(deenergisedMw)} of load`, shortfallMw > 0 ? 0 : customersOut)} is de-energised`,
    shortfallMw > 0 && `generation is ${megawatts(shortfallMw)} short`,
    hunting > 0 && `${counted(hunting, 'control does', 'controls do')} not settle`,
  ].filter((part) => part !== false)
  return wrong.length > 0 ? listed(wrong) : 'no branch or bus is outside its limits'
}

function notesOf(grid: Grid, flow: PowerFlow, found: FlowAssessment, dc: boolean): string[] {
  const { minVm, maxVm, mostLoaded, maxLoadingPct, islands } = found
  const solved = flow.attempts.find(({ converged }) => converged)
  const failed = new Set(
    flow.attempts.filter(({ converged }) => !converged).map(({ start }) => START_NAMES[start]),
  )
  const limited = flow.limitedBuses.length
  const unsettled = unsettledDevices(grid, flow)
  const outside = flow.stuck.filter(({ reason }) => reason !== 'hunting').length
  const sentences = [
    unsettled.length > 0 && `In the state shown, ${listed(unsettled, 3)}.`,
    mostLoaded < 0
      ? 'No branch has a rating.'
      : `The most loaded branch is ${lineLabel(grid, mostLoaded)}, at ${formatNumber(maxLoadingPct, 1)}%.`,
    !dc && minVm > 0 && `Voltages run from ${formatNumber(minVm, 3)} to ${formatNumber(maxVm, 3)} pu.`,
    islands > 1 && `There are ${formatNumber(islands)} islands.`,
    limited > 0 && `${counted(limited, 'bus has', 'buses have')} reached a reactive limit.`,
    outside > 0 &&
      `${counted(outside, 'tap or stepped shunt cannot reach its', 'taps or stepped shunts cannot reach their')} band.`,
    solved &&
      `${START_NAMES[solved.start]} took ${counted(solved.mismatches.length - 1, 'iteration')}${failed.size ? `, after ${listed([...failed])} failed` : ''}.`,
  ]
  return [sentences.filter(Boolean).join(' ')]
}

function divergence(
  grid: Grid,
  flow: PowerFlow,
  outage: Outage,
  subject: string,
  options: ModelOptions,
): Omit<Outcome, 'summary'> {
  const tried = listed([...new Set(flow.attempts.map(({ start }) => START_NAMES[start]))])
  return {
    noAnswer: true,
    headline: divergenceSentence(grid, flow, subject),
    anonymous: 'The power flow does not converge.',
    notes: [
      tried
        ? `Tried: ${tried}. The load is probably more than the grid can carry; check the data near those buses.`
        : 'The reactances near those buses cancel out.',
      ...limitsAsCause(flow, options),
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
    'Newton-Raphson solves the balance of active and reactive power at every bus, with MATPOWER’s model of lines, transformers and generators. Each island is solved with a reference bus of its own, and one with no generator is de-energised. Generators, SVCs, STATCOMs and converters hold the voltages that the case gives them; taps and stepped shunts move only on request. This is a steady state: it says nothing of stability or protection.',
  terms: ELECTRICAL_TERMS,
  parameters: z.object({
    ...modelParameters,
    ...limitParameters,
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
      help: 'What to lose and compare with the base case: branch rows, buses and circuit as in 4-9:1, or “bus 7”, “generator 3”, “dc line 1”.',
      picks: 'elements',
    }),
  }),
  lacks: lacksElectrical,
  suggested: () => REALISTIC,
  report: { rank: 70, usual: () => ({}), compared: true, leavesOut: ['convergence', 'iterations'] },
  async run(context, { solver, outage: lost, rating, vmin, vmax, ...model }) {
    const grid = await context.grid()
    const { network: normal, admittances } = electricalModel(grid)
    const network = withLimits(normal, { rating, vmin, vmax }, context.warn)
    const { dc } = model
    const options = { ...model, solver: solver === 'svd' && !dc ? await denseSolver(admittances) : undefined }
    const outage = outageOf(
      grid,
      lost?.flatMap((text) => parseOutage(grid, text, { inOption: 'outage' })) ?? [],
    )
    const intact = powerFlow(network, admittances, options)
    const base = intact.unsolved.length === 0 ? intact : undefined
    const flow = lost
      ? powerFlow(withOutage(intact.network, outage), intact.admittances, { ...options, from: base })
      : intact
    if (model.controls && (dc || !network.controls)) context.warn(dc ? NO_CONTROLS.dc : NO_CONTROLS.none)
    flowWarnings(grid, flow, model).forEach((warning) => context.warn(warning))

    const found = assessor(network)(flowState(flow, dc))
    const summary = summaryOf(grid, flow, found, dc)
    const without = lost && `Without ${outagePhrase(grid, outage)},`
    if (!found.converged)
      return {
        summary,
        ...divergence(grid, flow, outage, without ? `${without} the power flow` : 'The power flow', model),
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
          branchTable(grid, flow),
          generatorTable(grid, flow),
          !dc && network.compensators && compensatorTable(flow),
          !dc && model.controls && network.controls && controlTable(grid, flow),
          network.dcLines.from.length > 0 && dcLineTable(grid, flow),
          changes?.table,
          found.violations.length > 0 && violationTable(grid, 'Outside limits', found.violations),
          found.islands > 1 && islandTable(flow),
          !dc && iterationTable(flow),
        ].filter((table) => !!table),
      figures() {
        const layers = [...flowLayers(flow, outage, dc), ...(changes ? [changes.layer] : [])]
        if (lost && found.violations.length > 0) layers[0].focus = outageFocus(flow, outage, found.violations)
        // A split comes first only where it is all that the outage does.
        const onlySplits = found.islands > islandCount(intact.conditions) && found.violations.length === 0
        if (found.islands > 1) layers.splice(onlySplits ? 0 : layers.length, 0, islandLayer(flow, outage))
        return {
          charts: dc || !(found.minVm > 0) ? [] : [voltageProfile(flow), convergenceChart(flow)],
          layers,
          actions: lost
            ? []
            : [{ label: 'Check every outage', study: 'contingency', parameters: { ...model, rating } }],
        }
      },
    }
  },
})
