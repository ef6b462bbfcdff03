import type { cutOf } from '../../engine/spectral/cuts'
import type { Answer } from '../../results/result'
import { counted, formatNumber } from '../../results/sentences/phrases'

export function cutSentences(
  nodes: number,
  { volume, cut, conductance }: ReturnType<typeof cutOf>,
): Omit<Answer, 'summary'> {
  const sizes = `The area of ${counted(nodes, 'node')} has a volume of ${formatNumber(volume)} and a cut of ${formatNumber(cut)}`
  if (Number.isNaN(conductance))
    return { headline: `${sizes}.`, notes: ['It has no conductance, since one side has no lines.'] }
  return { headline: `${sizes}: a conductance of ${formatNumber(conductance)}.`, notes: [] }
}
