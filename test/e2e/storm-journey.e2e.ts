import { readFileSync } from 'node:fs'
import { extractText } from 'unpdf'
import writeXlsxFile from 'write-excel-file/node'
import { scratch } from '../support/cli'
import { expect, test } from './app'

const TOWNS = [
  ['Orlando', -81.38, 28.54],
  ['Lakeland', -81.95, 28.04],
  ['Tampa', -82.46, 27.95],
  ['Bradenton', -82.57, 27.5],
  ['Sarasota', -82.53, 27.34],
] as const

/** A radial supply from Orlando, with a title, a total, a half-typed row and Tampa in two spellings. */
async function messyWorkbook() {
  const substations = [
    ['Gulf coast substations'],
    ['Name', 'Longitude', 'Latitude', 'kV', 'Capacity (MW)', 'Load (MW)', 'Customers'],
    ...TOWNS.map(([name, lon, lat], i) => [name, lon, lat, 230, i ? 0 : 900, 100, 40_000]),
    ['Total', null, null, null, 900, 500, 200_000],
  ]
  const lines = [
    ['From', 'To'],
    ['Orlando', 'Lakeland'],
    ['Lakeland', 'Tampa'],
    ['TAMPA', 'Bradenton'],
    ['Sarasota', null],
    ['Bradenton', 'Sarasota'],
  ]
  const path = `${scratch()}/coast.xlsx`
  await writeXlsxFile([
    { sheet: 'Substations', data: substations },
    { sheet: 'Lines', data: lines },
  ]).toFile(path)
  return path
}

const track = `${scratch({
  'storm.csv':
    'time,lon,lat,wind_ms\n2030-09-10T00:00,-84,26.5,62\n2030-09-10T12:00,-82.4,27.9,62\n2030-09-11T00:00,-80.8,29.3,45\n',
})}/storm.csv`

test('from a messy spreadsheet and a storm to a plan, a comparison and a brief', async ({ app, page }) => {
  await app.open([await messyWorkbook()])
  const preview = page.getByRole('dialog', { name: 'Import preview' })
  await app.button('Skip 1 bad row').click()
  await preview
    .getByRole('list', { name: 'Findings' })
    .getByRole('button', { name: /^Merge/ })
    .click()
  await expect(preview.getByRole('status')).toContainText('5 nodes and 4 lines')
  await app.button('Open').click()
  await expect(page.getByRole('region', { name: 'Health check' })).toHaveText('The grid is in one piece.')

  await app.open([track])
  await expect(app.headline).toContainText(/customers/)
  await expect(page.getByRole('banner')).toContainText('5 nodes')

  await app.run('Reinforcement', {
    'New lines': '1',
    'Longest line (km)': '250',
    'Against this event': track,
  })
  await expect(app.headline).toContainText(/^Adding 1 line would keep [\d,]+ customers/)
  await app.button('Keep as a scenario').click()
  await expect(page.getByRole('list', { name: 'Changes' })).toContainText('Add a line from')
  await app.run('Storm, earthquake, flood or fire')

  await app.showPanel('Runs')
  for (const number of [1, 3]) await page.getByLabel(new RegExp(`^Compare .*, run ${number}$`)).check()
  await app.button('Compare').click()
  await expect(app.headline).toContainText(/^Customers without power: down by [\d,]+ in “Plan 2”, from/)

  await app.button('Export report').click()
  await page.getByLabel('Technical annex').uncheck()
  await app.button('Edit the findings as they stand').click()
  await expect(page.getByLabel('Summary', { exact: true })).toHaveValue(/Plan 2/)
  await page.getByLabel('Notes', { exact: true }).fill('The route needs a survey.')
  const [download] = await Promise.all([page.waitForEvent('download'), app.button('Save PDF').click()])
  const { text, totalPages } = await extractText(new Uint8Array(readFileSync(await download.path())))
  expect(totalPages).toBeLessThanOrEqual(4)
  expect(text.join(' ').replace(/\s+/g, ' ')).toMatch(
    /What is at risk.*customers.*How sure we are.*Plan 2 against As read.*needs a survey/,
  )
})

test('a plan for the feeders of places without a grid becomes a scenario, which can be added to', async ({
  app,
  page,
}) => {
  const rows = TOWNS.map((town, i) => [...town, 40_000, i < 2 ? 'Inland' : 'Coast'])
  await app.open(scratch({ 'nodes.csv': `id,lon,lat,customers,region\n${rows.join('\n')}\n` }))
  await app.open([track])
  await app.button('Find what pays').click()
  await expect(app.headline).toContainText(
    /^Strengthening 50% of the feeders in 2 regions would keep [\d,]+ customers/,
  )
  await app.button('Keep as a scenario').click()
  const changes = page.getByRole('list', { name: 'Changes' })
  await expect(changes).toContainText(
    'Strengthen 50% of the feeders in Coast (3 nodes), to withstand 1.2 times',
  )

  await app.button('Bury feeders').click()
  const form = page.getByRole('form', { name: 'Bury the feeders' })
  await form.getByLabel('Share of the feeders').fill('100')
  await form.getByLabel('Only in region').fill('Inland')
  await app.button('Bury the feeders').click()
  await expect(changes).toContainText('Bury all the feeders in Inland')
  await app.run('Reinforcement')
  await expect(app.headline).toContainText('of the feeders in 1 region would')
})

test('a storm can be drawn on the map', async ({ app, page }) => {
  await app.open(
    scratch({
      'nodes.csv': `id,lon,lat,kv,capacity_mw,load_mw\n${TOWNS.map((town, i) => [...town, 230, i ? 0 : 900, 100]).join('\n')}\n`,
      'lines.csv': `from,to\n${TOWNS.slice(1)
        .map(([name], i) => [TOWNS[i][0], name])
        .join('\n')}\n`,
    }),
  )
  const form = await app.showStudy('Storm, earthquake, flood or fire')
  await form.getByRole('button', { name: 'Draw a track' }).click()
  const map = page.locator('.leaflet-container')
  for (const position of [
    { x: 200, y: 300 },
    { x: 700, y: 150 },
  ])
    await map.click({ position })
  await expect(form.getByLabel('Drawn track or area')).toHaveValue(/^LINESTRING\(-8\d\.\d+ 2\d\.\d+, -8/)
  await app.run('Storm, earthquake, flood or fire')
  await expect(app.headline).toContainText('MW')
})
