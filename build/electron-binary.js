import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

export const ELECTRON_PACKAGE = 'node_modules/electron'

/**
 * Electron's program, if it has been downloaded. Importing the package to ask would start the download.
 * @returns {string | undefined}
 */
export function electronBinary() {
  const note = join(ELECTRON_PACKAGE, 'path.txt')
  const binary = existsSync(note) ? join(ELECTRON_PACKAGE, 'dist', readFileSync(note, 'utf8').trim()) : ''
  return existsSync(binary) ? binary : undefined
}

/** @returns {boolean} */
export const hasDisplay = () =>
  process.platform !== 'linux' || !!(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
