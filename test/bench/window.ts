// How the window holds up with a national grid: npm run bench:window -- [GRID]
// And with an outage log, by default a synthetic one as long as Kentucky's: npm run bench:window -- --log [FILE...]
import { execFileSync } from 'node:child_process'
import { parseArgs } from 'node:util'
import type { Browser, Page } from '@playwright/test'
import type { Served } from '../../build/serve'
import type { WindowDriver } from '../../build/window-driver'
import { withWindow } from '../../build/with-window'
import { sample } from './harness'
import { KENTUCKY_ROWS, syntheticLog } from './jobs/outages'

const CYCLES = 6
const KEPT_RUNS = 10
const { values, positionals } = parseArgs({ allowPositionals: true, options: { log: { type: 'boolean' } } })

async function timed(what: string, work: () => Promise<unknown>) {
  const started = performance.now()
  await work()
  console.log(`| ${what} | ${((performance.now() - started) / 1000).toFixed(2)} s |`)
}

/** The browser reports only tasks of over 50 ms. */
async function longestTask(app: WindowDriver, what: string, work: () => Promise<unknown>) {
  const { page } = app
  await page.evaluate(`window.longest = 0
    window.watcher ??= new PerformanceObserver((list) => list.getEntries().forEach(({ duration }) => (longest = Math.max(longest, duration))))
    watcher.observe({ type: 'longtask' })`)
  await work()
  await app.settle()
  const longest = await page.evaluate<number>('longest')
  console.log(
    `| Longest main-thread task while ${what} | ${longest ? `${Math.round(longest)} ms` : 'under 50 ms'} |`,
  )
}

async function megabytes(page: Page, hostPid: number) {
  const session = await (page.context().browser() as Browser).newBrowserCDPSession()
  await (await page.context().newCDPSession(page)).send('HeapProfiler.collectGarbage')
  const { processInfo } = await session.send('SystemInfo.getProcessInfo')
  const resident = (pids: number[]) =>
    Math.round(
      String(execFileSync('ps', ['-o', 'rss=', '-p', pids.join()]))
        .split('\n')
        .reduce((sum, kb) => sum + Number(kb), 0) / 1024,
    )
  return `${resident([hostPid])} + ${resident(processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id))}`
}

function panAndZoom(app: WindowDriver) {
  const { page } = app
  return longestTask(app, 'panning and zooming', async () => {
    for (let move = 0; move < 8; move++) {
      await page.mouse.move(1000, 500)
      await page.mouse.wheel(0, move < 5 ? -120 : 200)
      await page.mouse.down()
      await page.mouse.move(1000 + 150 * (-1) ** move, 560, { steps: 12 })
      await page.mouse.up()
      await page.waitForTimeout(300)
    }
  })
}

async function measureLog(app: WindowDriver, files: string[]) {
  const { page } = app
  await timed('From choosing the log to its drawn hotspots', () => app.open(files))
  await panAndZoom(app)
  await app.button('Fit').click()
  const form = await app.showStudy('Outage record')
  const lastYear = (await form.getByLabel('To', { exact: true }).getAttribute('max'))!.slice(0, 4)
  await form.getByText('Causes that do not count').click()
  const filters = {
    'the days': () => form.getByLabel('From').fill(`${Number(lastYear) - 2}-01-01`),
    'a cause': () => form.getByRole('checkbox').first().check(),
    'the weather': () => form.getByLabel('Weather', { exact: true }).selectOption('storms'),
  }
  await longestTask(app, 'filtering', async () => {
    for (const [what, choose] of Object.entries(filters))
      await timed(`From choosing ${what} to the drawn result`, async () => {
        await choose()
        await app.settle()
      })
  })
  await longestTask(app, 'listing a cell and replaying the worst event', async () => {
    for (const table of ['Hotspots', 'Events']) {
      await app.pick('Tables', table)
      await app.table.getByRole('row').nth(1).click()
      await app.settle()
      if (table === 'Hotspots') await app.button('Back to all rows').click()
    }
    await app.button('Replay').click()
    await page.waitForTimeout(8000)
  })
}

async function measureGrid(app: WindowDriver, server: Served, grid: string) {
  const { page } = app
  await timed('From choosing the folder to the drawn map', () => app.open(grid))
  await panAndZoom(app)
  await timed('The attack study as the form offers it, to the drawn result', () => app.run('Attack'))
  await longestTask(app, 'replaying an attack', async () => {
    await app.button('Replay').click()
    await page.waitForTimeout(8000)
    await app.button('Pause').click()
  })
  await app.pick('Tables', 'All steps')
  await longestTask(app, 'scrolling millions of rows', async () => {
    await app.table.hover()
    for (let turn = 0; turn < 60; turn++) await page.mouse.wheel(0, turn % 10 ? 400 : 300_000)
  })
  const withOneRun = await megabytes(page, server.pid)
  for (let seed = 2; seed <= KEPT_RUNS; seed++)
    await app.run('Attack', { 'Random runs': '1', Seed: String(seed) })
  await page.waitForTimeout(3000)
  console.log(
    `| Host + page memory with one and with ${KEPT_RUNS} kept runs (MB) | ${withOneRun}, ${await megabytes(page, server.pid)} |`,
  )
  await (await app.showStudy('Attack')).getByLabel('Random runs').fill('10000')
  await app.button('Run').click()
  await page.waitForTimeout(2000)
  await timed('Cancelling a running study', async () => {
    await app.button('Cancel').click()
    await page.waitForFunction(() => !document.querySelector('progress'))
  })
  const memory = []
  for (let cycle = 0; cycle < CYCLES; cycle++) {
    if (cycle > 0) await app.open(grid)
    await app.closeGrid()
    memory.push(await megabytes(page, server.pid))
  }
  console.log(
    `| Host + page memory after each of ${CYCLES} open-and-close cycles (MB) | ${memory.join(', ')} |`,
  )
}

await withWindow([], { width: 1920, height: 1080 }, (app, server) => {
  console.log('| In the window | Measured |\n| --- | --- |')
  if (values.log) return measureLog(app, positionals.length > 0 ? positionals : [syntheticLog(KENTUCKY_ROWS)])
  return measureGrid(app, server, positionals[0] ?? sample('national'))
})
