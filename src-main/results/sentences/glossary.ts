/** A piece of a sentence. `term` is set if the piece is the first use of that term. */
export interface SentencePiece {
  text: string
  term?: string
}

/** A term as a whole word, in the singular or the plural. */
function patternOf(term: string): RegExp {
  const stem = term.replace(/[.*+?^${}()|[\]\\]/g, '\\$&').replace(/ex$/, '(?:ex|ices)')
  return new RegExp(`(?<![\\p{L}\\p{N}])${stem}s?(?![\\p{L}\\p{N}])`, 'iu')
}

export const usesTerm = (text: string, term: string): boolean => patternOf(term).test(text)

/** Cuts a text at the first use of each term. Longer terms are matched first, so "cut vertex" wins over "cut". */
export function splitAtTerms(text: string, terms: string[]): SentencePiece[] {
  const [term, ...shorter] = terms.toSorted((a, b) => b.length - a.length)
  if (term === undefined) return text ? [{ text }] : []
  const found = patternOf(term).exec(text)
  if (!found) return splitAtTerms(text, shorter)
  const before = splitAtTerms(text.slice(0, found.index), shorter)
  const unused = shorter.filter((other) => !before.some((piece) => piece.term === other))
  return [
    ...before,
    { text: found[0], term },
    ...splitAtTerms(text.slice(found.index + found[0].length), unused),
  ]
}
