import { chmodSync, existsSync, lstatSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import type { Page } from '@playwright/test'
import { serve } from '../../build/serve'
import type { WindowDriver } from '../../build/window-driver'
import { colourOf } from '../../src-main/results/palette'
import { gridscope, scratch } from '../support/cli'
import { expect, generated, test } from './app'

/** Stands in for the browser's Save dialog, which saves to each of these paths in turn, or is cancelled. */
async function answerSaveDialogs(page: Page, ...paths: (string | undefined)[]) {
  await page.exposeFunction('nextPath', () => paths.shift())
  await page.exposeFunction('store', (path: string, bytes: number[]) =>
    writeFileSync(path, Buffer.from(bytes)),
  )
  await page.evaluate(`window.showSaveFilePicker = async () => {
    const path = await nextPath()
    if (!path) throw new DOMException('Cancelled', 'AbortError')
    const createWritable = async (bytes = []) =>
      new WritableStream({ write: (chunk) => chunk.forEach((byte) => bytes.push(byte)), close: () => store(path, bytes) })
    return { name: path.split('/').pop(), createWritable }
  }`)
}

async function workOnLooseFiles(app: WindowDriver, town: string) {
  const folder = scratch({
    'buses.csv': `id,name,lon,lat\na,West,8,50\nb,${town},9,50\nc,East,10,50\n`,
    'lines.csv': 'from,to\na,b\nb,c\n',
  })
  await app.open([`${folder}/buses.csv`, `${folder}/lines.csv`])
  await app.run('Central nodes')
}

const backups = (home: string) =>
  existsSync(`${home}/projects`)
    ? readdirSync(`${home}/projects`).filter((name) => name.endsWith('.json'))
    : []

test('a cancelled save leaves the work unsaved and backed up; a real one is repeated in place', async ({
  app,
  page,
  home,
}) => {
  const path = `${scratch()}/north.gridscope`
  await answerSaveDialogs(page, undefined, path)
  await workOnLooseFiles(app, 'Monday')
  await expect.poll(() => backups(home)).toHaveLength(1)
  const [backup] = backups(home)
  await app.fromMenu('Save the project')
  await expect(page.getByRole('banner')).toContainText('Unsaved')
  expect(backups(home)).toEqual([backup])

  await app.fromMenu('Save the project')
  await expect(page.getByRole('banner')).not.toContainText('Unsaved')
  expect(backups(home)).not.toContain(backup)
  await app.find('West')
  await app.button('Switch off').click()
  await app.settle()
  await app.fromMenu('Save the project')
  expect(gridscope('info', path, '--json').json().edges).toBe(1)
})

test('where a page can only download, the backup stays', async ({ app, page }) => {
  await page.evaluate('window.showSaveFilePicker = undefined')
  await workOnLooseFiles(app, 'Monday')
  const [download] = await Promise.all([page.waitForEvent('download'), app.fromMenu('Save the project')])
  await download.cancel()
  await expect(page.getByRole('banner')).toContainText('backup kept')
  await app.closeGrid('Keep for later')
  await expect(app.button(/Unsaved work, recovered/)).toBeVisible()
})

test('loose files are named after themselves, and one day’s work does not replace another’s', async ({
  app,
  page,
}) => {
  await answerSaveDialogs(page, `${scratch()}/grid.gridscope`, `${scratch()}/grid.gridscope`)
  for (const town of ['Monday', 'Tuesday']) {
    await workOnLooseFiles(app, town)
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('buses and lines')
    await app.fromMenu('Save the project')
    await app.closeGrid()
  }
  await expect(app.button(/^grid A copy/)).toHaveCount(2)
  await app
    .button(/^grid A copy/)
    .last()
    .click()
  await expect(app.headline).toContainText('Monday')
})

test('closing and discarding both ask, and a sample that was only looked at is no work', async ({
  app,
  page,
}) => {
  await workOnLooseFiles(app, 'Monday')
  await app.fromMenu('Close')
  await page
    .getByRole('dialog', { name: 'Save this work before closing?' })
    .getByRole('button', { name: 'Cancel' })
    .click()
  await expect(app.headline).toContainText('Monday')
  await app.closeGrid('Keep for later')

  await app.openSample('Electrical')
  await expect(page.getByRole('banner')).not.toContainText('Unsaved')
  await app.fromMenu('Close')
  await expect(app.button(/Unsaved work, recovered/)).toHaveCount(1)
  await app.button(/^Discard/).click()
  await expect(app.button(/Unsaved work, recovered/)).toHaveCount(1)
  await app.button('Yes').click()
  await expect(app.button(/Unsaved work, recovered/)).toHaveCount(0)
})

test('two scenarios are compared and reported, also after saving, a crash and reopening', async ({
  app,
  page,
  home,
}) => {
  const folder = scratch()
  const [real, link] = [`${folder}/real.gridscope`, `${folder}/link.gridscope`]
  gridscope('export', generated('electrical', '--size', '60'), '--out', real)
  chmodSync(real, 0o600)
  symlinkSync(real, link)
  let server = await serve([link], { GRIDSCOPE_HOME: home })
  const restart = async (...inputs: string[]) => {
    await page.goto('about:blank')
    await server.stop('SIGKILL')
    server = await serve(inputs, { GRIDSCOPE_HOME: home })
    await page.goto(server.url)
    await app.settle()
  }
  const expectComparison = async () => {
    await expect(app.headline).toHaveText(
      /^Electrical losses: [\d.]+ MW in “Peak with a tie”, against [\d.]+ MW in “As read”\.$/,
    )
    await app.settle()
    expect(await app.pixelsOf(colourOf('green', 'light'))).toBeGreaterThan(50)
    await app.button('Export report').click()
    const preview = page.frameLocator('iframe').locator('body')
    await expect(preview).toContainText(await app.headline.innerText())
    await expect(preview).toContainText(
      /Power flow: Peak with a tie against As read.*Scale the load to 110%/s,
    )
    await page.getByRole('dialog').getByRole('button', { name: 'Close' }).click()
  }
  try {
    await page.goto(server.url)
    await app.run('Power flow')
    await page.getByLabel('Active scenario').selectOption('New scenario…')
    await page.getByLabel('Name', { exact: true }).fill('Peak with a tie')
    await page.keyboard.press('Enter')
    await app.button('Add a line').click()
    await page.getByLabel('From', { exact: true }).fill('1')
    await page.getByLabel('To', { exact: true }).fill('9')
    await page.getByLabel('Reactance (pu)').fill('0.05')
    await app.button('Add the line').click()
    await app.button('Scale load').click()
    await page.getByLabel('New load (%)').fill('110')
    await app.button('Scale the load').click()
    await app.settle()
    const changes = page.getByRole('list', { name: 'Changes' }).getByRole('listitem')
    await app.button('Undo').click()
    await expect(changes).toHaveCount(1)
    await app.settle()
    await page.keyboard.press('Control+Shift+z')
    await expect(changes).toHaveCount(2)
    await app.settle()

    await app.showPanel('Runs')
    await expect(page.getByRole('listitem', { name: 'Power flow 2' })).toContainText('Out of date')
    for (const number of [1, 3]) await page.getByLabel(`Compare Power flow ${number}`).check()
    await app.button('Compare').click()
    await expectComparison()

    await page.waitForTimeout(1500)
    await restart()
    await app.button(/Unsaved work, recovered/).click()
    await expectComparison()

    await restart(link)
    await app.run('Overview')
    await app.fromMenu('Save the project')
    expect([lstatSync(link).isSymbolicLink(), statSync(real).mode & 0o777]).toEqual([true, 0o600])

    await app.closeGrid()
    await answerSaveDialogs(page, `${folder}/both.gridscope`)
    await app.button(/Unsaved work, recovered/).click()
    await app.settle()
    await app.fromMenu('Save the project')
    await restart(`${folder}/both.gridscope`)
    await expectComparison()
  } finally {
    await page.goto('about:blank')
    await server.stop()
  }
})

test('a run can be gone back to, shows when the form differs, and is repeated from the report', async ({
  app,
  page,
}) => {
  await app.open(generated('electrical', '--size', '60'))
  await app.run('Power flow', { 'DC flow': true })
  await app.run('Power flow', { 'DC flow': false })
  await app.showPanel('Runs')
  await page.getByRole('listitem', { name: 'Power flow 1' }).getByRole('button', { name: 'Rename' }).click()
  await page.getByLabel('Name of the run').fill('<b>Linear</b>')
  await page.keyboard.press('Enter')
  await app.button('<b>Linear</b>').click()
  await expect(app.headline).toContainText('In the DC flow')
  const form = await app.showStudy('Power flow')
  await form.getByLabel('DC flow').uncheck()
  await expect(form).toContainText('The form no longer matches the result on show: DC flow.')
  await app.button('Restore its settings').click()
  await expect(form.getByLabel('DC flow')).toBeChecked()

  await app.find('Berlin')
  await app.button('Harden').click()
  await app.run('Overview')
  await app.showStudy('Attack')
  await app.button('Switch off').click()
  await app.settle()
  await app.button('Export report').click()
  await app.button(/^Repeat \d out-of-date run/).click()
  await expect(page.frameLocator('iframe').locator('body')).toContainText('2 islands')
})
