import { colourOf } from '../../src-main/results/palette'
import { scratch } from '../support/cli'
import { expect, test } from './app'

const DARK = colourOf('purple', 'light')

/** s ■— a —▲— b ··△ t, as a drawing whose line from a to b runs through the middle of the map. */
const folder = scratch({
  'nodes.csv':
    'id,name,drawn_x,drawn_y,is_source,load_mw,customers\ns,South,0,0,yes,,\na,Abbey,100,0,,1,100\nb,Bridge,200,0,,1,100\nt,Tower,300,0,yes,,\n',
  'lines.csv': `from,to,status,device_from,device_to,failures_per_year,repair_h
s,a,closed,breaker,,1,4
a,b,closed,,switch,1,4
b,t,open,,switch,0,4
`,
})

test('the feeder sample opens on its reliability, a line’s fault plays by itself, and three reclosers are a click away', async ({
  app,
  page,
}) => {
  await app.openSample('Town feeders')
  await expect(app.headline).toContainText(/minutes/)
  await app.find('West substation')
  await app.inspector.getByRole('button', { name: / – / }).first().click()
  await app.button('Watch a fault here').click()
  const replay = page.getByRole('group', { name: 'Replay' })
  await expect(replay).toContainText(/breaker/)
  const slider = replay.getByRole('slider')
  const darkPixelsAt = async (step: string) => {
    await slider.fill(step)
    await app.settle()
    return app.pixelsOf(DARK)
  }
  expect(await darkPixelsAt('0')).toBe(0)
  expect(await darkPixelsAt('1')).toBeGreaterThan(500)
  expect(await darkPixelsAt((await slider.getAttribute('max')) ?? '')).toBe(0)
  await app.button('Back to the whole year').click()
  await expect(replay).toBeHidden()

  await app.pick('Result', 'Place three reclosers')
  await expect(app.headline).toContainText(/3 reclosers would cut/)
  await expect(page.getByRole('switch', { name: 'New recloser' })).toBeVisible()
  expect(await app.pixelsOf(colourOf('blue', 'light'))).toBeGreaterThan(300)
  await expect(app.button('Harden a node')).toBeHidden()
  await expect(page.getByLabel('Nodes to harden')).toBeHidden()

  await expect(page.getByText('zoom in', { exact: true })).toHaveCount(0)
  for (let times = 0; times < 2; times++) {
    await app.button('Zoom out').click()
    await page.waitForTimeout(400)
  }
  await expect(page.getByRole('listitem').filter({ hasText: 'Fuse' })).toContainText('zoom in')
})

test('a fault is picked on a file’s own drawing', async ({ app, page }) => {
  await app.open(folder)
  await expect(page.getByText(/Schematic from the file/)).toBeVisible()
  await app.run('Reliability')
  await app.button('Watch a fault').click()
  await page.locator('.leaflet-container').click()
  await expect(app.headline).toContainText(/Abbey – Bridge cuts off 200 customers/)
  await expect(page.getByRole('group', { name: 'Replay' })).toContainText('100 customers without power')
})

test('a device is put on a line and opened, a tie is drawn, and each is undone', async ({ app, page }) => {
  await app.open(folder)
  await app.showPanel('Scenario')
  await page.locator('.leaflet-container').click()
  const end = app.inspector.getByRole('group', { name: /At Abbey/ })
  await end.getByLabel('Device').selectOption('Recloser')
  await expect(page.getByRole('switch', { name: 'Recloser', exact: true })).toBeVisible()
  await end.getByLabel('Open').click()
  await expect(page.getByRole('switch', { name: 'Open recloser' })).toBeVisible()
  const changes = page.getByRole('list', { name: 'Changes' }).getByRole('listitem')
  await expect(changes).toHaveText([
    /Put a recloser on the line Abbey – Bridge/,
    /Open the line Abbey – Bridge/,
  ])
  await app.settle()
  await page.keyboard.press('Control+z')
  await expect(end.getByLabel('Open')).not.toBeChecked()

  await app.find('South')
  await app.button('Draw a tie from here').click()
  await app.find('Bridge')
  await page.locator('.leaflet-container').click()
  await expect(changes.last()).toContainText(/Add an open tie from South.* to Bridge/)
  await app.settle()
  await page.keyboard.press('Control+z')
  await expect(changes).toHaveCount(1)
})

test('the sample’s log gives rates, which reliability lays beside the record', async ({ app, page }) => {
  await app.openSample('Town outage log')
  await app.pick('Result', 'Fit rates to ordinary faults')
  await app.pick('Result', 'Reliability at these rates')
  await expect(app.headline).toContainText(/In an ordinary year/)
  const predicted = await app.headline.innerText()
  await expect(page.getByLabel('Weather')).toHaveValue('calm')
  await app.pick('Charts', 'Faults beside the record')
  await expect(app.headline).toHaveText(predicted)
})
