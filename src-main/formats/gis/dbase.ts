// dBASE tables. The reader in shpjs ignores the language byte, lacks the code pages of DOS and keeps deleted records.
import { isAscii, isUtf8 } from 'node:buffer'
import { InputError } from '../../errors'
import { readBytes, type Source } from '../bytes/source'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { guessCodePage } from '../text/code-page'
import { decoderFor, isEncoding } from '../text/decoder'

/** Each code page, and the values of byte 29 of the header that name it. 0x57 means only "this machine's". */
const LANGUAGE_DRIVERS: Record<string, number[]> = {
  437: [0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b],
  737: [0x6a, 0x86],
  850: [0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37],
  852: [0x1f, 0x22, 0x23, 0x40, 0x64, 0x87],
  857: [0x6b, 0x88],
  860: [0x24],
  861: [0x67],
  863: [0x1c, 0x6c],
  865: [0x08, 0x17, 0x66],
  866: [0x26, 0x65],
  874: [0x50, 0x7c],
  932: [0x13, 0x7b],
  936: [0x4d, 0x7a],
  949: [0x4e, 0x79],
  950: [0x4f, 0x78],
  1250: [0xc8],
  1251: [0xc9],
  1252: [0x03, 0x58, 0x59],
  1253: [0xcb],
  1254: [0xca],
  1255: [0x7d],
  1256: [0x7e],
  1257: [0xcc],
}

const FIELD_BYTES = 32
const END_OF_FIELDS = 13
/** A record starts with an asterisk if it was deleted, and else with a space. */
const DELETED = 42

/** The user's encoding, else the .cpg file's, else UTF-8 if the text fits it, else the header's, else a guess. */
function encodingOf(
  body: Buffer,
  driver: number,
  codePage: string | undefined,
  file: string,
  context: ReadContext,
): string {
  const stated = codePage?.replace(/^8859-?/, 'iso-8859-')
  const given = context.options.encoding ?? (stated && isEncoding(stated) ? stated : undefined)
  if (given) return given
  if (stated && !isAscii(body))
    context.report(
      warning(
        'encoding',
        { file },
        `The .cpg file says “${stated.slice(0, 40)}”, which is no code page, and was ignored.`,
      ),
    )
  if (isUtf8(body)) return 'utf-8'
  const named = Object.keys(LANGUAGE_DRIVERS).find((page) => LANGUAGE_DRIVERS[page].includes(driver))
  return named ?? guessCodePage(body, file, context)
}

/** A numeric id comes padded, as 12.000000 or 1.20000000000e+001, and an empty number as stars. */
function plainNumber(text: string): string {
  if (/^\*+$/.test(text)) return ''
  if (/^[-+]?[\d.]+e[-+]?\d+$/i.test(text) && Number.isFinite(Number(text))) return String(Number(text))
  return /^-?\d*\.\d*$/.test(text) ? text.replace(/\.?0*$/, '') || '0' : text
}

/** A shapefile's attribute table. `record` gives names and values, or undefined for a record that was deleted. */
export function openDbase(
  source: Source,
  codePage: string | undefined,
  context: ReadContext,
): { count: number; record(index: number): [string, string][] | undefined } {
  const bytes = readBytes(source)
  const file = source.name
  const damaged = new InputError('The attribute table is damaged or cut short.', 'Export the layer again.', {
    file,
  })
  if (bytes.length < 33) throw damaged
  const count = bytes.readUInt32LE(4)
  const start = bytes.readUInt16LE(8)
  const width = bytes.readUInt16LE(10)
  if (width === 0 || start + count * width > bytes.length) throw damaged

  const body = bytes.subarray(start, start + count * width)
  const decoder = decoderFor(encodingOf(body, bytes[29], codePage, file, context), file)
  const textOf = (from: number, length: number): string => {
    // Streaming avoids a shortcut in some versions of Node that reads windows-1252 as Latin-1.
    const text = decoder.decode(bytes.subarray(from, from + length), { stream: true }) + decoder.decode()
    return text.replace(/\0.*/s, '').trim()
  }

  const fields: { name: string; offset: number; length: number; numeric: boolean }[] = []
  let offset = 1
  for (let at = 32; at + FIELD_BYTES < start && bytes[at] !== END_OF_FIELDS; at += FIELD_BYTES) {
    const type = String.fromCharCode(bytes[at + 11])
    const length = bytes[at + 16]
    if (offset + length > width) throw damaged
    fields.push({ name: textOf(at, 11), offset, length, numeric: type === 'N' || type === 'F' })
    offset += length
  }
  return {
    count,
    record(index) {
      const at = start + index * width
      if (bytes[at] === DELETED) return undefined
      return fields.map(({ name, offset, length, numeric }) => {
        const text = textOf(at + offset, length)
        return [name, numeric ? plainNumber(text) : text]
      })
    },
  }
}
