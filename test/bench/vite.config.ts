import { defineConfig } from 'vite'
import { assemblyScript } from '../../build/assemblyscript-plugin.ts'
import { packagedWasm } from '../../build/packaged-wasm-plugin.ts'

export default defineConfig({ plugins: [assemblyScript(), packagedWasm()] })
