import type { ImportFinding } from '../grid/grid'
import type { Compute } from '../task'
import type { ReadOptions } from './read-options'

export interface ReadContext {
  options: ReadOptions
  compute?: Compute
  report(finding: ImportFinding): void
  /** Column names to look for in a header, beside those of node and line tables. */
  expected?: string[]
}
