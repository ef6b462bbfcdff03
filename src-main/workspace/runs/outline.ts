import { packChunks, unpack } from '../../grid/columns/pack'
import type { Message } from '../../messages'
import type { RunOutput } from '../../project/project'
import { rowCount, type Table } from '../../results/tables/table'
import { readingColumns } from '../../results/tables/table-view'
import type { ResultOutline, TableInfo } from '../protocol'

/** What the window shows of a run at once. It is small, and stays in memory when the run's columns do not. */
export interface RunOutline extends ResultOutline {
  warnings: Message[]
}

function tableInfo(table: Table): TableInfo {
  const { id, title, rank, raw, leads, drill } = table
  const columns = table.columns.map(({ key, title, kind }) => ({
    key,
    title,
    numeric: kind === 'number',
  }))
  return {
    id,
    title,
    rank,
    raw,
    leads,
    columns,
    order: readingColumns(table).map((column) => table.columns.indexOf(column)),
    rows: rowCount(table),
    drills: drill !== undefined,
    opens: drill?.opens,
  }
}

export function outlineOf({ result, warnings }: RunOutput): RunOutline {
  const {
    headline,
    notes,
    observed,
    summary,
    noAnswer,
    charts,
    tables,
    layers,
    actions = [],
    derived,
    findings,
  } = result
  const outline: RunOutline = {
    headline,
    subject: findings?.subject,
    advice: result.advice,
    notes,
    observed,
    summary,
    noAnswer,
    charts,
    actions,
    warnings,
    tables: tables.map(tableInfo),
    layers: layers.map(({ id, title, beside }) => ({ id, title, beside })),
    derived: derived?.name,
    offers: {
      measures: !!findings?.measures?.length,
      switching: findings?.switching && true,
      failure: findings?.failure?.changes.length ? findings.failure.name : undefined,
    },
  }
  // A copy, since a chart's few points may be a view of a large buffer.
  return unpack(Buffer.concat(packChunks(outline)))
}
