import type { Grid } from '../grid/grid'
import type { Joining } from './assemble/checks/health'
import type { Source } from './bytes/source'
import type { ReadContext } from './import/read-context'
import type { Sheet } from './table/sheet'

/** A file to read, with access to the files beside it, which a shapefile needs. */
export interface InputFile {
  source: Source
  /** Named by the user, and not just found in a folder or an archive. */
  chosen: boolean
  /** The file beside it that has the same name and this extension. */
  sibling(extension: string): Source | undefined
}

/** What a file holds: tables, which join with those of other files, or a whole grid, which such tables add to. */
export type Content = { sheets: Sheet[] } | { grid: Grid; alternatives?: Joining['slowAlternatives'] }

/** The default export of a format's file. `catalogue.ts` says which files it gets. */
export type Format = (file: InputFile, context: ReadContext) => Content | Promise<Content>

/** The default export of a format that has several files. `bundles.ts` says which files it gets. */
export type Bundle = (files: InputFile[], context: ReadContext) => Promise<{ grid: Grid; used: InputFile[] }>
