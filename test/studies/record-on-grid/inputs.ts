import { readGrid } from '../../../src-main/formats/import/read-grid'
import { scratch } from '../../support/cli'

/** A log of outages that last two hours, one every third day from 2021 on, with these further columns. */
export function logOf(header: string, rows: (string | number)[]) {
  const startOf = (row: number) => new Date(Date.UTC(2021, 0, 1 + 3 * row, 10)).toISOString().slice(0, 16)
  return `start,minutes,${header}\n${rows.map((cells, row) => `${startOf(row)},120,${cells}`).join('\n')}\n`
}

export const gridOf = (files: Record<string, string>) => readGrid([scratch(files)])

export const times = <Item>(count: number, item: Item) => Array.from({ length: count }, () => item)
