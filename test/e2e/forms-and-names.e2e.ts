import { readFileSync } from 'node:fs'
import { gridscope, scratch } from '../support/cli'
import { collection, feature } from '../support/geojson'
import { expect, generated, test } from './app'

const HAZARD = 'Storm, earthquake, flood or fire'

const square = (name: string, west: number, homes: number) =>
  feature(
    'Polygon',
    [
      [
        [west, 10],
        [west + 1, 10],
        [west + 1, 11],
        [west, 11],
        [west, 10],
      ],
    ],
    { name, homes, seat: `${name} town` },
  )

const way = (id: number, nodes: number[]) =>
  `<way id="${id}">${nodes.map((node) => `<nd ref="${node}"/>`).join('')}<tag k="power" v="line"/><tag k="voltage" v="132000"/></way>`

const folder = scratch({
  'nodes.csv': 'id,lon,lat,load_mw,capacity_mw\n361,7.44,10.52,5,100\n362,7.9,10.6,10,\n363,8.4,10.4,20,\n',
  'lines.csv': 'from,to\n361,362\n362,363\n',
  'counties.geojson': collection([square('Chikun', 7, 900), square('Lere', 8, 400), square('Toro', 9, 700)]),
  'off.csv': 'line\n2\n',
  'wind.asc': 'ncols 1\nnrows 1\nxllcorner 7\nyllcorner 9\ncellsize 3\n40\n',
  // Two lines whose ends are 300 m apart.
  'gap.osm': `<?xml version="1.0"?><osm version="0.6">${[7, 7.1, 7.1027, 7.2].map((lon, at) => `<node id="${at + 1}" lat="10" lon="${lon}"/>`).join('')}${way(1, [1, 2])}${way(2, [3, 4])}</osm>`,
})
const at = (name: string) => `${folder}/${name}`
const GRID = [at('nodes.csv'), at('lines.csv')]

for (const when of ['with', 'after'])
  test(`counties that are opened ${when} a grid are its regions, and search finds them`, async ({
    app,
    page,
  }) => {
    if (when === 'after') await app.open(GRID)
    await app.open([...(when === 'with' ? GRID : []), at('counties.geojson')])
    await expect(page.getByRole('banner')).toContainText('3 nodes, 2 lines')
    await expect(page.getByRole('status')).toContainText('“counties.geojson” holds regions')

    await app.run('Loss of supply', { Damage: at('off.csv'), 'Column of people or customers': 'homes' })
    await expect(app.headline).toContainText('400 customers')
    const columns = page.getByLabel('Column of people or customers').getByRole('option')
    await expect(columns).toHaveText(['automatic', 'homes'])
    await page.getByRole('combobox', { name: 'Map layer' }).selectOption('Loss by region')
    // Chikun is supplied, and Toro has no node.
    await expect(page.locator('.map-legend')).toContainText(/Not modelled\s*No loss/)

    await app.settle()
    await app.button('Fit').click()
    const place = () => page.locator('.leaflet-container canvas').screenshot()
    const before = await place()
    await page.getByRole('combobox', { name: 'Find a node or line' }).fill('toro county')
    await expect(page.getByRole('option', { name: /Toro\s*region/ })).toBeVisible()
    await app.find('toro')
    expect((await place()).equals(before)).toBe(false)
  })

test('a node without a name is known by its town', async ({ app, page }) => {
  await app.open(GRID)
  await app.run('Single points of failure')
  await expect(app.headline).toContainText('near Kaduna')
  await expect(app.table).toContainText('361 near Kaduna')
  await page.getByRole('combobox', { name: 'Find a node or line' }).fill('361')
  await expect(page.getByRole('option', { name: /361 near Kaduna/ })).toBeVisible()
})

test('the hazard’s form shows what applies to its event, lists an archive’s storms, and its runs are told apart', async ({
  app,
  page,
}) => {
  const sample = generated('hurricane', '--size', '60')
  await app.open([`${sample}/nodes.csv`, `${sample}/lines.csv`, `${sample}/hazard/storm.csv`])
  const form = await app.showStudy(HAZARD)
  expect((await form.boundingBox())!.height).toBeLessThan(600)
  await form.getByText('What if', { exact: true }).click()
  await expect(form.getByLabel('Shift east')).toBeVisible()
  await expect(form).not.toContainText(/The raster holds|Column of intensities|Drawn track/)

  await app.run(HAZARD, { Crews: '3' })
  await app.open([`${sample}/hazard/storms.csv`])
  const storm = form.getByRole('combobox', { name: 'Storm', exact: true })
  const title = await storm.getByRole('option').nth(1).innerText()
  await app.run(HAZARD, { Storm: title })
  await app.showPanel('Runs')
  const runs = page.getByRole('region', { name: 'Runs' }).getByRole('listitem')
  await expect(runs.first()).toContainText(`${title}, run 4`)
  await expect(runs.nth(2)).toContainText('Crews: 3')
  await expect(runs.nth(3)).toContainText('Crews: 20')
  await expect(page.getByRole('region', { name: 'Runs' })).not.toContainText('Storm, earthquake')

  await app.open([at('wind.asc')])
  await app.showStudy(HAZARD)
  if (!(await form.getByText('Samples').isVisible())) await form.getByText('More options').click()
  await expect(form).toContainText('The raster holds')
  await expect(form).not.toContainText('Shift east')
})

test('a map from OpenStreetMap gets a mend, which asks before it closes any run', async ({ app, page }) => {
  await app.open([at('gap.osm')])
  await app.run('Overview')
  await app.button('See the health check').click()
  await app.button('Join ends within 500 m').click()
  await expect(page.getByRole('alert')).toContainText('closes your 1 run')
  await app.button('Cancel').click()
  await expect(page.getByRole('group', { name: 'Side panel' })).toContainText('Runs (1)')

  await app.button('Join ends within 500 m').click()
  await app.button('Mend and start afresh').click()
  await expect(page.getByRole('region', { name: 'Health check' })).toHaveText('The grid is in one piece.')
  await app.run('Overview')
  await expect(app.headline).toContainText('one piece')

  // Both are unsaved work on a grid of one name.
  await app.closeGrid('Keep for later')
  const recent = page.getByRole('region', { name: 'Recent projects' }).getByRole('listitem')
  await expect(recent).toHaveText([/1 run\. .*one piece/, /4 nodes, 1 run\. /])
})

test('the title and notes that a project was saved with reach the command’s report', async ({
  app,
  page,
}) => {
  await app.open(GRID)
  await app.run('Single points of failure')
  await app.button('Export report').click()
  await page.getByLabel('Title').fill('Kaduna review')
  await page.getByLabel('Notes').fill('The bridge is rebuilt in spring.')
  await page.keyboard.press('Escape')
  await page.evaluate('window.showSaveFilePicker = undefined')
  const [saved] = await Promise.all([page.waitForEvent('download'), app.fromMenu('Save the project')])
  await saved.saveAs(at('work.gridscope'))
  const reportWith = (...flags: string[]) => {
    expect(gridscope('report', at('work.gridscope'), '--out', at('work.html'), ...flags).status).toBe(0)
    return readFileSync(at('work.html'), 'utf8')
  }
  expect(reportWith()).toMatch(/<title>Kaduna review<.*rebuilt in spring/s)
  expect(reportWith('--title', 'Second draft')).toMatch(/<title>Second draft<.*rebuilt in spring/s)
})
