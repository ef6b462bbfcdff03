import type { DerivedLines } from '../grid/derived-grid'
import type { Advice } from './advice'
import type { Chart } from './charts/chart'
import type { Findings } from './findings'
import type { Json } from './json'
import { keyFigure, type KeyFigure } from './key-figures'
import type { Layer } from './layer'
import { capitalised } from './sentences/phrases'
import type { Table } from './tables/table'

/** What a study found, as plain data. The terminal, the window and the report all show it from this alone. */
export interface Result extends Answer, Figures {
  /** The first table is the one that `--out` writes. */
  tables: Table[]
  findings?: Findings
}

export interface Answer {
  /** One plain sentence with its numbers: "Losing 9 of 585 nodes cuts 60% of connections." */
  headline: string
  /** The headline for a public report. Needed if the headline names a node or line, by name or by id. */
  anonymous?: string
  /** What to do about it, most urgent first. What gains nothing is dropped. */
  recommended?: Advice[]
  /** The same, a sentence each. A run that an earlier release saved has only these. */
  advice?: string[]
  /** Further findings and caveats, a sentence or two each. */
  notes?: string[]
  /** Its figures were recorded in the field, and not simulated. */
  observed?: boolean
  /** What `--json` prints. */
  summary: { [key: string]: Json | undefined }
  /** No answer exists, as for a power flow that diverges. The headline says why, and the command exits with 1. */
  noAnswer?: boolean
}

export interface Figures {
  charts: Chart[]
  /** The first layer is shown when the result opens. */
  layers: Layer[]
  /** Next steps, offered as buttons. */
  actions?: Action[]
  derived?: DerivedLines
}

export interface Action {
  label: string
  study: string
  /** The result's own files are passed on under their keys, but for any that is null here. */
  parameters?: Record<string, Json>
  /** Fills file parameters with tables of this result: `{ failed: 'rounds' }`. */
  tables?: Record<string, string>
}

/** A study that states no key figures is known by the numbers of its summary. */
function summaryFigures({ summary }: Result): KeyFigure[] {
  return Object.entries(summary).flatMap(([key, value]) => {
    const words = key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    return typeof value === 'number' ? [keyFigure(capitalised(words), value, '', { tile: false })] : []
  })
}

/** A run that an earlier release saved gives its figures no unit and no basis. */
export function keyFiguresOf(result: Result): KeyFigure[] {
  const basis = result.observed ? 'observed' : 'modelled'
  const figures = result.findings?.figures ?? summaryFigures(result)
  return figures.map((figure) => Object.assign({ unit: '', basis }, figure))
}
