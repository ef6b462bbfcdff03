// How the window holds up with a national grid: npm run bench:window -- [GRID]
import { execFileSync } from 'node:child_process'
import type { Browser, Page } from '@playwright/test'
import type { WindowDriver } from '../../build/window-driver'
import { withWindow } from '../../build/with-window'
import { sample } from './harness'

const CYCLES = 6
const KEPT_RUNS = 10
const grid = process.argv[2] ?? sample('national')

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

await withWindow([], { width: 1920, height: 1080 }, async (app, server) => {
  const { page } = app
  console.log('| In the window | Measured |\n| --- | --- |')
  await timed('From choosing the folder to the drawn map', () => app.open(grid))
  await longestTask(app, 'panning and zooming', async () => {
    for (let move = 0; move < 8; move++) {
      await page.mouse.move(1000, 500)
      await page.mouse.wheel(0, move < 5 ? -120 : 200)
      await page.mouse.down()
      await page.mouse.move(1000 + 150 * (-1) ** move, 560, { steps: 12 })
      await page.mouse.up()
      await page.waitForTimeout(300)
    }
  })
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
})
