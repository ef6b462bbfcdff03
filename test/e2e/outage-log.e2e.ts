import type { Page } from '@playwright/test'
import { cellToCenterChild } from 'h3-js'
import type { WindowDriver } from '../../build/window-driver'
import { RAMPS } from '../../src-main/results/palette'
import { formatNumber } from '../../src-main/results/sentences/phrases'
import { scratch } from '../support/cli'
import { MIDDLE_CELL, townLog } from '../support/town-log'
import { expect, expectAccessible, test } from './app'

const { rows, csv } = townLog()
const outages = (kept: unknown[]) => `${formatNumber(kept.length)} outages`
const since = (day: string) => rows.filter(({ start }) => start >= Date.parse(day))
const mapOf = (page: Page) => page.getByRole('application')

async function drop(app: WindowDriver, text: string) {
  await app.page.evaluate((text) => {
    const dataTransfer = new DataTransfer()
    dataTransfer.items.add(new File([text], 'town.csv'))
    dispatchEvent(new DragEvent('drop', { dataTransfer }))
  }, text)
  await expect(app.page.getByRole('region', { name: 'Result' })).toContainText('Observed')
  await app.settle()
}

test('a dropped log is mapped at once, and its filters keep the view', async ({ app, page }) => {
  await drop(app, csv)
  await expect(app.headline).toContainText(outages(since('2023-01-01')))
  await expect(page.locator('body')).not.toContainText(/0 nodes|Scenario/)
  expect(await app.pixelsOf(RAMPS.observed.light[7])).toBeGreaterThan(100)

  const scale = page.locator('.leaflet-control-scale-line')
  const scaleBar = () => scale.evaluate((bar) => [bar.textContent, bar.clientWidth])
  const whole = await scaleBar()
  await app.button('Zoom in').click()
  await expect.poll(scaleBar).not.toEqual(whole)
  await app.settle()
  const near = await scaleBar()
  const form = await app.showStudy('Outage record')
  await expect(form.getByLabel('From')).toHaveAttribute('min', '2022-01-01')
  await form.getByLabel('From').fill('2023-02-01')
  const late = since('2023-02-01')
  await expect(app.headline).toContainText(outages(late))
  await form.getByText('Show only these causes').click()
  await form.getByRole('checkbox', { name: 'Trees, limbs' }).check()
  await expect(app.headline).toContainText(outages(late.filter(({ cause }) => cause === 'Trees, limbs')))
  await app.settle()
  expect(await scaleBar()).toEqual(near)
  await expect(page.locator('code')).toHaveText(
    "gridscope outages town.csv --from 2023-02-01 --causes 'Trees, limbs' --cell-km 0.5",
  )
})

for (const colorScheme of ['light', 'dark'] as const)
  test(`a cell lists its interruptions, and an event replays, in the ${colorScheme} theme`, async ({
    app,
    page,
  }) => {
    await page.emulateMedia({ colorScheme })
    await drop(app, csv)
    await page.getByText('Causes that do not count').click()
    await expectAccessible(page, 'a log')
    const calendar = page.getByRole('figure', { name: 'Each day' }).getByRole('presentation')
    const { width, height } = (await calendar.boundingBox())!
    await calendar.hover({ position: { x: 0.73 * width, y: height / 4 } })
    await expect(page.getByRole('tooltip')).toHaveText(/September 2022\s*Gap in the log/)

    const inMiddle = rows.filter(({ cell }) => cell === MIDDLE_CELL)
    await mapOf(page).hover(await app.middleOfMap())
    const customers = formatNumber(inMiddle.reduce((sum, row) => sum + row.customers, 0))
    await expect(page.getByRole('tooltip')).toContainText(`Customers cut off: ${customers}`)
    await mapOf(page).click(await app.middleOfMap())
    await expect(app.headline).toContainText(outages(inMiddle))
    await expect(app.table).toHaveAttribute('aria-rowcount', String(inMiddle.length + 1))
    await expectAccessible(page, 'a cell')
    await app.button('Cells').click()
    await expect(app.table.getByRole('row', { selected: true })).toContainText(
      cellToCenterChild(MIDDLE_CELL, 8),
    )

    await app.pick('Tables', 'Events')
    await app.table.getByRole('row').nth(1).click()
    const replay = page.getByRole('group', { name: 'Replay' })
    await expect(replay).toContainText('2023-03-10 17:02: 18,300 customers out')
    await app.settle()
    const darkest = RAMPS.observed[colorScheme][7]
    const atPeak = await app.pixelsOf(darkest)
    await expectAccessible(page, 'an event')
    await replay.getByRole('slider').press('End')
    await expect(replay).toContainText('2023-03-11')
    await expect.poll(() => app.pixelsOf(darkest)).toBeLessThan(atPeak / 2)
  })

test('a log without places gives the map’s room to its charts and tables', async ({ app, page }) => {
  await drop(app, townLog({ hasPlaces: false }).csv)
  await expect(page.getByRole('region', { name: 'Map' })).toBeHidden()
  await expectAccessible(page, 'a log without places')
  await app.button(/import finding/).click()
  await expect(page.getByRole('region', { name: 'Summary' })).toContainText(
    `This outage log has ${formatNumber(rows.length)} rows from 2022 to 2023.`,
  )
  await expect(await app.showStudy('Attack')).toContainText('needs a grid')
})

test('a log joins the open grid, and a project brings both back', async ({ app, page }) => {
  await page.evaluate('window.showSaveFilePicker = undefined')
  await app.open(
    scratch({
      'nodes.csv': 'id,lon,lat\na,-84.6,38\nb,-84.5,38.04\nc,-84.4,38\n',
      'lines.csv': 'from,to\na,b\nb,c\n',
    }),
  )
  await app.run('Central nodes')
  await drop(app, csv)
  await app.run('Outage record', { 'Customers served': '5000' })
  const headline = await app.headline.innerText()
  const path = `${scratch()}/town.gridscope`
  const [download] = await Promise.all([page.waitForEvent('download'), app.fromMenu('Save the project')])
  await download.saveAs(path)
  await app.closeGrid()

  await app.open([path])
  await expect(page.getByRole('banner')).toContainText(/3 nodes.*a log of/)
  await expect(app.headline).toHaveText(headline)
  await page.getByLabel('Weather').selectOption('storms')
  await expect(page.locator('code')).toContainText('.gridscope --customers 5000 --weather storms')
  await app.showPanel('Runs')
  await expect(page.getByRole('listitem', { name: 'Central nodes 1' })).not.toContainText('Observed')
  await expect(page.getByRole('listitem', { name: 'Outage record 2' })).toContainText('Observed')
})
