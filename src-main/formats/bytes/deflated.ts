// A member of a zip that stays packed until it is read, since XML is many times its packed size.
// zlib inflates it; archives.ts says why no ZIP library does.
import { constants, crc32, createInflateRaw, inflateRawSync } from 'node:zlib'
import { InputError } from '../../errors'

export interface Deflated {
  name: string
  size: number
  deflated: Uint8Array
  checksum: number
}

/** The start of a member can be read without inflating the rest. */
const HEAD_BYTES = 2 ** 13
/** More packed bytes than any packer needs for the first `HEAD_BYTES`. */
const PACKED_HEAD_BYTES = 2 ** 14

export const damagedArchive = (file: string): InputError =>
  new InputError('The archive is damaged or cut short.', 'Copy or pack it again.', { file })

/** The member's bytes, at least up to `end`. */
export function inflate({ name, size, deflated, checksum }: Deflated, end = size): Buffer {
  const limit = { maxOutputLength: size + 1, chunkSize: 2 ** 18 }
  try {
    if (end <= HEAD_BYTES && end < size)
      return inflateRawSync(deflated.subarray(0, PACKED_HEAD_BYTES), {
        ...limit,
        finishFlush: constants.Z_SYNC_FLUSH,
      })
    const bytes = inflateRawSync(deflated, limit)
    if (bytes.length === size && crc32(bytes) === checksum) return bytes
  } catch {
    // Refused below.
  }
  throw damagedArchive(name)
}

export async function* inflatedBlocks({ name, size, deflated, checksum }: Deflated): AsyncIterable<Buffer> {
  let length = 0
  let sum = 0
  const inflater = createInflateRaw({ chunkSize: 2 ** 20 })
  inflater.end(deflated)
  try {
    for await (const block of inflater as AsyncIterable<Buffer>) {
      length += block.length
      if (length > size) break
      sum = crc32(block, sum)
      yield block
    }
  } catch {
    throw damagedArchive(name)
  }
  if (length !== size || sum !== checksum) throw damagedArchive(name)
}
