import type { ImportFinding } from '../../grid/grid'
import type { Compute } from '../../task'
import type { BadRows } from './bad-rows'
import type { ReadOptions } from './read-options'

export interface ReadContext {
  options: ReadOptions
  compute?: Compute
  report(finding: ImportFinding): void
  /** Where bad rows are gathered. Without it, the first bad row is an error. */
  badRows?: BadRows
  /** Column names to look for in a header, beside those of node and line tables. */
  expected?: string[]
}
