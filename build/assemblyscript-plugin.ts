import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs'
import type { Plugin } from 'vite'

const CACHE = '.cache/wasm'
const FLAGS = [
  '-O3',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--noAssert',
  '--importMemory',
  '--use',
  'abort=',
]

async function compiled(file: string): Promise<Buffer> {
  const binary = `${CACHE}/${createHash('sha256').update(FLAGS.join()).update(readFileSync(file)).digest('hex')}.wasm`
  if (!existsSync(binary)) {
    const { main } = await import('assemblyscript/asc')
    const partial = `${binary}.${process.pid}`
    mkdirSync(CACHE, { recursive: true })
    const { error, stderr } = await main([file, '--outFile', partial, ...FLAGS])
    if (error) throw new Error(`${file} does not compile:\n${stderr.toString()}`)
    renameSync(partial, binary)
  }
  return readFileSync(binary)
}

/** `import bytes from './NAME.as.ts?wasm'` gives that AssemblyScript file as WebAssembly, inside the bundle. */
export const assemblyScript = (): Plugin => ({
  name: 'assemblyscript',
  enforce: 'pre',
  async load(id) {
    if (id.endsWith('.as.ts?wasm'))
      return `export default Uint8Array.from(atob('${(await compiled(id.slice(0, -'?wasm'.length))).toString('base64')}'), (byte) => byte.charCodeAt(0))`
  },
})
