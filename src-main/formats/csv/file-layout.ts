import type { Range } from '../../engine/arrays'
import type { Source } from '../bytes/source'
import type { DecimalMark } from '../table/numbers'

/** All that is needed to parse any part of a delimited file. Plain data. */
export interface Layout {
  /** UTF-8: the file itself, or its text in memory if it was packed or in another encoding. */
  source: Source
  separator: number
  header: string[]
  headless: boolean
  marks: DecimalMark[]
  /** The rows of data as byte ranges, each of whole rows, and the line of the file on which the first starts. */
  ranges: Range[]
  firstLine: number
  bytesPerRow: number
}
