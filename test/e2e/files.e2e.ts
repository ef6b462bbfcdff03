import { readdirSync, readFileSync } from 'node:fs'
import { serve } from '../../build/serve'
import type { WindowDriver } from '../../build/window-driver'
import { gridscope, scratch } from '../support/cli'
import { expect, generated, test } from './app'

async function downloaded(app: WindowDriver, item: string) {
  const [download] = await Promise.all([app.page.waitForEvent('download'), app.fromMenu(item)])
  const path = `${scratch()}/${download.suggestedFilename()}`
  await download.saveAs(path)
  return path
}

test('the preview settles columns and coordinates, and its findings lead to rows and places', async ({
  app,
  page,
}) => {
  await app.open(
    scratch({
      'stations.csv':
        'Code;Name;Easting;Northing\na;<img src=x>;700000;3750000\nb;Saida;720000;3715000\nb;Twin;1;1\n',
      'links.csv': 'Begin,Finish\na,b\n',
    }),
  )
  const dialog = page.getByRole('dialog', { name: 'Import preview' })
  await expect(dialog.getByRole('alert')).toContainText('no two end columns')
  await dialog.getByLabel('Role of Begin').selectOption('from')
  await dialog.getByLabel('Role of Finish').selectOption('to')
  await expect(dialog.getByRole('alert')).toContainText('projected metres')
  await dialog.getByLabel('Coordinate system').fill('EPSG:32636')
  await expect(dialog.getByRole('status')).toContainText('2 nodes and 1 line')
  await expect(dialog).toContainText('--columns links.csv:from=1,links.csv:to=2 --crs EPSG:32636')
  await dialog.getByRole('button', { name: /^stations/ }).click()
  await expect(dialog.getByRole('cell', { name: '<img src=x>' })).toBeVisible()
  await app.button('Show rows').click()
  await expect(dialog.locator('tbody tr')).toHaveText([/Saida/, /Twin/])
  await app.button('Open').click()
  await expect(dialog).toBeHidden()

  await app.fromMenu('Review the import…')
  await app.button('Show on the map').click()
  await expect(app.inspector).toContainText('Saida')
})

test('a project brings back the results, the settings and the view', async ({ app, page }) => {
  await app.open(generated('transmission', '--size', '200'))
  await expect(page.getByRole('dialog')).toBeHidden()
  await app.run('Attack', { 'Random runs': '3' })
  await page.getByRole('slider').first().fill('2')
  await page.getByRole('button', { name: 'Zoom in' }).click()
  await page.waitForTimeout(400)
  const [headline, scale] = [
    await app.headline.innerText(),
    await page.locator('.leaflet-control-scale').innerHTML(),
  ]
  await expect(page.getByRole('banner')).toContainText('Unsaved')

  const { features, synthetic } = JSON.parse(
    readFileSync(await downloaded(app, 'Export the grid as GeoJSON'), 'utf8'),
  )
  expect(synthetic).toBeTruthy()
  expect(features[0].properties.attack_degree_step).toBeGreaterThan(0)
  const project = await downloaded(app, 'Download a copy')
  expect(gridscope('info', project, '--json').json().synthetic).toBe(true)

  for (const reopen of [() => app.open([project]), () => app.button(/^transmission A copy/).click()]) {
    await app.closeGrid()
    await reopen()
    await app.settle()
    await expect(app.headline).toHaveText(headline)
    await expect(page.getByLabel('Random runs')).toHaveValue('3')
    await expect(page.getByRole('slider').first()).toHaveValue('2')
    expect(await page.locator('.leaflet-control-scale').innerHTML()).toBe(scale)
  }
})

test('unsaved work is recovered after a crash', async ({ app, page, server, home }) => {
  await app.open(generated('transmission', '--size', '200'))
  await app.run('Attack')
  const headline = await app.headline.innerText()
  await expect.poll(() => readdirSync(home, { recursive: true }).join()).toMatch(/\.json(,|$)/)
  await page.goto('about:blank')
  await server.stop('SIGKILL')

  const again = await serve([], { GRIDSCOPE_HOME: home })
  try {
    await page.goto(again.url)
    await app.button(/Unsaved work, recovered/).click()
    await expect(app.headline).toHaveText(headline)
    await app.settle()
    await page.goto('about:blank')
  } finally {
    await again.stop()
  }
})
