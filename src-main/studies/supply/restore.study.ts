import * as z from 'zod'
import { gather, indices } from '../../engine/arrays'
import { damageOf, type Jobs } from '../../engine/repair/jobs'
import { RepairPlanner, THOROUGH, type Restoration } from '../../engine/repair/restoration'
import { total, type SupplyNetwork } from '../../engine/supply/network'
import { redispatched, supplySolver } from '../../engine/supply/solver'
import { InputError } from '../../errors'
import { LONGEST_REPAIR_H, readDamage } from '../../formats/hazard/damage-table'
import { withoutOutages } from '../../grid/changed-grid'
import { lineLabel } from '../../grid/lookup'
import { option, phrase } from '../../messages'
import { nodeInWords } from '../../results/naming'
import type { Table } from '../../results/table'
import { counted, formatNumber, listed, percent } from '../../results/wording'
import { defineStudy, tableSettings, type StudyContext } from '../study'
import {
  amountInWords,
  amountPaint,
  lossColumns,
  lossFigures,
  lossInWords,
  lossJson,
  lossTitle,
  numberColumn,
  priorityReport,
  regionReport,
  roughly,
  times,
} from './loss-report'
import { costInWords, costOf, priceParameters } from './money'
import { jobsAsChanges, outagesAsJobs } from './outages'
import { crewChart, energyUnit, hoursInWords, outageReplay, restorationSeries } from './repair-figures'
import { SUPPLY_TERMS, supplyParameters, supplySetting, withSolver, type Setting } from './setting'

const ASSUMED_REPAIR_H = 24

/** The table's damage; without one, the scenario's outages. */
async function damageToRepair(
  context: StudyContext,
  setting: Setting,
  { damage, repairHours }: { damage?: string; repairHours?: number },
): Promise<{ jobs: Jobs; network: SupplyNetwork }> {
  const { grid, network } = setting
  const jobs = damage
    ? await readDamage(damage, grid, repairHours, tableSettings(context))
    : outagesAsJobs(grid, repairHours ?? ASSUMED_REPAIR_H)
  if (jobs.hours.length > 0)
    return { jobs, network: damage ? network : setting.networkOf(withoutOutages(grid, 'nodes and lines')) }
  throw new InputError(
    'There is nothing to repair.',
    phrase`List damaged nodes and lines in ${option('damage')}, or switch some off first.`,
    { file: damage },
  )
}

function scheduleTable({ node, line, hours }: Jobs, { order, crew, start, end }: Restoration): Table {
  return {
    id: 'schedule',
    title: 'Order of repairs',
    columns: [
      numberColumn(
        'crew',
        'Crew',
        order.map((job) => crew[job] + 1),
      ),
      numberColumn('start_h', 'Start (h)', gather(start, order)),
      numberColumn('end_h', 'End (h)', gather(end, order)),
      { key: 'node', title: 'Node', kind: 'node', values: gather(node, order) },
      { key: 'line', title: 'Line', kind: 'line', values: gather(line, order) },
      numberColumn('repair_h', 'Takes (h)', gather(hours, order)),
    ],
  }
}

export default defineStudy({
  name: 'restore',
  title: 'Restoration',
  question: 'In what order should the crews repair, and when are the lights back on?',
  group: 'Failure',
  order: 0.5,
  example: 'grid --damage damage.csv --crews 4',
  method:
    'The crews are equal, and each does one job at a time, to its end, with no travel. Energy not served is the integral of the unserved load until the last job ends. With up to 8 jobs every order is tried. With more, the order starts from the rule that is best for one crew on a radial grid, which takes whole paths from a source by load regained for each hour, and is then improved by a fixed amount of search; it is a good order, not surely the best.',
  terms: { ...SUPPLY_TERMS, 'Energy not served': 'The load that is not served, added up over time.' },
  parameters: z.object({
    damage: z.string().optional().meta({
      label: 'Damage',
      help: 'A table with “node” or “line” (its row, from 1), and “repair_h”. By default, whatever is switched off.',
      picks: 'file',
    }),
    crews: z
      .int()
      .min(1)
      .max(100_000)
      .default(1)
      .meta({ label: 'Crews', help: 'How many repairs can go on at once.' }),
    repairHours: z.number().min(0).max(LONGEST_REPAIR_H).optional().meta({
      label: 'Repair time',
      unit: 'h',
      help: 'For damage without a time of its own. What is switched off takes an assumed 24 hours by default.',
    }),
    ...supplyParameters,
    ...priceParameters,
  }),
  suggested: () => ({ crews: 4 }),
  report: {
    rank: 7,
    adviceRank: 7,
    topic: 'How long the lights stay out',
    caveat:
      'The hours follow from the repair times that were given. Travel, night work and waiting for parts are left out.',
    compared: true,
  },
  async run(context, choices) {
    const { crews } = choices
    const setting = await supplySetting(context, choices)
    const { grid, unit, model } = setting
    const { jobs, network: given } = await damageToRepair(context, setting, choices)
    const count = jobs.hours.length
    context.progress({ label: 'Ordering the repairs' })
    const { network, isBest, plan, shortest, withOneMore, share } = await withSolver(async () => {
      const network = await redispatched(given)
      const solve = await supplySolver(network)
      const planner = new RepairPlanner(network, solve, jobs, THOROUGH)
      const shortest = planner.follow(planner.shortestFirst, crews)
      const plan = planner.best(crews, [shortest.order])
      const withOneMore = crews < count ? planner.best(crews + 1, [plan.order]) : plan
      return {
        network,
        isBest: planner.isExhaustive,
        plan,
        shortest,
        withOneMore,
        share: solve(damageOf(network, jobs)).share,
      }
    })
    const { time, unserved, energy, hoursOut } = plan
    const hours = time[time.length - 1]
    const lasting = unserved[time.length - 1]
    const backAfter = time[unserved.findLastIndex((amount) => amount > lasting + 1e-6) + 1]
    const atFirst = {
      unserved: total(times(network.load, share)),
      customersOut: network.customers ? total(times(network.customers, share)) : 0,
    }
    const energyInWords = (amount: number): string => `${formatNumber(amount)} ${energyUnit(setting)}`
    const gain = Math.max(0, shortest.energy - energy)
    const saving = Math.max(0, energy - withOneMore.energy)
    const inMwh = (amount: number): number | null => (unit === 'MW' ? amount : null)
    const cost = unit === 'MW' ? costOf(choices, energy, total(jobs.hours)) : undefined
    const regions = regionReport(setting, share, hoursOut)
    const priority = priorityReport(
      setting,
      share,
      (node) => `out for ${hoursInWords(hoursOut[node])}`,
      hoursOut,
    )
    const jobInWords = (job: number): string =>
      jobs.node[job] >= 0 ? nodeInWords(grid, jobs.node[job]) : `the line ${lineLabel(grid, jobs.line[job])}`
    const work = `${counted(crews, 'crew finishes', 'crews finish')} ${counted(count, 'repair')} in ${hoursInWords(hours)}`

    return {
      headline:
        backAfter > 0
          ? `Supply to ${lossInWords(setting, atFirst)} is ${lasting > 0 ? 'restored as far as it can be' : 'back'} after ${hoursInWords(backAfter)}, with ${energyInWords(energy)} not served; ${work}.`
          : `The damage cuts nobody off; ${work}.`,
      advice:
        backAfter > 0 ? [`Repair first: ${listed(Array.from(plan.order.subarray(0, 3), jobInWords))}.`] : [],
      notes: [
        `${isBest ? 'This is the best of all orders.' : 'This order is a good one, not surely the best.'} ${gain > 0 ? `It saves ${energyInWords(gain)} (${percent(gain / shortest.energy)}) over repairing the shortest job first.` : 'Repairing the shortest job first does as well.'}`,
        saving > 0
          ? `One more crew would save ${energyInWords(saving)} (${percent(saving / energy)}).`
          : 'One more crew would save nothing.',
        ...(unit === 'MW' && network.customers
          ? [
              `The outage adds up to ${roughly(plan.customerHours)} ${energyUnit({ ...setting, unit: 'customers' })}.`,
            ]
          : []),
        ...(lasting > 0
          ? [
              `The repaired grid still leaves ${amountInWords(setting, lasting)} unserved, which is included until the last job ends.`,
            ]
          : []),
        ...priority.notes,
        ...(regions?.note ? [regions.note] : []),
        ...(cost === undefined ? [] : [costInWords(choices, cost)]),
        ...(choices.damage || choices.repairHours !== undefined
          ? []
          : [`Every repair is assumed to take ${ASSUMED_REPAIR_H} hours.`]),
        ...(network.flows && time.length > THOROUGH.solves + 1
          ? [
              `What the ratings add to the loss is solved at ${THOROUGH.solves} moments, and held between them.`,
            ]
          : []),
        ...setting.notes,
      ],
      summary: {
        model,
        jobs: count,
        crews,
        energyNotServedMwh: inMwh(energy),
        customerHours: network.customers ? plan.customerHours : null,
        nodeHours: unit === 'nodes' ? energy : undefined,
        hours,
        hoursUntilSupplied: backAfter,
        atFirst: lossJson(setting, atFirst),
        bestOfAllOrders: isBest,
        shortestFirstMwh: inMwh(shortest.energy),
        savedByOneMoreCrewMwh: inMwh(saving),
        cost,
        regions: regions?.summary,
        prioritySites: priority.summary,
      },
      findings: () => ({
        figures: [
          lossFigures(setting, atFirst)[0],
          { label: 'Hours until supply is back', value: backAfter },
          { label: `Not served (${energyUnit(setting)})`, value: energy },
          ...lossFigures(setting, atFirst).slice(1),
        ],
        nothingFound: backAfter === 0,
        evidence: {
          layer: regions ? 'region-hours' : 'hours',
          chart: 'restoration',
          table: regions ? 'regions' : 'schedule',
        },
        regions: regions?.findings,
        failure: choices.damage ? { name: 'Damage', changes: jobsAsChanges(grid, jobs) } : undefined,
        curve: { chart: 'restoration', series: 'This order' },
      }),
      tables: () => [
        scheduleTable(jobs, plan),
        ...(regions ? [regions.table()] : []),
        ...priority.tables,
        {
          id: 'curve',
          title: 'Restoration curve',
          raw: true,
          columns: [
            numberColumn('hour', 'From hour', time),
            ...lossColumns(setting, unserved, plan.customersOut),
          ],
        },
        {
          id: 'nodes',
          title: 'Outage by node',
          raw: true,
          rank: { by: 'hours_out', descending: true },
          columns: [
            { key: 'node', title: 'Node', kind: 'node', values: indices(grid.nodes.count) },
            numberColumn('hours_out', 'Hours without power', hoursOut),
          ],
        },
      ],
      async figures() {
        const { replay, stepHours } = await outageReplay(setting, network, jobs, {
          failHour: new Float64Array(count),
          backHour: plan.end,
          lastHour: hours,
        })
        return {
          layers: [
            {
              id: 'replay',
              title: 'The lights come back',
              replay: { ...replay, chart: stepHours === 1 ? 'restoration' : undefined },
            },
            {
              id: 'hours',
              title: 'Hours without power',
              nodes: amountPaint('Hours without power', hoursOut),
            },
            ...(regions?.layers() ?? []),
          ],
          charts: [
            {
              id: 'restoration',
              title: 'Restoration curve',
              caption: 'The area under a curve is its energy not served.',
              x: { label: 'Hours' },
              y: { label: lossTitle(setting) },
              series: [
                restorationSeries('Shortest job first', shortest, 'grey'),
                ...(saving > 0 ? [restorationSeries('With one more crew', withOneMore, 'green')] : []),
                restorationSeries('This order', plan, 'blue'),
              ],
            },
            crewChart(jobs, plan),
          ],
        }
      },
    }
  },
})
