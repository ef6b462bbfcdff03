import { gather, indices } from '../../engine/arrays'
import type { Jobs } from '../../engine/repair/jobs'
import type { Restoration } from '../../engine/repair/restoration'
import type { Grid } from '../../grid/grid'
import { numberColumn, type Table } from '../../results/tables/table'
import { operationColumns } from '../shared/feeders/tables'
import { lossColumns } from '../shared/supply/tables'
import type { RepairPlan } from './analysis'
import type { RepairSwitching } from './switching'

function scheduleTable({ node, line, hours }: Jobs, { order, crew, start, end }: Restoration): Table {
  const crews = order.map((job) => crew[job] + 1)
  return {
    id: 'schedule',
    title: 'Order of repairs',
    columns: [
      numberColumn('crew', 'Crew', crews),
      numberColumn('start_h', 'Start (h)', gather(start, order)),
      numberColumn('end_h', 'End (h)', gather(end, order)),
      { key: 'node', title: 'Node', kind: 'node', values: gather(node, order) },
      { key: 'line', title: 'Line', kind: 'line', values: gather(line, order) },
      numberColumn('repair_h', 'Takes (h)', gather(hours, order)),
    ],
  }
}

const switchingTable = (grid: Grid, { operations }: RepairSwitching): Table => ({
  id: 'switching',
  title: 'Switching',
  columns: [
    numberColumn(
      'hour',
      'At hour',
      operations.map(({ hour }) => hour),
    ),
    ...operationColumns(grid, operations),
  ],
})

export function restoreTables({ setting, jobs, plan, regions, priority, switching }: RepairPlan): Table[] {
  const { time, unserved, hoursOut } = plan
  return [
    scheduleTable(jobs, plan),
    ...(switching ? [switchingTable(setting.grid, switching)] : []),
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
