import type { Json } from '../results/json'

/** A seeded synthetic input. It is the default export of `NAME.sample.ts`. */
export interface Sample {
  name: string
  /** The name that a release gave it, which goes on working. */
  formerName?: string
  title: string
  description: string
  order: number
  /** What `size` counts ("nodes"), and its default. */
  size: { of: string; default: number; min: number; max: number }
  /** The study that opens with it in the window. `files` fills file parameters with names inside its folder. */
  firstStudy: { study: string; parameters?: Record<string, Json>; files?: Record<string, string> }
  /** Writes into an existing folder, and returns the paths that make the grid. */
  write(folder: string, settings: { seed: number; size: number }): Promise<string[]>
}
