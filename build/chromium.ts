import { execSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { chromium, type LaunchOptions } from '@playwright/test'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
]

function installedBrowser(): string | undefined {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
  return [...onPath, ...USUAL_PLACES, chromium.executablePath()].find(existsSync)
}

/** The Chromium inside an npm package, with the libraries and fonts that a bare Linux machine lacks. */
async function packagedBrowser(): Promise<LaunchOptions> {
  const { default: packaged } = await import('@sparticuz/chromium')
  // The package unpacks its libraries only on AWS, and does not export the function that does it.
  const unpacker = pathToFileURL(resolve('node_modules/@sparticuz/chromium/build/esm/lambdafs.js')).href
  const { inflate } = (await import(unpacker)) as { inflate(archive: string): Promise<string> }
  const libraries = await inflate(resolve('node_modules/@sparticuz/chromium/bin/al2023.tar.br'))
  const executablePath = await packaged.executablePath()
  const fonts = existsSync('/etc/fonts') ? '/etc/fonts' : join(libraries, '../fonts')
  return {
    executablePath,
    env: { ...process.env, LD_LIBRARY_PATH: join(libraries, 'lib'), FONTCONFIG_PATH: fonts },
  }
}

/** A browser for tests and screenshots. CHROMIUM names a program, or is `packaged` to pass over the system's. */
export async function browserOptions(): Promise<LaunchOptions> {
  const chosen = process.env.CHROMIUM ?? installedBrowser()
  if (chosen && chosen !== 'packaged') return { executablePath: chosen, args: ['--disable-quic'] }
  if (process.platform === 'linux' && process.arch === 'x64') return packagedBrowser()
  execSync('npx playwright install chromium', { stdio: 'inherit' })
  return {}
}
