import { inflateSync } from 'node:zlib'
import { InputError } from '../../errors'

const PNG_SIGNATURE_BYTES = 8
/** A PNG chunk has its length and type before its data, and a checksum after. */
const CHUNK_HEAD_BYTES = 8
const CHUNK_TAIL_BYTES = 4
const MOST_BYTES_CHECKED = 2 ** 28

export const damagedLogoError = (): InputError =>
  new InputError('The logo is damaged.', 'Save it again as a PNG or JPEG image.')

/** The image in a data: address. */
export const logoBytes = (logo: string): Buffer => Buffer.from(logo.slice(logo.indexOf(',') + 1), 'base64')

/** Whether this is a PNG image whose pixels cannot be inflated. */
export function isDamagedPng(bytes: Buffer): boolean {
  if (bytes[0] !== 0x89) return false
  const pixels: Buffer[] = []
  for (let at = PNG_SIGNATURE_BYTES; at + CHUNK_HEAD_BYTES <= bytes.length;) {
    const start = at + CHUNK_HEAD_BYTES
    const end = start + bytes.readUInt32BE(at)
    if (bytes.toString('latin1', at + 4, start) === 'IDAT') pixels.push(bytes.subarray(start, end))
    at = end + CHUNK_TAIL_BYTES
  }
  try {
    inflateSync(Buffer.concat(pixels), { maxOutputLength: MOST_BYTES_CHECKED })
    return false
  } catch (error) {
    // A RangeError only says that the image is larger than what is checked.
    return !(error instanceof RangeError)
  }
}

/** The size in pixels of a PNG or JPEG image. */
export function imageSize(bytes: Buffer): { width: number; height: number } | undefined {
  if (bytes[0] === 0x89)
    return bytes.length < 24 ? undefined : { width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) }
  // A JPEG is a chain of segments, and the one that starts the frame holds the size.
  for (let at = 2; at + 9 < bytes.length; at += 2 + bytes.readUInt16BE(at + 2))
    if ([0xc0, 0xc1, 0xc2].includes(bytes[at + 1]))
      return { width: bytes.readUInt16BE(at + 7), height: bytes.readUInt16BE(at + 5) }
  return undefined
}
