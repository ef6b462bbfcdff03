import { DEVICE_KINDS, lineOfEnd, nodeAtEnd } from '../../../engine/feeders/devices'
import type { Operation } from '../../../engine/feeders/fault-course'
import type { Grid } from '../../../grid/grid'
import type { Column } from '../../../results/tables/table'

const ACTIONS: Operation['action'][] = ['trips', 'opens', 'closes']

/** Which device does what, a row for each operation. */
export const operationColumns = ({ lines, devices }: Grid, operations: Operation[]): Column[] => [
  {
    key: 'device',
    title: 'Device',
    kind: 'category',
    values: operations.map(({ end }) => devices?.kind[end] ?? 0),
    labels: [...DEVICE_KINDS],
  },
  {
    key: 'action',
    title: 'Action',
    kind: 'category',
    values: operations.map(({ action }) => ACTIONS.indexOf(action)),
    labels: ACTIONS,
  },
  {
    key: 'line',
    title: 'Line',
    kind: 'line',
    values: Int32Array.from(operations, ({ end }) => lineOfEnd(end)),
  },
  {
    key: 'at',
    title: 'At',
    kind: 'node',
    values: Int32Array.from(operations, ({ end }) => nodeAtEnd(lines, end)),
  },
]
