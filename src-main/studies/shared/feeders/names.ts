// Lines, devices and spans of time, as the sentences about feeders name them.
import { DEVICE_KINDS, lineOfEnd, nodeAtEnd, otherEnd } from '../../../engine/feeders/devices'
import type { Grid } from '../../../grid/grid'
import { lineLabel, nodeLabel } from '../../../grid/lookup'
import { inWords } from '../../../results/amounts'
import { hoursInWords } from '../../../results/sentences/phrases'
import { nodeInWords } from '../node-names'
import type { Units } from '../supply/units'

export const lineInWords = (grid: Grid, line: number): string => `the line ${lineLabel(grid, line)}`

/** "at Mill Street, towards 12 High Street". */
export function endInWords(grid: Grid, end: number): string {
  const [near, far] = [end, otherEnd(end)].map((own) => nodeAtEnd(grid.lines, own))
  return `at ${nodeInWords(grid, near)} towards ${nodeLabel(grid, far)}`
}

export const deviceInWords = ({ devices }: Grid, end: number): string => DEVICE_KINDS[devices?.kind[end] ?? 0]

export const isGridEnd = ({ lines }: Grid, end: number): boolean => lineOfEnd(end) < lines.count

/** "97 minutes", "0.42 minutes". */
export const minutesInWords = (hours: number): string => inWords({ value: 60 * hours, unit: 'minutes' })

/** "6 minutes", "1.5 hours". */
export const waitInWords = (hours: number): string =>
  hours < 1 ? minutesInWords(hours) : hoursInWords(hours)

/** Whom the indices are means over. */
export function customerNoun({ network, unit }: Units): string {
  if (network.customers) return 'customer'
  return unit === 'MW' ? 'supply point' : 'node'
}
