import { asPbf, cgmes, MAP, PYPSA } from '../formats/exchange/models'
import { gridscope, scratch } from '../support/cli'
import { expect, test } from './app'

test('a map is opened with estimated impedances, credited, and exported', async ({ app, page }) => {
  const map = `${scratch({ 'town.osm.pbf': asPbf(MAP) })}/town.osm.pbf`
  await app.open([map])
  await expect(page.getByRole('region', { name: 'Map' })).toContainText('© OpenStreetMap contributors (ODbL)')
  await app.button('Estimate impedances').click()
  await expect(page.getByRole('banner')).toContainText('Estimated')
  await app.run('Power flow')
  await expect(app.headline).toContainText('The impedances are estimated.')
  await app.find('East')
  await expect(app.inspector).toContainText('Estimated load')
  for (const format of ['a GeoPackage', 'a pandapower network']) {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      app.fromMenu(`Export the grid as ${format}`),
    ])
    const path = `${scratch()}/${download.suggestedFilename()}`
    await download.saveAs(path)
    expect(gridscope('info', path, '--json').json()).toMatchObject({
      lines: 6,
      credit: expect.stringContaining('ODbL'),
    })
  }
})

test('the profiles of a CGMES model are dropped, and a PyPSA folder opens at another snapshot', async ({
  app,
  page,
}) => {
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer()
    for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name))
    return transfer
  }, cgmes())
  await page.dispatchEvent('body', 'drop', { dataTransfer })
  await expect(page.getByRole('banner')).toContainText('2 nodes, 1 line')
  await app.closeGrid()

  await app.open(scratch({ ...PYPSA, 'meta.json': '{}' }))
  await app.fromMenu('Review the import…')
  await page.getByLabel('PyPSA snapshot').fill('2')
  await expect(page.getByRole('dialog')).toContainText('snapshot “2030-01-01 01:00:00”')
  await app.button('Open').click()
  await app.run('Loss of supply')
  await expect(app.headline).toContainText('120 MW')
})
