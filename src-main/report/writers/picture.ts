import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { initWasm, Resvg } from '@resvg/resvg-wasm'
import { packagePath } from '../../package-root'
import { OUR_FONT } from './fonts'

/** About 250 dots an inch on the page. */
const PIXELS_PER_UNIT = 2.5

let ready: Promise<void> | undefined

/** Turns figures into PNG pictures, for word processors, few of which draw SVG alike. */
export async function pictureMaker(ownFont?: Uint8Array): Promise<(svg: string) => Uint8Array> {
  const wasm = createRequire(packagePath('package.json')).resolve('@resvg/resvg-wasm/index_bg.wasm')
  ready ??= initWasm(readFile(wasm))
  await ready
  const fontBuffers: Uint8Array[] = await Promise.all(Object.values(OUR_FONT).map((path) => readFile(path)))
  if (ownFont) fontBuffers.push(ownFont)
  return (svg) => {
    const drawing = new Resvg(svg, { fitTo: { mode: 'zoom', value: PIXELS_PER_UNIT }, font: { fontBuffers } })
    const image = drawing.render()
    const png = image.asPng()
    image.free()
    drawing.free()
    return png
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
