import { percent } from '../../../results/sentences/phrases'
import type { RecordAnalysis } from '../analysis/analysis'

/** A finding that touches this share of the figures is told beside them. */
const SERIOUS_SHARE = 0.1

export interface LogCheck {
  check: string
  /** The rows that it concerns, or for gaps the days. */
  count: number
  sentence: string
  /** Set if it changes how the figures should be read: what page one says of it. */
  caveat?: string
  /** Its sentence points to single rows or assets, so a public report leaves it out. */
  namesRows?: boolean
}

export type Check = (analysis: RecordAnalysis) => LogCheck | undefined

export const seriousIf = (share: number, caveat: (share: string) => string): string | undefined =>
  share >= SERIOUS_SHARE ? caveat(percent(share)) : undefined
