import { isUtf8 } from 'node:buffer'
import { crc32, gunzipSync } from 'node:zlib'
import { InputError } from '../../errors'
import { LIMITS, sizeText } from '../limits'
import { damagedArchive } from './deflated'
import { memorySource, readBytes, type Source } from './source'

/** How much more one input may expand to, over all the archives within it. */
export interface ExpansionAllowance {
  bytes: number
}

export const allowanceFor = ({ size }: Source): ExpansionAllowance => ({
  bytes: Math.min(LIMITS.bytesInMemory, Math.max(LIMITS.freeExpansionBytes, LIMITS.expansion * size)),
})

const overflowing = (file: string): InputError =>
  new InputError(
    `The archive expands past the limit of ${LIMITS.expansion} times its size, or ${sizeText(LIMITS.bytesInMemory)}.`,
    'If you trust it, unpack it and open its files.',
    { file },
  )

export function gunzip(source: Source, allowance: ExpansionAllowance): Source {
  const packed = readBytes(source)
  try {
    const bytes = gunzipSync(packed, { maxOutputLength: Math.max(1, allowance.bytes), chunkSize: 2 ** 20 })
    allowance.bytes -= bytes.length
    return memorySource(source.name.replace(/\.gz$/i, ''), bytes)
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE'
      ? overflowing(source.name)
      : damagedArchive(source.name)
  }
}

export interface ArchiveMember {
  name: string
  /** Still packed, and named as the archive is. */
  open(): Source
  extract(): Buffer
}

/** Bytes 128 to 255 of code page 437. */
const DOS_LETTERS =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0'

/** A name that is not UTF-8 is read in the format's own code page, so that two such names stay distinct. */
function memberName(bytes: Buffer): string {
  const name = isUtf8(bytes)
    ? bytes.toString()
    : bytes.toString('latin1').replace(/[\x80-\xff]/g, (letter) => DOS_LETTERS[letter.charCodeAt(0) - 128])
  return name.replaceAll('\\', '/')
}

/** A zip's files, from its directory. A member is expanded on demand, never past its stated size, and checked. */
export function zipMembers(source: Source, allowance: ExpansionAllowance): ArchiveMember[] {
  const file = source.name
  const zip = readBytes(source)
  const guarded = <T>(work: () => T): T => {
    try {
      return work()
    } catch (error) {
      throw error instanceof InputError ? error : damagedArchive(file)
    }
  }
  const wide = (at: number): number => Number(zip.readBigUInt64LE(at))

  function memberAt(at: number): ArchiveMember {
    if (zip.readUInt32LE(at) !== 0x02014b50) throw damagedArchive(file)
    const nameEnd = at + 46 + zip.readUInt16LE(at + 28)
    const fields = [24, 20, 42].map((offset) => zip.readUInt32LE(at + offset))
    // Zip64 keeps whichever of these overflowed in an extra field.
    for (
      let extra = nameEnd;
      extra + 4 <= nameEnd + zip.readUInt16LE(at + 30);
      extra += 4 + zip.readUInt16LE(extra + 2)
    )
      if (zip.readUInt16LE(extra) === 1)
        for (let field = 0, next = extra - 4; field < 3; field++)
          if (fields[field] === 0xffffffff) fields[field] = wide((next += 8))
    const [size, packedSize, local] = fields
    const open = (): Source => {
      const method = zip.readUInt16LE(at + 10)
      if (zip[at + 8] & 1 || (method !== 0 && method !== 8))
        throw new InputError(
          'The archive has a password, or an unusual compression.',
          'Unpack it and open its files.',
          { file },
        )
      if ((allowance.bytes -= size) < 0) throw overflowing(file)
      const start = local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28)
      const packed = zip.subarray(start, start + packedSize)
      const checksum = zip.readUInt32LE(at + 16)
      if (method === 8) return { name: file, size, deflated: packed, checksum }
      if (packed.length !== size || crc32(packed) !== checksum) throw damagedArchive(file)
      return memorySource(file, packed)
    }
    return {
      name: memberName(zip.subarray(at + 46, nameEnd)),
      open: () => guarded(open),
      extract: () => readBytes(guarded(open)),
    }
  }

  return guarded(() => {
    const end = zip.lastIndexOf('PK\x05\x06', undefined, 'latin1')
    const end64 = end >= 20 && zip.readUInt32LE(end - 20) === 0x07064b50 ? wide(end - 12) : -1
    if (end < 0) throw damagedArchive(file)
    const count = end64 < 0 ? zip.readUInt16LE(end + 10) : wide(end64 + 32)
    if (count > LIMITS.files)
      throw new InputError(
        `The archive holds more than ${LIMITS.files} files, which is the limit.`,
        'Pack only the grid.',
        { file },
      )
    let at = end64 < 0 ? zip.readUInt32LE(end + 16) : wide(end64 + 48)
    return Array.from({ length: count }, () => {
      const member = memberAt(at)
      at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32)
      return member
    })
  })
}
