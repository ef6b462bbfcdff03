import type { Answer } from '../../results/result'
import { counted, formatNumber } from '../../results/sentences/phrases'
import type { SpectrumAnalysis } from './analysis'

export function spectrumSentences({
  grid,
  islandNodes,
  eigenvalues,
  weakestCut,
}: SpectrumAnalysis): Omit<Answer, 'summary'> {
  const { nodes, lines, conductance } = weakestCut
  const notes = [`The lowest eigenvalue above 0 is ${formatNumber(eigenvalues[0])}.`]
  if (islandNodes.length < grid.nodes.count)
    notes.push(
      `This is the largest island, with ${formatNumber(islandNodes.length)} of ${counted(grid.nodes.count, 'node')}; each other island adds an eigenvalue of 0.`,
    )
  return {
    headline: `The weakest cut found is ${counted(lines, 'line')} between ${counted(nodes, 'node')} and the other ${formatNumber(islandNodes.length - nodes)}, with a conductance of ${formatNumber(conductance)}.`,
    notes,
  }
}
