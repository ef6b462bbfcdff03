import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import type { Plugin } from 'vite'

const SUFFIX = '?wasm'
const PREFIX = '\0packaged-wasm:'

/**
 * `import bytes from 'PACKAGE/FILE?wasm'` gives a package's WebAssembly inside the bundle, which is all that a Spark
 * executor gets.
 */
export const packagedWasm = (): Plugin => ({
  name: 'packaged-wasm',
  enforce: 'pre',
  resolveId: (id) =>
    /^[a-z@]/.test(id) && id.endsWith(SUFFIX) ? PREFIX + id.slice(0, -SUFFIX.length) : undefined,
  load(id) {
    if (!id.startsWith(PREFIX)) return undefined
    const bytes = readFileSync(createRequire(import.meta.url).resolve(id.slice(PREFIX.length)))
    return `export default Buffer.from('${bytes.toString('base64')}', 'base64')`
  },
})
