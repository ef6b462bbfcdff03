import { expect, expectAccessible, generated, test } from './app'

for (const colorScheme of ['light', 'dark'] as const)
  test(`the views pass axe in the ${colorScheme} theme`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme })
    await expectAccessible(page, 'first screen')
    await app.openSample('Electrical case')
    await app.find('Berlin')
    await expectAccessible(page, 'power flow with the inspector')
    await app.button('Layers').click()
    await page.getByLabel('Filter by').selectOption('Voltage')
    await app.button('Switch off').click()
    await app.settle()
    await app.showPanel('Scenario')
    await app.button('Add a line').click()
    await expectAccessible(page, 'a scenario and the layer panel')
    await app.showPanel('Runs')
    for (const number of [1, 2]) await page.getByLabel(`Compare Power flow ${number}`).check()
    await app.button('Compare').click()
    await app.settle()
    await expectAccessible(page, 'two runs compared')
    await app.button('Undo').click()
    await app.button('Layers').click()
    await app.run('Attack')
    await app.pick('Tables', 'Method')
    await expectAccessible(page, 'attack with its method')
    await app.run('Hotspots')
    await expectAccessible(page, 'two maps')
    await app.run('Reinforcement', { 'Nodes to harden': '1' })
    await expectAccessible(page, 'a plan')
    await app.run('Shortest paths')
    await expectAccessible(page, 'an error')
    for (const dialog of ['Export report', 'Compute']) {
      await app.button(dialog).click()
      await app.settle()
      await expectAccessible(page, dialog)
      await page.keyboard.press('Escape')
    }
    await app.fromMenu('Close')
    await expectAccessible(page, 'closing')
    await page.keyboard.press('Escape')
    await page.getByRole('banner').getByRole('button', { name: 'File' }).click()
    await expectAccessible(page, 'the menu')
    await app.button('Review the import…').click()
    await app.settle()
    await expectAccessible(page, 'the import preview')
  })

test('the other studies’ views pass axe', async ({ app, page }) => {
  const insulators = generated('insulators', '--size', '200')
  await app.openSample('Electrical case')
  const studies = {
    Overview: {},
    'Central nodes': {},
    Islands: {},
    'Single points of failure': {},
    'Shortest paths': { From: '1', To: '9' },
    'Overload cascade': {},
    'Spatial correlation': {},
    'Contingency analysis': {},
    'Spanning backbone': {},
    Sparsify: {},
    'Weakest cut': {},
    'Cut round an area': { Area: '1,2,3' },
    'Waveform features': { Waveforms: `${insulators}/monitoring/waveforms.csv` },
    'Judge a training set': { 'Training set': `${insulators}/monitoring/train.csv` },
    'Flashover risk': {
      Readings: `${insulators}/monitoring/readings.csv`,
      'Training set': `${insulators}/monitoring/train.csv`,
    },
  }
  for (const [title, fields] of Object.entries(studies)) {
    await app.run(title, fields)
    await expect(app.headline, title).toBeVisible()
    await expectAccessible(page, title)
  }
})

test('a study can be run and read with the keyboard alone', async ({ app, page }) => {
  await app.open(generated('transmission', '--size', '60'))
  const tabTo = async (name: RegExp) => {
    const focused = () =>
      page.evaluate(() => document.activeElement!.ariaLabel ?? document.activeElement!.textContent!.trim())
    for (let presses = 0; !name.test(await focused()); presses++) {
      expect(presses).toBeLessThan(120)
      await page.keyboard.press('Tab')
    }
  }
  await tabTo(/^Attack/)
  await page.keyboard.press('Enter')
  await page.keyboard.press('Control+Enter')
  await expect(app.headline).toContainText('of 60 nodes')
  await app.settle()
  await tabTo(/^Removal$/)
  await page.keyboard.press('Home')
  await expect(page.getByRole('group', { name: 'Replay' })).toContainText('Removal 0')
  await tabTo(/^Smallest sets found$/)
  await page.keyboard.press('Enter')
  await expect(app.table).toContainText('Connections cut')
  await app.table.press('ArrowDown')
  await page.keyboard.press('Enter')
  await expect(app.inspector).toContainText('removal 1')
  await page.keyboard.press('Control+k')
  await page.keyboard.type('paris')
  await expect(page.getByRole('option', { name: /^Paris.*node/ })).toBeVisible()
  await page.keyboard.press('Enter')
  await expect(app.inspector.getByRole('heading', { level: 2 })).toContainText('Paris')
})
