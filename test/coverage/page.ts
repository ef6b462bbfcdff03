import { randomUUID } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from '@playwright/test'

/** While coverage is measured, records what the page runs. The function returned saves that beside Node's own results. */
export async function recordCoverage(page: Page) {
  const folder = process.env.NODE_V8_COVERAGE
  if (!folder) return async () => {}
  await page.coverage.startJSCoverage({ resetOnNavigation: false })
  return async () => {
    const scripts = await page.coverage.stopJSCoverage()
    const result = scripts.map(({ scriptId, url, functions }) => ({ scriptId, url, functions }))
    writeFileSync(join(folder, `page-${randomUUID()}.json`), JSON.stringify({ result }))
  }
}
