import { scratch } from '../support/cli'
import { expect, generated, test } from './app'

test('a storm leads to its replay, to the repairs, and to what pays', async ({ app, page }) => {
  await app.openSample('Hurricane')
  await expect(app.headline).toContainText(
    /would cut off .* to .* customers for .* days .* hitting .* district/,
  )
  await page.getByRole('combobox', { name: 'Map layer' }).selectOption('One possible course')
  await expect(page.getByText(/: [\d.]+ million customers without power/)).toBeVisible()
  await page.getByRole('slider', { name: /Hour/ }).fill('0')
  await expect(page.getByText(/: 0 customers without power/)).toBeVisible()

  await app.pick('Result', 'Plan the network’s repairs')
  await expect(app.headline).toContainText(/is back after/)

  await app.showStudy('Storm, earthquake, flood or fire')
  await app.pick('Result', 'Find what pays')
  await expect(page.getByRole('region', { name: 'Result' })).toContainText(
    /feeders in 5 regions and rebuilding 5 links .*The plan costs .* and saves/,
  )
  await expect(app.table).toContainText('Rebuild or bury')
  await expect(page.getByRole('form', { name: 'Reinforcement' }).getByLabel('Search time')).toBeHidden()
})

test('a priority site is picked on the map, and a lost node is repaired', async ({ app, page }) => {
  await app.open(generated('transmission', '--size', '40'))
  const form = await app.showStudy('Loss of supply')
  await app.find('Berlin')
  await form.getByRole('button', { name: 'Pick on map' }).last().click()
  await page.locator('.leaflet-container').click()
  await expect(form.getByLabel('Priority sites', { exact: true })).not.toHaveValue('')
  await page.keyboard.press('Escape')
  await app.find('Berlin')
  await app.button('Switch off').click()
  await app.run('Loss of supply')
  await expect(app.headline).toContainText(/With 1 node out, supply is lost to .* customers and .* MW/)
  await expect(page.getByRole('region', { name: 'Result' })).toContainText(/Berlin.* \(100% lost\)/)
  await app.pick('Result', 'Plan the repairs')
  await expect(app.headline).toContainText('is back after 24 hours')
})

test('solar holds up no island until it is ticked as forming a grid', async ({ app, page }) => {
  const folder = scratch({
    'nodes.csv': 'id,lon,lat,capacity_mw,load_mw,grid_forming\nInfeed,8,48,20,0,\nFarm,8.1,48,5,3,no\n',
    'lines.csv': 'from,to\nInfeed,Farm\n',
  })
  await app.open([`${folder}/nodes.csv`, `${folder}/lines.csv`])
  await app.find('Infeed')
  await app.button('Switch off').click()
  await app.run('Loss of supply')
  await expect(app.headline).toContainText('supply is lost to 3 MW')
  await app.find('Farm')
  await page.getByRole('checkbox', { name: 'Farm forms a grid' }).check()
  await expect(app.headline).toContainText('supply reaches all 3 MW')
})
