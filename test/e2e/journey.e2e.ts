import { readFileSync } from 'node:fs'
import { colourOf } from '../../src-main/results/palette'
import { formatNumber } from '../../src-main/results/sentences/phrases'
import { gridscope, scratch } from '../support/cli'
import { expect, generated, test } from './app'

const [RED, GREEN] = [colourOf('red', 'light'), colourOf('green', 'light')]

test('an engineer opens a grid, attacks it, replays the failure, finds where it lies and exports a report', async ({
  app,
  page,
}) => {
  const grid = generated('transmission', '--size', '500')
  await app.open(grid)
  await expect(page.getByRole('banner')).toContainText(/500 nodes.*Synthetic/)
  await expect(page.getByRole('region', { name: 'Map' })).toContainText(/400 kV\s*220 kV/)
  expect(Math.min(await app.pixelsOf(RED), await app.pixelsOf(GREEN))).toBeGreaterThan(1000)

  await app.run('Attack')
  const { optimised, degree } = gridscope('attack', grid, '--strategy', 'degree,optimised', '--json').json()
    .scenarios
  await expect(app.headline).toContainText(
    `Losing ${optimised.removedFor[0.6]} of 500 nodes is enough to cut 60% of connections`,
  )
  const row = app.table.getByRole('row', { name: 'Attack by degree' })
  await expect(row.getByRole('gridcell')).toHaveText([
    'Attack by degree',
    ...Object.values(degree.removedFor).map(String),
  ])
  await expect(page.getByRole('img', { name: 'Loss curves' }).locator(`[stroke="${RED}"] path`)).toHaveCount(
    1,
  )
  await expect(page.locator('code')).toHaveText(
    'gridscope attack transmission --strategy random,degree,betweenness,cascading,optimised --runs 100',
  )

  const replay = page.getByRole('group', { name: 'Replay' })
  const redAt = async (step: number) => {
    await replay.getByRole('slider').fill(String(step))
    await app.settle()
    return app.pixelsOf(RED)
  }
  expect(await redAt(0)).toBe(0)
  expect(await redAt(optimised.removedFor[0.6])).toBeGreaterThan(8 * optimised.removedFor[0.6])
  await expect(replay).toContainText(/6\d(\.\d)?%\s+of connections cut/)

  await app.pick('Tables', 'Smallest sets found')
  const first = app.table.getByRole('gridcell').nth(1)
  await expect(first).toContainText('(')
  await first.click()
  await expect(app.inspector.getByRole('heading', { level: 2 })).toHaveText(await first.innerText())
  await expect(app.inspector).toContainText('removal 1')

  await app.run('Spatial correlation')
  await expect(page.getByRole('img', { name: 'Correlation, log axes' })).toBeVisible()
  await app.pick('Result', 'More')
  await expect(page.getByRole('region', { name: 'Result' })).toContainText(
    `${optimised.removedFor[0.9]} nodes`,
  )

  const storm = readFileSync(`${grid}/nodes.csv`, 'utf8')
    .split('\n')
    .filter((line) => /,(BE|NL),/.test(line))
  const outages = `${scratch({ 'storm.csv': `node\n${storm.map((line) => line.split(',')[0]).join('\n')}\n` })}/storm.csv`
  await app.run('Hotspots', { 'Node list or log': outages })
  const [hotspot] = gridscope('hotspots', grid, '--failed', outages, '--json').json().hotspots
  await expect(app.headline).toContainText(`near ${hotspot.name}: ${formatNumber(hotspot.failed)} of`)
  await expect(page.getByRole('combobox', { name: 'Map layer' }).getByRole('option')).toHaveCount(3)

  await app.button('Export report').click()
  await page.getByLabel('Title', { exact: true }).fill('Storm review')
  await expect(page.frameLocator('iframe').getByRole('heading', { level: 1 })).toHaveText('Storm review')
  const [download] = await Promise.all([page.waitForEvent('download'), app.button('HTML').click()])
  const html = readFileSync(await download.path(), 'utf8')
  for (const text of [
    `Losing ${optimised.removedFor[0.6]} of 500`,
    hotspot.name,
    'Loss curves',
    '<svg',
    'Synthetic data',
  ])
    expect(html).toContain(text)
})

test('one click on a sample leads to a result on the map', async ({ app }) => {
  await app.openSample('Transmission grid')
  await expect(app.headline).toHaveText(/\d+ of 900 nodes/)
  expect(await app.pixelsOf(RED)).toBeGreaterThan(50)
})

test('a national grid is drawn, a study on it can be cancelled, and its table scrolls to the end', async ({
  app,
  page,
}) => {
  await app.open(generated('national'))
  await expect(page.getByRole('banner')).toContainText('900,000 nodes')
  expect(await app.pixelsOf(colourOf('blue', 'light'))).toBeGreaterThan(5000)

  const form = await app.showStudy('Attack')
  await form.getByLabel('Random runs').fill('10000')
  await app.button('Run').click()
  await expect(page.getByRole('region', { name: 'Activity' })).toContainText('Removing nodes')
  await app.button('Cancel').click()
  await expect(app.button('Run')).toBeEnabled()
  await expect(page.getByRole('alert')).toHaveCount(0)

  await app.run('Central nodes')
  await app.table.press('End')
  await expect(app.table.locator('[aria-rowindex="900001"]')).toBeVisible()
})
