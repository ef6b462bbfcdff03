import { stemOf } from '../../formats/bytes/source'
import { listed } from '../../results/sentences/phrases'

const SHORTEST_NAME = 3

/** A name for the grid of several loose files: what their names start with, or else the names themselves. */
export function nameOfLooseFiles(files: string[]): string {
  const stems = [...new Set(files.map(stemOf))]
  const words = stems.map((stem) => stem.split(/(?=[ _.-])/))
  const firstDifference = words[0].findIndex((word, i) => words.some((others) => others[i] !== word))
  const shared = words[0].slice(0, firstDifference < 0 ? undefined : firstDifference).join('')
  return stems.length === 1 || shared.length >= SHORTEST_NAME ? shared : listed(stems, 2)
}
