import { expect } from 'vitest'
import type { Grid } from '../../../src-main/grid/grid'
import { withFlags, type Message } from '../../../src-main/messages'
import type { Result } from '../../../src-main/results/result'
import { cellAt, rowCount } from '../../../src-main/results/tables/table'
import { loadStudy } from '../../../src-main/studies/catalogue'
import type { Values } from '../../../src-main/studies/parameters'
import { completeResult, runStudy } from '../../../src-main/studies/run-study'

/** Runs a study in this process, on a grid or on the files of one. */
export async function run(study: string, source: Grid | string[], values: Values = {}, previous?: Result) {
  const given = Array.isArray(source) ? { inputs: source } : { grid: source }
  const warnings: string[] = []
  const readOptions = { skipBadRows: values.skipBadRows === true }
  const onWarning = (message: Message) => warnings.push(withFlags(message))
  const outcome = await runStudy(await loadStudy(study), values, {
    ...given,
    previous,
    readOptions,
    onWarning,
  })
  const result = await completeResult(outcome)
  const column = (id: string, key: string) => {
    const table = result.tables.find((table) => table.id === id)!
    const wanted = table.columns.find((column) => column.key === key)!
    return Array.from({ length: rowCount(table) }, (_, row) =>
      cellAt(wanted, row, outcome.grid ?? given.grid),
    )
  }
  return { ...result, warnings, column }
}

export const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 5))
