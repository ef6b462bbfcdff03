import { expect, test } from './app'

test('the electrical sample solves, and a ranked outage shows on the map', async ({ app, page }) => {
  await app.openSample('Electrical case')
  await expect(page.getByText(/The grid solves with .* MW of losses/)).toBeVisible()
  await expect(page.getByText('Voltage (pu)', { exact: true }).first()).toBeVisible()

  await app.run('Contingency analysis')
  await expect(app.headline).toContainText(/The worst of \d+ outages/)
  await expect(page.locator('code')).toContainText('--q-limits --distributed-slack')
  await page.getByRole('row').nth(1).click()
  await expect(page.getByText(/Without branch \d+/)).toBeVisible()
  await expect(page.getByText('Lost in this outage').first()).toBeVisible()
})

test('the worst trip replays round by round', async ({ app, page }) => {
  await app.openSample('Electrical case')
  await app.run('Overload cascade')
  await app.button('Replay the worst').click()
  await expect(page.getByText(/Tripping a 380 kV line between/)).toBeVisible()
  await page.getByRole('slider', { name: /Round/ }).fill('0')
  await expect(page.getByText('MW shed').first()).toBeVisible()
})

test('a line is switched off, the flow is solved again and says what changed, and it is undone', async ({
  app,
  page,
}) => {
  await app.openSample('Electrical case')
  const intact = await app.headline.innerText()
  await app.find('Berlin')
  await app.inspector.getByRole('listitem').getByRole('button').first().click()
  await expect(app.inspector).toContainText(/Rating\s*[\d,]+ MVA/)
  await app.button('Switch off').click()
  await expect(page.locator('code')).toContainText('--off-lines')
  await expect(app.headline).not.toHaveText(intact)
  await expect(page.getByRole('combobox', { name: 'Map layer' })).toContainText(/change/i)
  await app.button('Undo').click()
  await expect(page.locator('code')).not.toContainText('--off-lines')
  await expect(app.headline).toHaveText(intact)
})
