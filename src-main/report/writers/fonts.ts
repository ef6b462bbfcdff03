import { readFile, stat } from 'node:fs/promises'
import { InputError } from '../../errors'
import { packagePath } from '../../package-root'

const LARGEST_FONT = 64 * 2 ** 20

export const FONT_FOLDER = packagePath('out/fonts')
export const OUR_FONT = {
  normal: `${FONT_FOLDER}/DejaVuSansCondensed.ttf`,
  bold: `${FONT_FOLDER}/DejaVuSansCondensed-Bold.ttf`,
}

/** A run of text in scripts that our font lacks, with the marks and wide punctuation that go with them. */
export const OTHER_SCRIPTS =
  /((?:[^\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Armenian}\p{sc=Georgian}\p{sc=Common}\p{sc=Inherited}]\p{M}*|[\u3000-\u30ff\uff00-\uffef])+)/u

/** A collection's tables are placed from the start of the file, so its first font needs only its directory moved there. */
function firstOfCollection(bytes: Buffer): Buffer {
  const start = bytes.readUInt32BE(12)
  return bytes.copyWithin(0, start, start + 12 + 16 * bytes.readUInt16BE(start + 4))
}

export async function readFont(file: string): Promise<Uint8Array> {
  const found = await stat(file).catch(() => undefined)
  if (!found?.isFile()) throw new InputError('The font cannot be read.', 'Check its path.', { file })
  if (found.size > LARGEST_FONT)
    throw new InputError('The font is larger than 64 MB.', 'Choose one for a single script.', {
      file,
      code: 'past-limit',
    })
  const bytes = await readFile(file)
  const kind = bytes.length > 64 ? bytes.toString('latin1', 0, 4) : ''
  if (kind === 'ttcf' && bytes.readUInt32BE(12) + 12 < bytes.length) return firstOfCollection(bytes)
  if (['\0\x01\0\0', 'OTTO', 'true'].includes(kind)) return bytes
  throw new InputError('The font is not a TrueType or OpenType file.', 'Choose a .ttf, .otf or .ttc file.', {
    file,
  })
}
