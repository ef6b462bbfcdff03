import createBidi from 'bidi-js'

const bidi = createBidi()
const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}]/u

const LETTER = RIGHT_TO_LEFT.source
/** A name: right-to-left words, and the numbers and hyphens among and after them. */
const NAME = new RegExp(`${LETTER}(?:[\\p{M}\\d /-]*${LETTER}|\\p{M}| ?\\d+(?![\\d.,]*\\d))*`, 'gu')
const LEFT_TO_RIGHT_MARK = '\u200e'

/**
 * Ends each right-to-left name with a direction mark. Otherwise the next number or name would be set as a part of it.
 */
export const withNamesApart = (text: string): string => text.replace(NAME, `$&${LEFT_TO_RIGHT_MARK}`)

/**
 * A text as pieces to be set from left to right. pdfmake knows nothing of direction, but its font engine joins and
 * reverses any one word in a right-to-left script; so each such run becomes one word, with spaces that do not break.
 */
export function inVisualOrder(sentence: string): string[] {
  if (!RIGHT_TO_LEFT.test(sentence)) return [sentence]
  const text = withNamesApart(sentence)
  const embedding = bidi.getEmbeddingLevels(text, 'ltr')
  const { levels } = embedding
  const runs: number[][] = []
  for (const at of bidi.getReorderedIndices(text, embedding)) {
    const run = runs.at(-1)
    if (text[at] === LEFT_TO_RIGHT_MARK) continue
    if (run && levels[run[0]] === levels[at]) run.push(at)
    else runs.push([at])
  }
  return runs.map((run) => {
    const characters = run.map((at) => (levels[at] % 2 && bidi.getMirroredCharacter(text[at])) || text[at])
    const seen = characters.join('')
    return RIGHT_TO_LEFT.test(seen) ? characters.reverse().join('').replaceAll(' ', '\u00a0') : seen
  })
}
