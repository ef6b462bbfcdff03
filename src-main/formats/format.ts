import type { Compute } from '../compute/task'
import type { Finding, Grid } from '../grid/grid'
import type { ReadOptions } from './read-options'
import type { Source } from './source'
import type { Sheet } from './table/sheet'

export interface ReadContext {
  options: ReadOptions
  compute?: Compute
  report(finding: Finding): void
  /** Column names to look for in a header, beside those of node and line tables. */
  expected?: string[]
}

/** A file in the company it came in, since a shapefile is several. */
export interface InputFile {
  source: Source
  /** The file beside it that has the same name and this extension. */
  sibling(extension: string): Source | undefined
}

/** What a file holds: tables, which join with those of other files, or a whole grid, which such tables add to. */
export type Content = { sheets: Sheet[] } | { grid: Grid }

/** The default export of a format's file. `catalogue.ts` says which files it gets. */
export type Format = (file: InputFile, context: ReadContext) => Content | Promise<Content>
