import { readFileSync } from 'node:fs'
import { colourOf } from '../../src-main/results/palette'
import { scratch } from '../support/cli'
import { expect, generated, test } from './app'

const HOSTILE = '<img src=x onerror=alert(1)>'
const folder = scratch({
  'grid/nodes.csv': `id,name,lon,lat\na,West,8,50\nb,${HOSTILE},9,50\nc,=SUM(A1),10,50\n`,
  'grid/lines.csv': 'from,to\na,b\nb,c\n',
  'placeless.csv': 'from,to\na,b\nb,c\nc,a\nc,d\n',
  'empty.csv': '',
})

test('map, search, table and inspector share a selection, and names stay text', async ({ app, page }) => {
  await app.open(`${folder}/grid`)
  await app.run('Central nodes')
  await expect(app.headline).toContainText(HOSTILE)
  const map = page.locator('.leaflet-container')
  await map.hover(await app.middleOfMap())
  await expect(page.getByRole('tooltip')).toContainText(HOSTILE)
  await map.click(await app.middleOfMap())
  await expect(app.inspector.getByRole('heading', { level: 2 })).toHaveText(`${HOSTILE} (b)`)
  await expect(app.table.getByRole('row', { selected: true })).toContainText(HOSTILE)
  await app.find('sum')
  await expect(app.table.getByRole('row', { selected: true })).toContainText('=SUM(A1)')
  await expect(page.locator('img[src=x]')).toHaveCount(0)

  await app.table.getByRole('button', { name: 'Degree' }).click()
  await app.table.getByRole('button', { name: 'Degree' }).click()
  await expect(app.table.getByRole('row').last()).toContainText(HOSTILE)
  for (const [name, text] of [
    ['Save map', ' km<'],
    ['Save chart', 'Rank of the node'],
  ]) {
    const [download] = await Promise.all([page.waitForEvent('download'), app.button(name).click()])
    expect(readFileSync(await download.path(), 'utf8')).toContain(text)
  }
  await page.getByRole('region', { name: 'Evidence' }).getByRole('button', { name: 'Export' }).click()
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('region', { name: 'Evidence' }).getByRole('button', { name: 'CSV' }).click(),
  ])
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/node,degree,betweenness\r?\na,1,0\r?\nb,2,1/)
})

test('switching a node off runs the study again, and can be undone', async ({ app }) => {
  await app.open(`${folder}/grid`)
  await app.run('Overview')
  await app.find('West')
  await app.button('Switch off').click()
  await expect(app.headline).toContainText('1 link, in 2 islands')
  await app.button('Undo').click()
  await expect(app.headline).toContainText('2 links, all in one piece')
})

test('a replay plays to its end, the theme changes, and a run is dropped after asking', async ({
  app,
  page,
}) => {
  await app.open(`${folder}/grid`)
  await app.run('Attack')
  const replay = page.getByRole('group', { name: 'Replay' })
  const slider = replay.getByRole('slider')
  await slider.fill('0')
  await replay.getByRole('button', { name: 'Replay' }).click()
  await expect(slider).toHaveValue((await slider.getAttribute('max'))!)
  await expect(replay.getByRole('button', { name: 'Replay' })).toBeVisible()

  await app.button('Dark theme').click()
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark')

  await app.showPanel('Runs')
  const runs = page.getByRole('region', { name: 'Runs' })
  for (const [answer, left] of [
    ['No', 1],
    ['Yes', 0],
  ] as const) {
    await runs.getByRole('button', { name: 'Drop' }).click()
    await runs.getByRole('button', { name: answer }).click()
    await expect(runs.getByRole('listitem')).toHaveCount(left)
  }
})

test('a term in the finding explains itself', async ({ app, page }) => {
  await app.open(`${folder}/grid`)
  await app.run('Single points of failure')
  await page
    .getByRole('region', { name: 'Result' })
    .getByRole('button', { name: 'cut vertex' })
    .press('Enter')
  await expect(page.getByRole('note')).toHaveText('Cut vertex: A node whose loss splits its island.')
})

test('a bad file or value is explained, and the grid and its result stay', async ({ app, page }) => {
  await app.open(`${folder}/grid`)
  await app.run('Attack')
  await app.run('Attack', { 'Random runs': '0' })
  await expect(page.getByRole('alert')).toContainText(
    'Random runs cannot be “0”. Give a number that is at least 1',
  )
  await app.open([`${folder}/empty.csv`])
  await expect(page.getByRole('alert')).toContainText(/empty\.csv: The file is empty/)
  await expect(app.headline).toHaveText('Losing 1 of 3 nodes is enough to cut 60% of connections.')
})

test('a dropped grid without places is drawn as a schematic, and studies say what it lacks', async ({
  app,
  page,
}) => {
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([text], 'placeless.csv'))
      return transfer
    },
    readFileSync(`${folder}/placeless.csv`, 'utf8'),
  )
  await page.dispatchEvent('body', 'drop', { dataTransfer })
  await expect(page.getByText('Schematic layout')).toBeVisible()
  await app.settle()
  expect(await app.pixelsOf(colourOf('blue', 'light'))).toBeGreaterThan(200)
  await expect(await app.showStudy('Hotspots')).toContainText('no places')
})

test('a plan’s measure can be struck out, and a line of one’s own drawn', async ({ app, page }) => {
  await app.open(generated('transmission', '--size', '80'))
  await app.run('Reinforcement', { 'New lines': '2', 'Longest line (km)': '300', 'Search time (s)': '1' })
  await expect(app.headline).toContainText('2 new lines would')
  expect(await app.pixelsOf(colourOf('green', 'light'))).toBeGreaterThan(50)
  await app.button(/^Strike out measure 2/).click()
  await expect(app.headline).toContainText('1 new line would')

  await app.button('Draw a line').click()
  for (const town of ['Berlin', 'Paris']) {
    await app.find(town)
    await page.locator('.leaflet-container').click()
    await app.settle()
  }
  await expect(app.table.getByRole('row').last()).toContainText(/Berlin.*Paris\D+\d+\D+87\d\.\d/)
})
