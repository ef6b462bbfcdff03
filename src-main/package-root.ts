import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** A path inside the installed package, whether this code runs from source or from the build. */
export function packagePath(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url))
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder)
  // Worker threads and Python cannot look inside Electron's archive, so the packed app keeps their files beside it.
  return join(folder.replace(/app\.asar$/, 'app.asar.unpacked'), ...parts)
}

export function productVersion(): string {
  return (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version
}
