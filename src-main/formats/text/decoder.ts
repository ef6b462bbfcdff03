import iconv from 'iconv-lite'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'

type Decoder = Pick<TextDecoder, 'decode' | 'encoding'>

const CODE_PAGE_NAMES = new Map(
  Object.entries({ 65001: 'utf-8', 932: 'shift_jis', 936: 'gbk', 949: 'euc-kr', 950: 'big5' }),
)

function findDecoder(name: string): Decoder | undefined {
  const page = /^(?:cp|ansi|oem|ibm|dos|windows)?[ -]?(\d+)$/i.exec(name)?.[1]
  const webName = page
    ? (CODE_PAGE_NAMES.get(page) ?? `windows-${page}`)
    : name.replace(/^utf-?16$/i, 'utf-16le')
  try {
    return new TextDecoder(webName)
  } catch {
    // The web's standard has none of the code pages of DOS, which take one byte a letter.
    const encoding = `cp${page}`
    if (!page || !iconv.encodingExists(encoding)) return undefined
    return { encoding, decode: (bytes) => (bytes ? iconv.decode(bytes as Buffer, encoding) : '') }
  }
}

export const isEncoding = (name: string): boolean => findDecoder(name) !== undefined

export function decoderFor(encoding: string, file: string): Decoder {
  const decoder = findDecoder(encoding)
  if (decoder) return decoder
  throw new InputError(
    `The text encoding “${encoding}” is unknown.`,
    phrase`Give ${option('encoding')} a name such as utf-8, windows-1252 or windows-1256.`,
    { file },
  )
}
