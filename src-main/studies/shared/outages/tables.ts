import { capitalised } from '../../../results/sentences/phrases'
import type { Column, Table } from '../../../results/tables/table'

const MOST_IN_WORDS = 10

/** A column of the user's own names, if any outage has one. */
export function outageNameColumns(rows: { name: string }[]): Column[] {
  const values = rows.map(({ name }) => name)
  if (!values.some(Boolean)) return []
  return [{ key: 'contingency', title: 'Contingency', kind: 'text', values, sensitive: true }]
}

export interface OutageDescription {
  /** What is lost. */
  loss: string
  /** What the loss does, without naming anything. */
  harm: string
  /** Where it does that. */
  where?: string
}

const DESCRIPTION_TITLES = [
  ['loss', 'Loss of'],
  ['harm', 'What it does'],
  ['where', 'Where'],
] as const

/** The worst outages, for a reader who knows places and not ids. Parallel circuits read the same, and share a row. */
export function worstOutagesTable<Row>(ranked: Row[], describe: (row: Row) => OutageDescription): Table {
  const distinct = new Map<string, OutageDescription>()
  for (const row of ranked) {
    const description = describe(row)
    distinct.set(JSON.stringify(description), description)
    if (distinct.size === MOST_IN_WORDS) break
  }
  const columns = DESCRIPTION_TITLES.map(([key, title]) => ({
    key,
    title,
    kind: 'text' as const,
    values: Array.from(distinct.values(), ({ [key]: text }) => (text ? capitalised(text) : '')),
    sensitive: key !== 'harm',
  }))
  return {
    id: 'worst',
    title: 'The worst, in words',
    columns: columns.filter(({ values }) => values.some(Boolean)),
  }
}
