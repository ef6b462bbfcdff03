import { InputError } from '../errors'
import { option, phrase } from '../messages'

export function decoderFor(encoding: string, file: string): TextDecoder {
  try {
    return new TextDecoder(
      encoding.replace(/^(?:cp|ansi ?)?(125\d|874)$/i, 'windows-$1').replace(/^utf-?16$/i, 'utf-16le'),
    )
  } catch {
    throw new InputError(
      `The text encoding “${encoding}” is unknown.`,
      phrase`Give ${option('encoding')} a name such as utf-8, windows-1252 or windows-1256.`,
      { file },
    )
  }
}
