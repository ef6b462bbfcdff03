import type { Answer } from '../../results/result'
import { counted, formatNumber, percent } from '../../results/sentences/phrases'
import type { SparsifiedGrid } from './analysis'

function headlineOf({ chosen, before, after, epsilon }: SparsifiedGrid): string {
  const lines = counted(before, 'line')
  if (after !== before)
    return `${formatNumber(after)} of ${lines} (${percent(after / before)}) match the whole within a measured ε of ${formatNumber(chosen.error, 3)}.`
  return epsilon
    ? `All ${lines} are kept: no smaller sample was within ε = ${epsilon}.`
    : `All ${lines} are kept.`
}

export function sparsifySentences(found: SparsifiedGrid): Omit<Answer, 'summary'> {
  const { grid, chosen, before, after, epsilon, parts } = found
  const notes: string[] = []
  if (epsilon && after > 0.9 * before)
    notes.push(
      `This grid is sparse already, with ${formatNumber((2 * before) / grid.nodes.count, 1)} lines at a node on average, so little can go.`,
    )
  if (parts) notes.push(`Lines were sampled within ${counted(parts, 'part')} of high conductance.`)
  if (chosen.error >= 1) notes.push('An error of 1 or more guarantees little; keep more lines.')
  return { headline: headlineOf(found), notes }
}
