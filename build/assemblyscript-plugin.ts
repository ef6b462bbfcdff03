import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs'
import type { Plugin } from 'vite'

const CACHE = '.cache/wasm'
const FLAGS = ['--enable', 'simd', '--runtime', 'stub', '--importMemory', '--use', 'abort=']
const FOR_SPEED = ['-O3', '--noAssert']
/** Constants start above address 0, so that an access through an address that was never set is caught too. */
const FOR_CHECKS = ['-O1', '--debug', '--memoryBase', '1024']

async function compiled(source: string, flags: string[], file: string): Promise<Buffer> {
  const binary = `${CACHE}/${createHash('sha256').update(flags.join()).update(source).digest('hex')}.wasm`
  if (!existsSync(binary)) {
    const { main } = await import('assemblyscript/asc')
    const partial = `${binary}.${process.pid}`
    mkdirSync(CACHE, { recursive: true })
    const readFile = (name: string): string | null => (name === 'kernel.ts' ? source : null)
    const { error, stderr } = await main(['kernel.ts', '--outFile', partial, ...flags], { readFile })
    if (error) throw new Error(`${file} does not compile:\n${stderr.toString()}`)
    renameSync(partial, binary)
  }
  return readFileSync(binary)
}

/** `import bytes from './NAME.as.ts?wasm'` gives that AssemblyScript file as WebAssembly, inside the bundle. */
export const assemblyScript = ({ checkBounds = false } = {}): Plugin => ({
  name: 'assemblyscript',
  enforce: 'pre',
  async load(id) {
    if (!id.endsWith('.as.ts?wasm')) return undefined
    const file = id.slice(0, -'?wasm'.length)
    const source = readFileSync(file, 'utf8')
    const bytes = checkBounds
      ? await compiled(
          (await import('./bounds-checks.ts')).withBoundsChecks(source),
          [...FLAGS, ...FOR_CHECKS],
          file,
        )
      : await compiled(source, [...FLAGS, ...FOR_SPEED], file)
    return `export default Uint8Array.from(atob('${bytes.toString('base64')}'), (byte) => byte.charCodeAt(0))`
  },
})
