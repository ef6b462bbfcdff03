import { isUtf8 } from 'node:buffer'
import { analyse } from 'chardet'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import type { ReadContext } from '../import/read-context'
import { decoderFor } from './decoder'

const WESTERN = 'windows-1252'
const WORDS_SAMPLED = 2000

/** The commonest letters of each script. A few names are too little for a statistical detector, but enough for these. */
const SCRIPTS: Record<string, RegExp> = {
  'windows-1256': /[اليمونربتةدعسه]/gu,
  'windows-1251': /[оеаинтсрвлкмдп]/gu,
  'windows-1253': /[αοιετσνηυρπκμλάίόές]/gu,
}

/** The first words that hold a byte beyond ASCII, each with its offset. */
function foreignWords(bytes: Buffer): { word: Buffer; at: number }[] {
  const inWord = (byte: number): boolean => byte > 127 || ((byte | 32) >= 97 && (byte | 32) <= 122)
  const words = []
  for (let at = 0; at < bytes.length && words.length < WORDS_SAMPLED; at++) {
    if (bytes[at] < 128) continue
    let start = at
    while (start > 0 && inWord(bytes[start - 1])) start--
    while (at < bytes.length && inWord(bytes[at])) at++
    words.push({ word: bytes.subarray(start, Math.min(at, start + 80)), at: start })
  }
  return words
}

function likeliestCodePage(sample: Buffer, file: string): string {
  const foreign = sample.filter((byte) => byte > 127).length
  const latin = sample.filter((byte) => byte > 64 && byte < 128).length
  const [detected] = analyse(sample)
  const isUsable = detected && foreign > 40 && !/^(UTF|ASCII|ISO-2022|ISO-8859-1$)/.test(detected.name)
  if (isUsable && detected.confidence > 80) return detected.name
  // Western names have an accent here and there; other scripts have no ASCII letters at all.
  const isLatinScript = foreign < 2 * latin || foreign < 3
  if (isLatinScript) return isUsable && detected.confidence > 30 ? detected.name : WESTERN
  const hits = (encoding: string): number =>
    decoderFor(encoding, file).decode(sample).match(SCRIPTS[encoding])?.length ?? 0
  return Object.keys(SCRIPTS).reduce((best, other) => (hits(other) > hits(best) ? other : best))
}

/** Guesses the code page of text that is not UTF-8. It warns of the guess, with a word by which the user can check it. */
export function guessCodePage(bytes: Buffer, file: string, context: ReadContext): string {
  const words = foreignWords(bytes)
  const invalid = words.filter(({ word }) => !isUtf8(word))
  if (2 * invalid.length <= words.length) {
    const row = invalid.length
      ? bytes.subarray(0, invalid[0].at).filter((byte) => byte === 10).length + 1
      : undefined
    throw new InputError(
      'The text is UTF-8, but holds bytes of another encoding or is cut short.',
      phrase`Correct it and save it as UTF-8, or name its encoding with ${option('encoding')}.`,
      { file, row },
    )
  }
  const sample = Buffer.concat(words.flatMap(({ word }) => [word, Buffer.from(' ')]))
  const encoding = likeliestCodePage(sample, file)
  const example = decoderFor(encoding, file).decode(invalid[0].word, { stream: true })
  context.report({
    check: 'encoding',
    severity: 'warning',
    message: phrase`${file}: The text is not UTF-8, and was read as ${encoding}, which gives “${example}”. If that is wrong, name the code page with ${option('encoding')}.`,
  })
  return encoding
}
