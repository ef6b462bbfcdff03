import type { Categories } from '../../../src-main/engine/record/log'
import type { ReadOptions } from '../../../src-main/formats/import/read-grid'
import type { OutageLog } from '../../../src-main/grid/grid'
import { read } from '../support'

export const readLogText = (text: string, options?: ReadOptions) => read({ 'log.csv': text }, options)

export const logOf = async (text: string, options?: ReadOptions) => (await readLogText(text, options)).log!

/** In UTC, as 2024-07-08 06:00:00. */
export const utc = (instant: number) => new Date(instant).toISOString().slice(0, 19).replace('T', ' ')

export const starts = ({ start }: OutageLog) => [...start].map(utc)

export const minutes = ({ start, end }: OutageLog) =>
  [...start].map((from, row) => (end[row] - from) / 60_000)

export const labels = (column?: Categories) =>
  column && [...column.codes].map((code) => column.labels[code] ?? '')
