import { isUtf8 } from 'node:buffer'
import { InputError } from '../../errors'
import { guessCodePage } from '../code-page'
import { decoderFor } from '../decoder'
import type { ReadContext } from '../read-context'
import { readBytes, type Source } from '../source'

/** The code pages that byte 29 of the header can name. */
const LANGUAGE_DRIVERS: Record<number, string> = {
  0x03: '1252',
  0x7d: '1255',
  0x7e: '1256',
  0xc8: '1250',
  0xc9: '1251',
  0xca: '1254',
  0xcb: '1253',
}
const CODE_PAGE_NAMES: Record<string, string> = {
  65001: 'utf-8',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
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
  const [count, start, width] = [bytes.readUInt32LE(4), bytes.readUInt16LE(8), bytes.readUInt16LE(10)]
  if (width === 0 || start + count * width > bytes.length) throw damaged

  const body = bytes.subarray(start, start + count * width)
  const stated = codePage && (CODE_PAGE_NAMES[codePage] ?? codePage.replace(/^8859-?/, 'iso-8859-'))
  const encoding =
    context.options.encoding ??
    stated ??
    (isUtf8(body) ? 'utf-8' : (LANGUAGE_DRIVERS[bytes[29]] ?? guessCodePage(body, file, context)))
  const decoder = decoderFor(encoding, file)
  const textOf = (from: number, length: number): string =>
    (decoder.decode(bytes.subarray(from, from + length), { stream: true }) + decoder.decode())
      .replace(/\0.*/s, '')
      .trim()

  const fields: { name: string; offset: number; length: number; numeric: boolean }[] = []
  for (let at = 32, offset = 1; at + 32 < start && bytes[at] !== 13; offset += bytes[at + 16], at += 32) {
    if (offset + bytes[at + 16] > width) throw damaged
    fields.push({
      name: textOf(at, 11),
      offset,
      length: bytes[at + 16],
      numeric: 'NF'.includes(String.fromCharCode(bytes[at + 11])),
    })
  }
  return {
    count,
    record(index) {
      const at = start + index * width
      if (bytes[at] === 42) return undefined
      return fields.map(({ name, offset, length, numeric }) => {
        const text = textOf(at + offset, length)
        // A numeric id comes padded, as 12.000000, and an empty number as stars.
        return [name, numeric ? text.replace(/^\*+$|\.0*$/, '') : text]
      })
    },
  }
}
