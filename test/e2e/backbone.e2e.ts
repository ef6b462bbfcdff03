import { expect, test } from './app'

test('a backbone is drawn, and opens as a grid in which every line is a bridge', async ({ app }) => {
  await app.openSample('Transmission grid')
  await app.run('Spanning backbone')
  await expect(app.headline).toContainText('The backbone takes 899 of')
  expect(await app.pixelsOf('#0072b2')).toBeGreaterThan(500)
  await app.button('Open as a grid').click()
  await app.settle()
  await app.run('Single points of failure')
  await expect(app.headline).toContainText('899 bridges')
})

test('the dense sample opens beside its sparsifier', async ({ app, page }) => {
  await app.openSample('Dense equivalent')
  await expect(app.headline).toContainText(/within a measured ε of 0\.[4-6]/)
  await expect(page.locator('.leaflet-container')).toHaveCount(2)
})

test('a storm leads from an alarm to its waveform, and on to hotspots', async ({ app, page }) => {
  await app.openSample('Ice storm')
  await expect(app.headline).toContainText('of 3,000 readings are at stage D or worse')
  await app.table.getByRole('row').nth(1).click()
  await app.settle()
  await expect(page.getByText('is at stage E (flashover)')).toBeVisible()
  await app.button('Back to all rows').click()
  await app.button('Find hotspots').click()
  await app.settle()
  await expect(app.headline).toContainText('hotspot')
})
