import { readFileSync } from 'node:fs'
import type { Page } from '@playwright/test'
import { colourOf } from '../../src-main/results/palette'
import { scratch } from '../support/cli'
import { expect, test } from './app'

/** Without its first line, the other two carry 110 MW on a rating of 100, and the far voltage sags. */
const RING = `function mpc = ring
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 110 1 1.1 0.9; 2 1 5 0 0 0 1 1 0 110 1 1.1 0.9; 3 1 110 20 0 0 1 1 0 110 1 1.1 0.9];
mpc.gen = [1 115 0 300 -300 1 100 1 300 0];
mpc.branch = [${['1 3', '1 2', '2 3'].map((ends) => `${ends} 0.02 0.12 0 100 0 0 0 0 1 -360 360`).join('; ')}];
`

const mapOf = (page: Page) => page.getByRole('application')
const legendOf = (page: Page) => page.locator('.map-legend')

/** The box on the page round the map's pixels of a colour. */
function boxOfColour(page: Page, colour: string) {
  return page.locator('.leaflet-container canvas').evaluate((canvas: HTMLCanvasElement, colour) => {
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d')!
    copy.drawImage(canvas, 0, 0)
    const { data } = copy.getImageData(0, 0, canvas.width, canvas.height)
    const wanted = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16))
    const frame = canvas.getBoundingClientRect()
    const box = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity, pixels: 0 }
    for (let pixel = 0; pixel < data.length / 4; pixel++) {
      if (wanted.some((value, channel) => Math.abs(data[4 * pixel + channel] - value) > 6)) continue
      const x = frame.left + ((pixel % canvas.width) * frame.width) / canvas.width
      const y = frame.top + (Math.floor(pixel / canvas.width) * frame.height) / canvas.height
      Object.assign(box, {
        left: Math.min(box.left, x),
        right: Math.max(box.right, x),
        top: Math.min(box.top, y),
        bottom: Math.max(box.bottom, y),
        pixels: box.pixels + 1,
      })
    }
    return box
  }, colour)
}

/** The colour of the legend's entry with this label, as red, green and blue. */
async function swatchOf(within: ReturnType<Page['locator']>, label: string) {
  const symbol = within.locator('li', { hasText: label }).locator('[style*=color]').first()
  const colour = await symbol.evaluate((element) => getComputedStyle(element).color)
  return colour.match(/\d+/g)!.slice(0, 3).map(Number)
}

const distance = (first: number[], second: number[]) =>
  Math.hypot(...first.map((value, at) => value - second[at]))

test('at 1280×720 a storm’s map has the room, its table leads with the loss, and it is saved as a PNG', async ({
  app,
  page,
}) => {
  await app.openSample('Hurricane')
  expect((await app.headline.boundingBox())!.height).toBeLessThan(42)
  const { height } = (await mapOf(page).boundingBox())!
  expect(height).toBeGreaterThan(370)
  await app.button('Larger map').click()
  expect((await mapOf(page).boundingBox())!.height).toBeGreaterThan(height + 170)
  await app.button('Show charts and tables').click()

  await app.pick('Tables', 'Expected loss by node')
  await expect(app.table.getByRole('columnheader').nth(1)).toContainText('Not served (MW)')

  const [saved] = await Promise.all([page.waitForEvent('download'), app.button('PNG').click()])
  const png = readFileSync(await saved.path())
  expect([saved.suggestedFilename(), png.toString('latin1', 1, 4)]).toEqual(['hazard-map.png', 'PNG'])
  expect(png.readUInt32BE(16)).toBeGreaterThan(2000)
  expect(png.length).toBeGreaterThan(50_000)
})

test('in the dark theme the least and the greatest chance of failure are far apart', async ({
  app,
  page,
}) => {
  await page.emulateMedia({ colorScheme: 'dark' })
  await app.openSample('Hurricane')
  await page.getByRole('combobox', { name: 'Map layer' }).selectOption('Chance of failure')
  await app.settle()
  const [least, greatest] = await Promise.all(
    ['0.1 to 1%', 'Over 50%'].map((label) => swatchOf(legendOf(page), label)),
  )
  expect(Math.min(...greatest)).toBeGreaterThan(220)
  expect(distance(least, greatest)).toBeGreaterThan(200)
})

test('an outage at a feeder’s far end is framed, plain to see and clear of the legend, and the source is marked', async ({
  app,
  page,
}) => {
  const houses = Array.from(
    { length: 50 },
    (_, at) => `h${at},${(7.7 + at / 500).toFixed(3)},${48.4 + (at % 2) / 2000},0.01,${at ? '' : 5}`,
  )
  const folder = scratch({
    'feeder/nodes.csv': ['id,lon,lat,load_mw,capacity_mw', ...houses].join('\n'),
    'feeder/lines.csv': ['from,to', ...houses.slice(1).map((_, at) => `h${at},h${at + 1}`)].join('\n'),
    'damage.csv': 'line\n40\n',
  })
  await app.open(`${folder}/feeder`)
  await app.run('Loss of supply', { Damage: `${folder}/damage.csv` })
  await expect(app.headline).toContainText('20% of the load')
  await expect(legendOf(page)).toContainText(/Without power.*Source.*No loss/s)

  const map = (await mapOf(page).boundingBox())!
  const clearOf = async () => (await legendOf(page).boundingBox())!.x
  const framed = await boxOfColour(page, colourOf('red', 'light'))
  expect(framed.right - framed.left).toBeGreaterThan(0.4 * map.width)
  expect(framed.pixels).toBeGreaterThan(800)
  expect(framed.right).toBeLessThan(await clearOf())

  await app.button('Fit').click()
  await app.settle()
  const whole = await boxOfColour(page, colourOf('red', 'light'))
  expect(whole.right - whole.left).toBeLessThan(0.2 * map.width)
  expect(whole.right).toBeLessThan(await clearOf())
})

test('a comparison paints a new overload red, and tells voltages within their limits from those outside', async ({
  app,
  page,
}) => {
  await app.open([`${scratch({ 'ring.m': RING })}/ring.m`])
  await app.run('Power flow')
  await app.find('line 1')
  await app.button('Switch off').click()
  await app.settle()
  await app.showPanel('Runs')
  for (const box of await page.getByRole('checkbox', { name: /^Compare/ }).all()) await box.check()
  await app.button('Compare').click()
  await app.settle()

  await expect(legendOf(page)).toContainText('Now: Overloaded')
  expect(await app.pixelsOf(colourOf('red', 'light'))).toBeGreaterThan(200)
  await app.pick('Charts', 'Voltage profile')
  const evidence = page.getByRole('region', { name: 'Evidence' })
  const [within, outside] = await Promise.all(
    [/: Within/, /: Outside/].map(async (name) =>
      swatchOf(evidence, await evidence.locator('li', { hasText: name }).last().innerText()),
    ),
  )
  expect(distance(within, outside)).toBeGreaterThan(100)
})
