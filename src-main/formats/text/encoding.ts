import { isUtf8 } from 'node:buffer'
import { concatenate } from '../../engine/arrays'
import { InputError } from '../../errors'
import { asBuffer, readBytes, type Source } from '../bytes/source'
import type { ReadContext } from '../import/read-context'
import { LIMITS, tooLarge } from '../limits'

const BLOCK = 2 ** 24

/** UTF-16, from its byte-order mark or from the zero in every other byte of Latin text. */
export function wideEncoding(head: Uint8Array): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le'
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be'
  const zeros = [0, 0]
  const length = Math.min(head.length, 512)
  for (let at = 0; at < length; at++) if (head[at] === 0) zeros[at % 2]++
  if (zeros[1] > length / 8 && zeros[1] > 8 * zeros[0]) return 'utf-16le'
  return zeros[0] > length / 8 && zeros[0] > 8 * zeros[1] ? 'utf-16be' : undefined
}

/** The start of a file as text, to recognise its format by. Only ASCII comes out right, but it does so in UTF-16 too. */
export function headOf(source: Source, length = 2048): string {
  const bytes = readBytes(source, 0, length)
  return wideEncoding(bytes) ? bytes.toString('latin1').replaceAll('\0', '') : bytes.toString('latin1')
}

/** The length of UTF-8's byte-order mark, or 0 if the text has none. */
export const bomLength = (head: Uint8Array): number =>
  head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf ? 3 : 0

async function toUtf8(bytes: Uint8Array, encoding: string, file: string): Promise<Buffer> {
  const { decoderFor } = await import('./decoder')
  const decoder = decoderFor(encoding, file)
  const blocks: Buffer[] = []
  // Streaming also avoids a shortcut in some versions of Node that reads windows-1252 as Latin-1.
  for (let at = 0; at < bytes.length; at += BLOCK)
    blocks.push(Buffer.from(decoder.decode(bytes.subarray(at, at + BLOCK), { stream: true })))
  const size = blocks.reduce((sum, block) => sum + block.length, 0)
  if (size > LIMITS.bytesInMemory) throw tooLarge(size, LIMITS.bytesInMemory, file)
  return asBuffer(concatenate(Uint8Array, blocks))
}

/**
 * The whole file as UTF-8 with no byte-order mark. A legacy code page comes from `--encoding`, else from what the
 * file `declared`, else from a guess, which is reported.
 */
export async function readUtf8(source: Source, context: ReadContext, declared?: string): Promise<Buffer> {
  const bytes = readBytes(source)
  const file = source.name
  if (/^(fffe0000|0000feff)/.test(bytes.toString('hex', 0, 4)))
    throw new InputError('The text is in UTF-32, which is not read.', 'Save it as UTF-8.', { file })
  const wide = wideEncoding(bytes)
  if (wide) return toUtf8(bytes, wide, file)
  const text = bytes.subarray(bomLength(bytes))
  if (isUtf8(bytes)) return text
  const named = context.options.encoding ?? declared
  if (named) return toUtf8(text, named, file)
  const { guessCodePage } = await import('./code-page')
  return toUtf8(text, guessCodePage(bytes, file, context), file)
}

/** The whole file as a string, for formats that are never very large. */
export async function readText(source: Source, context: ReadContext): Promise<string> {
  const longestString = 511 * 2 ** 20
  if (source.size > longestString) throw tooLarge(source.size, longestString, source.name)
  return (await readUtf8(source, context)).toString()
}
