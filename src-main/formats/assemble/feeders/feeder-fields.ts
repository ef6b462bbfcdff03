// Checks what a table of nodes or lines says about a feeder, and puts it under the names of `FEEDER_COLUMNS`.
import { FEEDER_COLUMNS, wordColumn } from '../../../grid/feeders/device-columns'
import type { ReadContext } from '../../import/read-context'
import { titleOf, type InputTable } from '../roles/roles'
import type { Fields } from '../rows/fields'
import { readDeviceCells } from './device-cells'
import { FeederTable } from './feeder-table'
import { deviceOfTitle, FEEDER_NAMES } from './names'
import { readNumberCells } from './number-cells'

/** A rate for each km does not apply to a transformer or a switch, which only its table's name may tell apart. */
function addKind(feeder: FeederTable): void {
  const { sheet } = feeder.table
  const isTransformers = /(trafo|transformer)s?(3w)?$/i.test(titleOf(sheet)) && !/line/i.test(titleOf(sheet))
  if (feeder.find(['kind']) || !(isTransformers || deviceOfTitle(sheet))) return
  const kind = isTransformers ? 'transformer' : 'switch'
  feeder.put(
    'kind',
    wordColumn(feeder.fields.count, () => kind),
  )
}

function readLengths(feeder: FeederTable): void {
  // SimBench, whose tables have these columns, gives lengths in km without saying so.
  const isSimBench = feeder.find(['loadingMax']) && feeder.find(['voltLvl'])
  const length = feeder.find(['length'])
  if (isSimBench && length && !feeder.find(FEEDER_NAMES.lengthKm))
    feeder.put(FEEDER_COLUMNS.lengthKm, length.values)
  readNumberCells(feeder, 'lengthKm')
}

export function withFeederFields(table: InputTable, fields: Fields, context: ReadContext): Fields {
  const feeder = new FeederTable(table, fields, table.deviceEvidence ?? 'none', context)
  if (table.holds === 'lines') {
    readDeviceCells(feeder)
    const hasDevices = feeder.evidence !== 'none'
    if (hasDevices || feeder.find(FEEDER_NAMES.failuresPerYear)) readLengths(feeder)
    if (hasDevices) {
      for (const key of ['switchHours', 'success', 'ratingMw'] as const) readNumberCells(feeder, key)
      addKind(feeder)
    }
  }
  readNumberCells(feeder, 'failuresPerYear')
  readNumberCells(feeder, 'repairHours')
  return feeder.finish()
}
