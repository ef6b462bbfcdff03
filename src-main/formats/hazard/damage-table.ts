import type { Jobs } from '../../engine/repair/jobs'
import { InputError } from '../../errors'
import { requireAsset } from '../../grid/changes/assets'
import type { Grid } from '../../grid/grid'
import { option, phrase } from '../../messages'
import { openTable, requireColumn, type TableSettings } from '../side-tables/read-table'
import { tableRows } from '../table/table-rows'

const TEXTS = { node: ['node', 'node_id', 'bus', 'bus_id'], line: ['line', 'branch'], lineId: ['line_id'] }
export const REPAIR_HOURS = ['repair_h', 'repair_hours', 'repair_time_h', 'hours']
/** Ten years. */
export const LONGEST_REPAIR_H = 87_600

/** Each row is a `node`, or a `line` by its row from 1 or its `line_id`. `usualHours` fills an empty `repair_h`. */
export async function readDamage(
  path: string,
  grid: Grid,
  usualHours: number | undefined,
  settings: TableSettings,
): Promise<Jobs> {
  const assets = Object.values(TEXTS).flat()
  const sheet = await openTable(path, [...assets, ...REPAIR_HOURS], settings)
  requireColumn(sheet, assets)
  const rows = await tableRows(sheet, TEXTS, { hours: REPAIR_HOURS })
  const jobs = {
    node: new Int32Array(rows.length),
    line: new Int32Array(rows.length),
    hours: new Float64Array(rows.length),
  }
  const rowOf = new Map<string, number | undefined>()
  rows.forEach(({ node, line, lineId, hours = usualHours, where }, job) => {
    if ((node === undefined) === ((line ?? lineId) === undefined))
      throw new InputError(
        node ? 'The row names both a node and a line.' : 'The row names neither a node nor a line.',
        'Give each damaged node and each damaged line a row of its own.',
        where,
      )
    if (line && !(Number.isInteger(Number(line)) && Number(line) >= 1 && Number(line) <= grid.lines.count))
      throw new InputError(
        `“${line}” is no line of this grid.`,
        `Give its row among the lines, from 1 to ${grid.lines.count}, or put its id under “line_id”.`,
        { ...where, field: 'line', code: 'unknown-id' },
      )
    if (hours === undefined)
      throw new InputError(
        'There is no repair time.',
        phrase`Give it in hours under “repair_h”, or one for all with ${option('repairHours')}.`,
        { ...where, field: 'repair_h' },
      )
    if (hours < 0 || hours > LONGEST_REPAIR_H)
      throw new InputError(
        `A repair cannot take ${hours} hours.`,
        `Give a time from 0 to ${LONGEST_REPAIR_H}.`,
        { ...where, field: 'repair_h' },
      )
    jobs.node[job] = node ? requireAsset(grid, { kind: 'node', id: node }, where) : -1
    if (line) jobs.line[job] = Number(line) - 1
    else jobs.line[job] = lineId ? requireAsset(grid, { kind: 'line', id: lineId }, where) : -1
    jobs.hours[job] = hours
    const asset = `${jobs.node[job]} ${jobs.line[job]}`
    if (rowOf.has(asset))
      throw new InputError(
        `This ${node ? 'node' : 'line'} is already listed in row ${rowOf.get(asset)}.`,
        'Keep one row, with the whole of its repair time.',
        where,
      )
    rowOf.set(asset, where.row)
  })
  return jobs
}
