// Opens the Electron window where it can, and otherwise the same app in the browser.
import { spawnSync } from 'node:child_process'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { ELECTRON_PACKAGE, electronBinary, hasDisplay } from './electron-binary.js'

const BROWSER_FLAGS = /^--(browser|port|no-open)/

const args = process.argv.slice(2)

/**
 * The download has no time limit, since a connection may be slow. It shows its progress, and Ctrl+C stops it.
 * @returns {void}
 */
function downloadElectron() {
  console.error('Downloading Electron (once; `npm start -- --browser` does without it)…')
  const { env } = process
  const proxy = env.HTTPS_PROXY ?? env.https_proxy ?? env.npm_config_https_proxy ?? env.npm_config_proxy
  spawnSync(process.execPath, [join(ELECTRON_PACKAGE, 'install.js')], {
    stdio: ['ignore', 'inherit', 'inherit'],
    env: proxy ? { ...env, HTTPS_PROXY: proxy, ELECTRON_GET_USE_PROXY: '1' } : env,
  })
}

/** @returns {string | undefined} Why there is no window; undefined once it has run and closed. */
function runElectron() {
  if (args.some((arg) => BROWSER_FLAGS.test(arg))) return 'The browser was asked for'
  if (!hasDisplay()) return 'There is no display for the Electron window'
  if (!electronBinary() && !process.env.ELECTRON_SKIP_BINARY_DOWNLOAD) downloadElectron()
  const binary = electronBinary()
  if (!binary) return 'Electron could not be downloaded'
  console.error('Opening the Electron window.')
  const { status, signal } = spawnSync(binary, ['.', ...args], { stdio: 'inherit' })
  return status === 0 || signal === 'SIGINT' ? undefined : 'Electron could not run here'
}

const reason = runElectron()
if (reason) {
  console.error(`${reason}, so Gridscope opens in the browser.`)
  process.argv.splice(2, Infinity, 'serve', ...args.filter((arg) => arg !== '--browser'))
  await import(pathToFileURL(resolve('out/main/cli.cjs')).href)
}
