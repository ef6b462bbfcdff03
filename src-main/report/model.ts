import type { Towns } from '../grid/atlas'
import type { Scenario } from '../grid/changes/changes'
import type { Grid } from '../grid/grid'
import type { RunOutput } from '../project/project'
import type { Tile } from '../results/key-figures'
import type { Table } from '../results/tables/table'

/** One study's result, as a report takes it in. */
export interface Section extends RunOutput {
  study: string
  command: string
  /** The grid that it ran on. */
  grid?: Grid
  /** In a public edition, which has no grid: the towns that its maps of areas may name. */
  towns?: Towns
  /** Set for a run that was kept in a project. `outdated` if its scenario has been edited since. */
  kept?: { number: number; name?: string; scenario: Scenario; outdated: boolean }
}

export interface InputChecksum {
  name: string
  bytes: number
  sha256: string
}

/** A grid, and what was found about it. */
export interface Subject {
  grid?: Grid
  /** Where its files lie, which a report must not print. */
  paths?: string[]
  sources: InputChecksum[]
  /** The files that its studies read beside it. Their names may be those of assets, so a public edition omits them. */
  sideSources?: InputChecksum[]
  sections: Section[]
}

export interface Figure {
  title: string
  readonly svg: string
  caption?: string
  /** The size of `svg`, with its legends. */
  size: { width: number; height: number }
}

export interface TextTable {
  title?: string
  header: string[]
  numeric: boolean[]
  rows: string[][]
  footnote?: string
}

export type Block =
  | { kind: 'paragraph'; text: string; style?: 'lead' | 'small' | 'code' | 'warning' }
  | { kind: 'subheading'; text: string }
  | { kind: 'list'; items: string[]; style?: 'lead' }
  /** A few key figures in large type, side by side. */
  | { kind: 'tiles'; tiles: Tile[] }
  /** One figure across the page, or two side by side. */
  | { kind: 'figures'; figures: Figure[] }
  | ({ kind: 'table' } & TextTable)
  | { kind: 'terms'; terms: [term: string, meaning: string][] }

export interface Chapter {
  title: string
  blocks: Block[]
}

/** What each format is written from. */
export interface Report {
  title: string
  byline: string
  /** A data: address of a PNG or JPEG image. */
  logo?: string
  /** The user's own font, for scripts that ours lacks. */
  font?: Uint8Array
  paper: 'A4' | 'Letter'
  findings: string[]
  /** Page one. */
  summary: Block[]
  /** Up to three more pages for a policy maker. */
  brief: Chapter[]
  /** The technical annex. */
  annex: Chapter[]
  /** The full tables, for the workbook. */
  tables: { name: string; table: Table; grid?: Grid }[]
}

/** Figures are drawn this wide, or half as wide, and scaled to the page. */
export const FIGURE_WIDTH = 680

export const ANNEX_TITLE = 'Technical annex'

export const INKS = {
  text: '#1c2733',
  muted: '#55616f',
  accent: '#0b62a0',
  rule: '#d9dee4',
  shade: '#f4f6f8',
  warning: '#7a4a00',
  warningGround: '#fdf1d6',
}
