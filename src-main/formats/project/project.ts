import type { Edits } from '../../grid/edits'
import type { Grid } from '../../grid/grid'
import type { Message } from '../../messages'
import type { Json } from '../../results/json'
import type { Result } from '../../results/result'

export type Settings = Record<string, Json | undefined>

/** A study's result, with all that is needed to show it and to run it again. */
export interface SavedResult {
  study: string
  values: Settings
  seed?: number
  command: string
  seconds: number
  /** The edits that it was run with. */
  edits: Edits
  warnings: Message[]
  result: Result
  ownGrid?: Grid
}

/** All that a `.gridscope` file holds. */
export interface Project {
  /** The grid as it was read, without the edits. Only studies that need no grid leave it out. */
  grid?: Grid
  /** Each state of the edits; the last is the present one. */
  history: Edits[]
  results: SavedResult[]
  /** The window's forms, by study, and where it was looking. */
  settings: Record<string, Settings>
  view: Settings
  /** The files that settings name, by the handles that stand for them there. */
  attachments: Record<string, Uint8Array>
}
