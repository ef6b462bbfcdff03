import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { chromium } from '@playwright/test'
import { browserOptions } from './chromium'
import { serve, type Served } from './serve'
import { WindowDriver } from './window-driver'

/** Opens the built app on these inputs in a headless browser, with no recent projects, for as long as `use` takes. */
export async function withWindow(
  inputs: string[],
  { width, height, dark }: { width: number; height: number; dark?: boolean },
  use: (app: WindowDriver, server: Served) => Promise<unknown>,
): Promise<void> {
  const home = mkdtempSync(join(tmpdir(), 'gridscope-home-'))
  const server = await serve(inputs, { GRIDSCOPE_HOME: home })
  const browser = await chromium.launch(await browserOptions())
  try {
    const page = await browser.newPage({ viewport: { width, height }, colorScheme: dark ? 'dark' : 'light' })
    page.on('console', (message) => console.error(`[${message.type()}] ${message.text()}`))
    page.on('pageerror', (error) => console.error(`[error] ${error.stack}`))
    await page.goto(server.url)
    const app = new WindowDriver(page)
    await app.settle()
    await use(app, server)
  } finally {
    await browser.close()
    await server.stop()
    rmSync(home, { recursive: true })
  }
}
