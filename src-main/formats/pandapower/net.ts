// A pandapower network as tables. The modules and classes that its file names are never looked up.
import { InputError } from '../../errors'
import { FrameRow, frameRows, type DataFrame } from '../table/frame-rows'
import type { Sheet } from '../table/sheet'
import { isObject, parseJson, type JsonObject } from '../text/json'

export interface Net {
  file: string
  /** `sn_mva`, `f_hz`, `version` and the like. */
  parameters: FrameRow
  tables: Map<string, FrameRow[]>
}

const isInput = (table: string): boolean => !/^(_|res_)|std_types$|^(dtypes|parameters)$/.test(table)

function parametersOf(file: string, values: JsonObject): FrameRow {
  const columns = new Map(Object.keys(values).map((name, at) => [name, at]))
  // NumPy's numbers are wrapped like any other object.
  const cells = Object.values(values).map((value) => (isObject(value) ? value._object : value))
  return new FrameRow({ file, kind: 'network', columns }, file, cells)
}

/** The rows of a DataFrame in the orientation "split" or "columns", or of a GeoDataFrame, which is GeoJSON. */
function rowsOf(file: string, kind: string, stored: unknown): FrameRow[] {
  const table = typeof stored === 'string' ? parseJson(stored, file) : stored
  const frameOf = (names: unknown[]): DataFrame => ({
    file,
    kind,
    columns: new Map(names.map((name, at) => [typeof name === 'string' ? name : '', at])),
  })
  const damaged = (): InputError =>
    new InputError(`The table “${kind}” is damaged.`, 'Save the network again with to_json.', { file })
  if (!isObject(table)) throw damaged()
  const { columns, index, data, features } = table
  if (Array.isArray(features)) {
    const frame = frameOf(['geo'])
    return features
      .filter(isObject)
      .map(({ id, geometry }) => new FrameRow(frame, JSON.stringify(Number(id)), [geometry]))
  }
  if (Array.isArray(columns) && Array.isArray(index) && Array.isArray(data)) {
    if (index.length !== data.length || !data.every(Array.isArray)) throw damaged()
    const frame = frameOf(columns)
    return data.map(
      (cells, at) =>
        new FrameRow(frame, typeof index[at] === 'string' ? index[at] : JSON.stringify(index[at]), cells),
    )
  }
  // The orientation "columns": each column maps the index to its values.
  const byColumn = Object.values(table)
  if (!byColumn.every(isObject)) throw damaged()
  const frame = frameOf(Object.keys(table))
  const cellsOf = (id: string): unknown[] => byColumn.map((values) => values[id])
  return Object.keys(byColumn[0] ?? {}).map((id) => new FrameRow(frame, id, cellsOf(id)))
}

/** The data of a Python object, which may be JSON text within the JSON. */
export function pythonData(value: unknown, file: string): unknown {
  for (let depth = 0; depth < 4; depth++)
    if (typeof value === 'string') value = parseJson(value, file)
    else if (isObject(value) && '_object' in value) value = value._object
  return value
}

export function netFromJson(text: string, file: string): Net {
  const net = pythonData(text, file)
  if (!isObject(net))
    throw new InputError('It holds no pandapower network.', 'Save one with to_json.', { file })
  const tables = new Map<string, FrameRow[]>()
  for (const [name, value] of Object.entries(net))
    if (isInput(name) && isObject(value) && (value._class === 'DataFrame' || value._class === 'GeoDataFrame'))
      tables.set(name, rowsOf(file, name, value._object))
  return { file, tables, parameters: parametersOf(file, net) }
}

export async function netFromSheets(sheets: Sheet[], file: string): Promise<Net> {
  const tables = new Map<string, FrameRow[]>()
  let parameters: JsonObject = {}
  for (const sheet of sheets) {
    const name = sheet.name.slice(file.length + 1, -1)
    if (isInput(name)) tables.set(name, await frameRows(sheet, name))
    if (name !== 'parameters') continue
    // Version 2.0 has a row for each parameter, and later ones a column.
    const rows = sheet.sample.map(({ cells }) => cells)
    const pairs = sheet.header.includes('f_hz') ? sheet.header.map((key, at) => [key, rows[0]?.[at]]) : rows
    parameters = Object.fromEntries(pairs) as JsonObject
  }
  return { file, tables, parameters: parametersOf(file, parameters) }
}
