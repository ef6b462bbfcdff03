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
