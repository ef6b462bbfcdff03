// The ratings of a feeder's lines, where its tables give currents or refer to a catalogue of types.
import { sharedArray } from '../../../engine/arrays'
import { attributeNamed, numbersNamed } from '../../../grid/columns/attributes'
import { textAt } from '../../../grid/columns/text-column'
import { FEEDER_COLUMNS } from '../../../grid/feeders/device-columns'
import type { Grid, Lines } from '../../../grid/grid'
import { findColumn, plainName } from '../../table/column-names'
import { tableRows } from '../../table/table-rows'
import { titleOf, type InputTable } from '../roles/roles'

/** Columns of current, each with its unit in kA. */
const CURRENTS = {
  max_i_ka: 1,
  rating_ka: 1,
  rating_a: 1e-3,
  ampacity_a: 1e-3,
  ampacity: 1e-3,
  max_i_a: 1e-3,
}

/** SimBench's tables of types: a line's gives amperes under `iMax`, and a transformer's MVA under `sR`. */
export const isTypeCatalogue = ({ sheet, holds }: InputTable): boolean =>
  holds === 'neither' &&
  /^(line|transformer)types?$/.test(plainName(titleOf(sheet))) &&
  findColumn(sheet.header, ['id']) >= 0 &&
  findColumn(sheet.header, ['iMax', 'sR']) >= 0

type Rating = { amperes?: number; mva?: number }

async function ratingsByType(catalogues: InputTable[]): Promise<Map<string | undefined, Rating>> {
  const ratings = new Map<string | undefined, Rating>()
  for (const { sheet } of catalogues)
    for (const row of await tableRows(sheet, { id: ['id'] }, { amperes: ['iMax'], mva: ['sR'] }))
      ratings.set(row.id, row)
  return ratings
}

/** Makes a look-up of a line's kA, or undefined if no column gives them. pandapower derates a line, and runs several in parallel. */
function currentFinder(lines: Lines): ((line: number) => number) | undefined {
  for (const [name, unit] of Object.entries(CURRENTS)) {
    const currents = numbersNamed(lines, name)
    if (!currents) continue
    const [parallel, derating] = ['parallel', 'df'].map((factor) => numbersNamed(lines, factor))
    return (line) => unit * currents[line] * (parallel?.[line] || 1) * (derating?.[line] || 1)
  }
  return undefined
}

/** A grid of tables with devices, with a `rating_mw` for the lines that lack one but have a current or a type. */
export async function withRatings(grid: Grid, catalogues: InputTable[]): Promise<Grid> {
  const { nodes, lines } = grid
  const given = attributeNamed(lines, FEEDER_COLUMNS.ratingMw)
  const currentOf = currentFinder(lines)
  if (!grid.devices || grid.electrical || (given && 'offsets' in given)) return grid
  if (!currentOf && catalogues.length === 0) return grid
  const byType = await ratingsByType(catalogues)
  const types = attributeNamed(lines, 'type')
  const nodeKv = nodes.voltageKv ?? numbersNamed(nodes, 'vmR')
  const values = sharedArray(Float64Array, lines.count)
  for (let line = 0; line < lines.count; line++) {
    const type = types && 'offsets' in types ? byType.get(textAt(types, line)) : undefined
    const kv = lines.voltageKv?.[line] || (nodeKv?.[lines.from[line]] ?? NaN)
    const kiloamperes = currentOf?.(line) || (type?.amperes ?? NaN) / 1000
    const mva = type?.mva ?? Math.sqrt(3) * kv * kiloamperes
    values[line] = given?.[line] || (mva > 0 ? mva : NaN)
  }
  const others = lines.attributes.filter(({ name }) => name !== FEEDER_COLUMNS.ratingMw)
  return { ...grid, lines: { ...lines, attributes: [...others, { name: FEEDER_COLUMNS.ratingMw, values }] } }
}
