// The tables of equipment that MATPOWER's model lacks.
import { measuredBy, settingOf } from '../../engine/power/controls/controls'
import type { PowerFlow } from '../../engine/power/power-flow'
import type { Grid } from '../../grid/grid'
import { numberColumn, type Column, type Table } from '../../results/tables/table'
import { branchColumn, busColumn, endColumns, idColumn } from '../shared/power/tables'
import { COMPENSATOR_NAMES, CONTROL_NAMES } from '../shared/power/warnings'

const words = (key: string, title: string, values: string[]): Column => ({ key, title, kind: 'text', values })

export function compensatorTable({ network: { compensators = [] }, compensatorMvar, vm }: PowerFlow): Table {
  const regulated = Int32Array.from(compensators, ({ regulatedBus }) => regulatedBus)
  return {
    id: 'compensators',
    title: 'Compensators',
    columns: [
      busColumn(Int32Array.from(compensators, ({ bus }) => bus)),
      words(
        'kind',
        'Kind',
        compensators.map(({ kind }) => COMPENSATOR_NAMES[kind]),
      ),
      numberColumn('q_mvar', 'Output (MVAr)', compensatorMvar, 2),
      busColumn(regulated, 'regulated_bus', 'Regulated bus'),
      numberColumn(
        'set_point_pu',
        'Set point (pu)',
        compensators.map(({ setPoint }) => setPoint),
        4,
      ),
      numberColumn(
        'vm_pu',
        'Voltage (pu)',
        Float64Array.from(regulated, (bus) => vm[bus]),
        4,
      ),
      idColumn(compensators.map(({ id }) => id)),
    ],
  }
}

export function dcLineTable(
  { dcLineIds }: Grid,
  { network: { dcLines }, conditions: { transfers } }: PowerFlow,
): Table {
  return {
    id: 'dc-lines',
    title: 'DC lines',
    columns: [
      busColumn(dcLines.from, 'from', 'From'),
      busColumn(dcLines.to, 'to', 'To'),
      numberColumn('set_mw', 'Set to send (MW)', dcLines.pf, 2),
      numberColumn('sent_mw', 'Sent (MW)', transfers.sentMw, 2),
      numberColumn('delivered_mw', 'Delivered (MW)', transfers.deliveredMw, 2),
      ...(dcLineIds ? [idColumn(dcLineIds)] : []),
    ],
  }
}

export function controlTable(grid: Grid, flow: PowerFlow): Table {
  const { network, stuck, conditions } = flow
  const { controls = [] } = network
  const stored = { ...network, ...grid.electrical }
  const measured = controls.map((control) =>
    measuredBy(network, control, { ...flow, closed: conditions.closed }),
  )
  const reasons = new Map(stuck.map(({ control, reason }) => [control, reason]))
  const branches = Int32Array.from(controls, ({ moves, item }) => (moves === 'shunt' ? -1 : item))
  return {
    id: 'controls',
    title: 'Taps and stepped shunts',
    columns: [
      idColumn(controls.map(({ id }) => id)),
      words(
        'kind',
        'Kind',
        controls.map(({ moves }) => CONTROL_NAMES[moves]),
      ),
      words(
        'state',
        'State',
        measured.map(
          (value, at) => reasons.get(at) ?? (Number.isNaN(value) ? 'out of service' : 'in its band'),
        ),
      ),
      numberColumn(
        'stored',
        'Stored (ratio, ° or MVAr)',
        (stored.controls ?? []).map((control) => settingOf(stored, control)),
      ),
      numberColumn(
        'setting',
        'Now',
        controls.map((control) => settingOf(network, control)),
      ),
      numberColumn('value', 'Holds (pu, MW or MVAr)', measured),
      numberColumn(
        'low',
        'Band, low',
        controls.map(({ low }) => low),
      ),
      numberColumn(
        'high',
        'Band, high',
        controls.map(({ high }) => high),
      ),
      busColumn(
        Int32Array.from(controls, ({ regulatedBus = -1 }) => regulatedBus),
        'regulated_bus',
        'Regulated bus',
      ),
      branchColumn(branches),
      ...endColumns(grid, branches),
    ],
  }
}
