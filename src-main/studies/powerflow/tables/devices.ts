// The tables of compensators, DC lines, taps and stepped shunts.
import { measuredBy, settingOf } from '../../../engine/power/controls/controls'
import type { PowerFlow } from '../../../engine/power/power-flow'
import type { Grid } from '../../../grid/grid'
import { numberColumn, type Table } from '../../../results/tables/table'
import { COMPENSATOR_NAMES, CONTROL_NAMES } from '../../shared/power/sentences/devices'
import { branchColumn, busColumn, endColumns, idColumn } from '../../shared/power/tables'

export function compensatorTable({ network: { compensators = [] }, compensatorMvar, vm }: PowerFlow): Table {
  const regulated = Int32Array.from(compensators, ({ regulatedBus }) => regulatedBus)
  const setPoints = compensators.map(({ setPoint }) => setPoint)
  const voltages = Float64Array.from(regulated, (bus) => vm[bus])
  return {
    id: 'compensators',
    title: 'Compensators',
    columns: [
      busColumn(Int32Array.from(compensators, ({ bus }) => bus)),
      {
        key: 'kind',
        title: 'Kind',
        kind: 'text',
        values: compensators.map(({ kind }) => COMPENSATOR_NAMES[kind]),
      },
      numberColumn('q_mvar', 'Output (MVAr)', compensatorMvar, 2),
      busColumn(regulated, 'regulated_bus', 'Regulated bus'),
      numberColumn('set_point_pu', 'Set point (pu)', setPoints, 4),
      numberColumn('vm_pu', 'Voltage (pu)', voltages, 4),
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
  const states = measured.map(
    (value, at) => reasons.get(at) ?? (Number.isNaN(value) ? 'out of service' : 'in its band'),
  )
  const storedSettings = (stored.controls ?? []).map((control) => settingOf(stored, control))
  const settings = controls.map((control) => settingOf(network, control))
  const lows = controls.map(({ low }) => low)
  const highs = controls.map(({ high }) => high)
  const regulated = Int32Array.from(controls, ({ regulatedBus = -1 }) => regulatedBus)
  return {
    id: 'controls',
    title: 'Taps and stepped shunts',
    columns: [
      idColumn(controls.map(({ id }) => id)),
      { key: 'kind', title: 'Kind', kind: 'text', values: controls.map(({ moves }) => CONTROL_NAMES[moves]) },
      { key: 'state', title: 'State', kind: 'text', values: states },
      numberColumn('stored', 'Stored (ratio, ° or MVAr)', storedSettings),
      numberColumn('setting', 'Now', settings),
      numberColumn('value', 'Holds (pu, MW or MVAr)', measured),
      numberColumn('low', 'Band, low', lows),
      numberColumn('high', 'Band, high', highs),
      busColumn(regulated, 'regulated_bus', 'Regulated bus'),
      branchColumn(branches),
      ...endColumns(grid, branches),
    ],
  }
}
