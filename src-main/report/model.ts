import type { Grid } from '../grid/grid'
import type { Message } from '../messages'
import type { Result } from '../results/result'
import type { Table } from '../results/table'

/** One study's result, as a report takes it in. */
export interface Section {
  study: string
  result: Result
  command: string
  warnings: Message[]
  /** The grid that the result's tables refer to, where that is not the subject's. */
  ownGrid?: Grid
}

export interface Source {
  name: string
  bytes: number
  sha256: string
}

/** A grid, and what was found about it. */
export interface Subject {
  grid?: Grid
  sources: Source[]
  sections: Section[]
}

export interface Figure {
  title: string
  svg: string
  caption?: string
}

export interface TextTable {
  title?: string
  header: string[]
  numeric: boolean[]
  rows: string[][]
  footnote?: string
}

export type Block =
  | { kind: 'paragraph'; text: string; style?: 'lead' | 'small' | 'code' }
  | { kind: 'subheading'; text: string }
  | { kind: 'list'; items: string[]; style?: 'lead' }
  /** One figure across the page, or two side by side. */
  | { kind: 'figures'; figures: Figure[] }
  | ({ kind: 'table' } & TextTable)
  | { kind: 'terms'; terms: [term: string, meaning: string][] }

export interface Chapter {
  title: string
  blocks: Block[]
}

/** What the PDF, the HTML page and the workbook are each written from. */
export interface Report {
  title: string
  byline: string
  /** A data: address of a PNG or JPEG image. */
  logo?: string
  paper: 'A4' | 'Letter'
  /** Page one. */
  summary: Block[]
  chapters: Chapter[]
  /** The full tables, for the workbook. */
  tables: { name: string; table: Table; grid?: Grid }[]
}

/** Figures are drawn this wide, or half as wide, and scaled to the page. */
export const FIGURE_WIDTH = 680
