// The restoration study's tables, maps and charts.
import { gather, indices } from '../../engine/arrays'
import type { Jobs } from '../../engine/repair/jobs'
import type { Restoration } from '../../engine/repair/restoration'
import type { Series } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import type { Colour } from '../../results/palette'
import type { Figures } from '../../results/result'
import { numberColumn, type Table } from '../../results/tables/table'
import { amountPaint, crewChart } from '../shared/supply/figures'
import { outageReplay } from '../shared/supply/replay'
import { lossColumns } from '../shared/supply/tables'
import { lossTitle } from '../shared/supply/units'
import type { RepairPlan } from './repair-plan'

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

export function restoreTables({ setting, jobs, plan, regions, priority }: RepairPlan): Table[] {
  const { time, unserved, hoursOut } = plan
  return [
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
        { key: 'node', title: 'Node', kind: 'node', values: indices(hoursOut.length) },
        numberColumn('hours_out', 'Hours without power', hoursOut),
      ],
    },
  ]
}

function restorationSeries(name: string, { time, unserved }: Restoration, colour: Colour): Series {
  const drawn = drawnSteps(time.length - 1)
  return { name, mark: 'step', colour, x: drawn.map((at) => time[at]), y: drawn.map((at) => unserved[at]) }
}

export async function restoreFigures(repairs: RepairPlan): Promise<Figures> {
  const { setting, network, jobs, plan, shortestFirst, withOneMore, saving, hours, regions } = repairs
  const { replay, stepHours } = await outageReplay(setting, network, jobs, {
    failHour: new Float64Array(jobs.hours.length),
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
        nodes: amountPaint('Hours without power', plan.hoursOut),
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
          restorationSeries('Shortest job first', shortestFirst, 'grey'),
          ...(saving > 0 ? [restorationSeries('With one more crew', withOneMore, 'green')] : []),
          restorationSeries('This order', plan, 'blue'),
        ],
      },
      crewChart(jobs, plan),
    ],
  }
}
