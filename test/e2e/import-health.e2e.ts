import { scratch } from '../support/cli'
import { collection, drawn } from '../support/geojson'
import { expect, test } from './app'

test('the health check shows the gaps, stays on every result, and is mended in one click', async ({
  app,
  page,
}) => {
  // Each line stops 33 m short of the next.
  const lines = [0, 1, 2, 3].map((step) =>
    drawn([
      [10, 50.0003 + step / 10],
      [10, 50.1 + step / 10],
    ]),
  )
  await app.open(scratch({ 'lines.geojson': collection(lines) }))
  const health = page.getByRole('region', { name: 'Health check' })
  await expect(health).toContainText('The grid is in 4 pieces')
  await expect(app.button('4 pieces at 20 m')).toBeVisible()
  await expect(app.button('1 piece at 50 m')).toBeVisible()
  await app.button('Go to the first gap').click()
  await expect(health).toContainText('Gap 1 is 33.4 m wide')
  await expect(app.inspector).toBeVisible()

  await app.run('Overview')
  await app.button('See the health check').click()
  await app.button('Join ends within 50 m').click()
  await app.button('Mend and start afresh').click()
  await expect(health).toHaveText('The grid is in one piece.')
})

test('bad rows are listed together and skipped, and similar ids are merged', async ({ app, page }) => {
  await app.open(scratch({ 'lines.csv': 'from,to\nZouk,Adma\nAdma,\nZOUK,Ksara\nKsara,#N/A\n' }))
  const dialog = page.getByRole('dialog', { name: 'Import preview' })
  await expect(dialog.getByRole('alert')).toContainText(/row 3: .*row 5: /s)
  await app.button('Skip 2 bad rows').click()
  await expect(dialog.getByRole('status')).toContainText('4 nodes and 2 lines')
  await dialog.getByRole('list', { name: 'Findings' }).getByRole('button', { name: 'Merge 1 id' }).click()
  await expect(dialog.getByRole('status')).toContainText('3 nodes and 2 lines')
  await expect(dialog).toContainText('--merge-ids --skip-bad-rows')
})

test('where names and geometry disagree, the user chooses', async ({ app, page }) => {
  const lines = [
    drawn(
      [
        [10, 50],
        [10.1, 50],
      ],
      { from: 'Ash', to: 'Elm' },
    ),
    drawn(
      [
        [10.1, 50],
        [10.2, 50],
      ],
      { from: 'Elm Road', to: 'Oak' },
    ),
  ]
  await app.open(scratch({ 'lines.geojson': collection(lines) }))
  const summary = page.getByRole('region', { name: 'Summary' })
  await expect(app.button('Keep to the names')).toBeVisible()
  await summary.getByRole('listitem').getByRole('button', { name: 'Join by geometry' }).click()
  await expect(summary).toContainText('The grid is in one piece.')
})
