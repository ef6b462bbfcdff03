// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const OLDEST_NODE = [20, 19]
const INSTALL_STAMP = 'node_modules/.gridscope-installed'
const BUILD_STAMP = 'out/.built'
const SOURCES = ['src-main', 'src-renderer', 'resources', 'build']

/**
 * Runs npm, and leaves with its exit code if it fails.
 * @param {string} args
 * @returns {void}
 */
function npm(args) {
  const { status } = spawnSync(`npm ${args}`, { shell: true, stdio: 'inherit' })
  if (status !== 0) process.exit(status ?? 1)
}

/** @returns {void} */
function install() {
  const wanted = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex')
  if (existsSync(INSTALL_STAMP) && readFileSync(INSTALL_STAMP, 'utf8') === wanted) return
  console.error('Installing the dependencies…')
  npm('ci --ignore-scripts --include=dev --no-audit --no-fund --loglevel=error')
  writeFileSync(INSTALL_STAMP, wanted)
}

/** @returns {void} */
function build() {
  const sources = SOURCES.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  )
  const newest = Math.max(
    ...[...sources, INSTALL_STAMP, 'electron.vite.config.ts'].map((path) => statSync(path).mtimeMs),
  )
  if (existsSync(BUILD_STAMP) && statSync(BUILD_STAMP).mtimeMs > newest) return
  console.error('Building…')
  npm('run --silent build')
  writeFileSync(BUILD_STAMP, '')
}

const [major, minor] = process.versions.node.split('.').map(Number)
if (major < OLDEST_NODE[0] || (major === OLDEST_NODE[0] && minor < OLDEST_NODE[1])) {
  console.error(
    `Gridscope needs Node ${OLDEST_NODE.join('.')} or later, and this is ${process.versions.node}.`,
  )
  process.exit(1)
}
install()
build()
