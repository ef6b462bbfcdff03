import { expect, test } from './app'

test('a backbone is drawn, and opens as a grid in which every line is a bridge', async ({ app }) => {
  await app.openSample('Transmission grid')
  await app.run('Spanning backbone')
  await expect(app.headline).toContainText('The backbone takes 899 of')
  expect(await app.pixelsOf('#0072b2')).toBeGreaterThan(500)
  await app.button('Open as a grid').click()
  await app.settle()
  await app.run('Single points of failure')
  await expect(app.page.getByRole('region', { name: 'Result' })).toContainText('899 bridges')
})

test('the dense sample opens beside its sparsifier', async ({ app, page }) => {
  await app.openSample('Dense equivalent')
  await expect(app.headline).toContainText(/within a measured ε of 0\.[4-6]/)
  await expect(page.locator('.leaflet-container')).toHaveCount(2)
})

test('the insulator sample leads from an alarm to its waveform, and on to hotspots', async ({
  app,
  page,
}) => {
  await app.openSample('Iced insulators')
  await expect(app.headline).toContainText('of 3,000 readings are at stage D or worse')
  await app.table.getByRole('row').nth(1).click()
  await app.settle()
  await expect(page.getByText('is at stage E (flashover)')).toBeVisible()
  await app.button('Back to all rows').click()
  await app.pick('Result', 'Find hotspots')
  await app.settle()
  await expect(app.headline).toContainText('hotspot')
})

test('the insulators’ alarms can be tripped together, and the form shows their list', async ({
  app,
  page,
}) => {
  await app.openSample('Iced insulators')
  await app.button('Trip them all').click()
  await expect(app.headline).toContainText(/^Tripping /)
  const form = await app.showStudy('Overload cascade')
  await expect(form.getByLabel('Trip list', { exact: true })).toContainText(/outages.*\.csv/)
  await app.run('Overload cascade', { Trip: 'node 1' })
  await expect(app.headline).toContainText(/^Tripping [^,]*Berlin \(1\) takes/)
  await expect(page.locator('code')).not.toContainText('--outage-file')
})

test('two nodes are picked for their paths, and an area is drawn round for its cut', async ({
  app,
  page,
}) => {
  await app.openSample('Transmission grid')
  const map = page.locator('.leaflet-container')
  const form = await app.showStudy('Shortest paths')
  for (const [i, town] of ['Berlin', 'Paris'].entries()) {
    await app.find(town)
    await form.getByRole('button', { name: 'Pick on map' }).nth(i).click()
    await map.click()
    await expect(form.getByRole('textbox').nth(i)).toHaveValue(/\d/)
  }
  await app.run('Shortest paths')
  await expect(app.headline).toContainText(/Berlin.*Paris/)

  await (await app.showStudy('Cut round an area')).getByRole('button', { name: 'Draw an area' }).click()
  await app.settle()
  const { x, y, width, height } = (await map.boundingBox())!
  for (let corner = 0; corner < 8; corner++) {
    await page.mouse.move(
      x + width / 2 + 90 * Math.cos(corner * 0.78),
      y + height / 2 + 90 * Math.sin(corner * 0.78),
    )
    if (corner === 0) await page.mouse.down()
  }
  await page.mouse.up()
  await expect(page.getByRole('form').getByRole('textbox').first()).toHaveValue(/\d,\d/)
  await app.run('Cut round an area')
  await expect(app.headline).toContainText(/The area of \d+ nodes has a volume/)
})
