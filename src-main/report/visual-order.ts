import createBidi from 'bidi-js'

const bidi = createBidi()
const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}]/u

/**
 * A text as pieces to be set from left to right. pdfmake knows nothing of direction, but its font engine joins and
 * reverses any one word in a right-to-left script; so each such run becomes one word, with spaces that do not break.
 */
export function inVisualOrder(text: string): string[] {
  if (!RIGHT_TO_LEFT.test(text)) return [text]
  const embedding = bidi.getEmbeddingLevels(text, 'ltr')
  const { levels } = embedding
  const runs: number[][] = []
  for (const at of bidi.getReorderedIndices(text, embedding)) {
    const run = runs.at(-1)
    if (run && levels[run[0]] === levels[at]) run.push(at)
    else runs.push([at])
  }
  return runs.map((run) => {
    const characters = run.map((at) => (levels[at] % 2 && bidi.getMirroredCharacter(text[at])) || text[at])
    const seen = characters.join('')
    return RIGHT_TO_LEFT.test(seen) ? characters.reverse().join('').replaceAll(' ', '\u00a0') : seen
  })
}
