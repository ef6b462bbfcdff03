import { colourOf } from '../../src-main/results/palette'
import { scratch } from '../support/cli'
import { mbtiles, pixel } from '../support/tiles'
import { expect, generated, test } from './app'

const RED = colourOf('red', 'light')
const ORANGE = colourOf('orange', 'light')

/** A plant and its transformer in the middle of Berlin, and a ring to Leipzig and Hamburg. 92.4 MW pass the transformer. */
const folder = scratch({
  'case/case.m': `mpc.baseMVA = 100;
    mpc.bus = [1 3 0 0 0 0 1 1 0 20 1 1.1 0.9; 2 1 0 0 0 0 1 1 0 380 1 1.1 0.9; 3 1 62.4 0 0 0 1 1 0 380 1 1.1 0.9; 4 1 30 0 0 0 1 1 0 380 1 1.1 0.9];
    mpc.gen = [1 92.4 0 99 -99 1 100 1 300 0];
    mpc.branch = [1 2 0 0.05 0 100 0 0 1 0 1; 2 3 0 0.1 0 200 0 0 0 0 1; 2 4 0 0.1 0 70 0 0 0 0 1; 3 4 0 0.1 0 200 0 0 0 0 1];`,
  'case/places.csv':
    'id,name,lon,lat,owner\n1,Plant,13.41,52.52,North\n2,Mitte,13.41,52.52,North\n3,Leipzig,12.37,51.34,South\n4,Harbour,10,53.55,South\n',
  'road.geojson': JSON.stringify({
    type: 'Feature',
    properties: {},
    geometry: {
      type: 'LineString',
      coordinates: [
        [10, 51.5],
        [12, 52],
        [13, 53.4],
      ],
    },
  }),
  'placeless.csv': 'from,to\na,b\nb,c\nc,a\nc,d\n',
})

test('a loaded transformer is seen, gives its exact loading, and has a single-line diagram', async ({
  app,
  page,
}) => {
  await app.open(`${folder}/case`)
  await app.run('Power flow', { 'DC flow': true })
  expect(await app.pixelsOf(ORANGE)).toBeGreaterThan(40)
  await app.find('Mitte')
  const diagram = app.inspector.getByRole('group', { name: 'Single-line diagram' })
  await expect(diagram).toContainText(/380 kV.*Leipzig.*52 MW.*20 kV/s)
  await diagram.getByRole('button', { name: 'Transformer, 92 MW, 92.4%' }).press('Enter')
  await expect(app.inspector).toContainText(/Loading \(%\)\s*92\.4/)
  await expect(app.inspector).not.toContainText('80–100%')

  await page.getByRole('switch', { name: '80–100%' }).click()
  await app.settle()
  expect(await app.pixelsOf(ORANGE)).toBe(0)
})

test('the layer panel filters, colours and labels, and takes a background of one’s own', async ({
  app,
  page,
}) => {
  await app.open(`${folder}/case`)
  await app.button('Layers').click()
  await page.getByLabel('Colour by').selectOption('owner')
  await expect(page.getByRole('switch', { name: 'South' })).toBeVisible()
  await app.settle()
  expect(await app.pixelsOf(ORANGE)).toBeGreaterThan(30)
  await page.getByLabel('Filter by').selectOption('owner')
  await page.getByRole('group', { name: 'Shown values' }).getByLabel('South').uncheck()
  await expect.poll(() => app.pixelsOf(ORANGE)).toBe(0)
  const letters = await app.pixelsOf('#1c2733')
  await page.getByLabel('Label the nodes').check()
  await expect.poll(() => app.pixelsOf('#1c2733')).toBeGreaterThan(letters)

  const roads = await app.pixelsOf('#cdb592')
  await app.choose(app.button(/^Add a GIS/), `${folder}/road.geojson`)
  await expect.poll(() => app.pixelsOf('#cdb592')).toBeGreaterThan(roads + 20)
  await app.choose(app.button(/^Add a GIS/), mbtiles(pixel(200, 0, 200)))
  await expect(page.locator('img.leaflet-tile-loaded').first()).toBeAttached()
  await expect(page.getByRole('region', { name: 'Map' })).toContainText('© Surveyors')
})

test('search finds lines and towns, and says when nothing matches', async ({ app, page }) => {
  await app.open(`${folder}/case`)
  await app.find('Leipzig – Harbour')
  await expect(app.inspector.getByRole('heading', { level: 2 })).toHaveText('Leipzig – Harbour')
  const scale = await page.locator('.leaflet-control-scale').innerHTML()
  await app.find('Magdeburg')
  expect(await page.locator('.leaflet-control-scale').innerHTML()).not.toBe(scale)
  await page.getByRole('combobox', { name: 'Find a node or line' }).fill('Atlantis')
  await expect(page.getByRole('search')).toContainText('No node, line, region or nearby town matches')
})

test('the studies lead with questions, and the rest are a click or a search away', async ({ app, page }) => {
  await app.open([`${folder}/placeless.csv`])
  const studies = page.getByRole('navigation').getByRole('listitem')
  expect(await studies.count()).toBeLessThanOrEqual(6)
  await page.getByLabel('Find a study').fill('spanning')
  await expect(studies.first()).toContainText('Spanning backbone')
  await page.getByLabel('Find a study').clear()
  await app.run('Attack')
  await expect(page.getByRole('button', { name: /hotspots/i })).toHaveCount(0)
})

test('a table opens at its worst row, tabs keep their names, and the map holds still while picking', async ({
  app,
  page,
}) => {
  await app.open(generated('electrical', '--size', '120'))
  await app.run('Central nodes')
  await app.table.press('End')
  await app.table.press('Enter')
  await app.run('Power flow')
  await expect(app.table.locator('[aria-rowindex="2"]')).toBeVisible()
  const tabs = page.getByRole('group', { name: 'Tables' }).getByRole('button')
  expect(await tabs.evaluateAll((all) => all.filter((tab) => tab.scrollWidth > tab.clientWidth).length)).toBe(
    0,
  )

  await app.find('Berlin')
  await app.showPanel('Scenario')
  await app.button('Add a line').click()
  await page.getByRole('group', { name: 'Pick From' }).getByRole('button').click()
  await app.settle()
  const map = page.locator('.leaflet-container')
  const before = await map.boundingBox()
  await map.click()
  await expect(page.getByLabel('From', { exact: true })).not.toHaveValue('')
  expect(await map.boundingBox()).toEqual(before)
})

test('after a follow-up, the form shows all that will run, in the attack’s own red', async ({ app }) => {
  await app.open(generated('transmission', '--size', '150'))
  const followUp = async () => {
    await app.pick('Result', 'Spatial correlation')
    return app.showStudy('Spatial correlation')
  }
  await app.run('Attack')
  const form = await followUp()
  await expect(form.getByLabel('Strategy', { exact: true })).toHaveValue('optimised')
  expect(await app.pixelsOf(RED)).toBeGreaterThan(50)

  await app.run('Attack', { Targets: 'sites' })
  await followUp()
  await expect(form.getByText(/^attack-.*\.csv$/)).toBeVisible()
  await expect(form.getByLabel('Strategy', { exact: true })).toBeDisabled()
})

test('Ctrl+Z brings back a measure that was struck out, and leaves the form alone', async ({ app, page }) => {
  await app.open(generated('transmission', '--size', '80'))
  await app.run('Reinforcement', { 'New lines': '2', 'Longest line (km)': '300' })
  const headline = await app.headline.innerText()
  await app.button(/^Strike out measure 2/).click()
  await expect(app.headline).not.toHaveText(headline)
  await app.settle()
  await page.keyboard.press('Control+z')
  await expect(app.headline).toHaveText(headline)
  await expect(page.getByLabel('Longest line (km)')).toHaveValue('300')
})

test('the backbone of a dense equivalent keeps its strongest ties', async ({ app, page }) => {
  await app.open(generated('dense', '--size', '120'))
  await app.run('Spanning backbone')
  await expect(page.locator('code')).toContainText('--keep heaviest')
  await app.table.press('End')
  const weights = await app.table.locator('tbody tr td:last-child').allInnerTexts()
  // Three weak ties join the four regions, and every other line is among its node's strongest.
  expect(weights.map(Number).filter((weight) => weight < 1).length).toBeLessThanOrEqual(3)
})
