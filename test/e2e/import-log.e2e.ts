import { scratch } from '../support/cli'
import { expect, test } from './app'

test('the preview asks for the order of a log’s dates, and takes a zone and a corrected role', async ({
  app,
  page,
}) => {
  const log =
    'Outage Start,Outage End,Customers Affected,Why,Feeder\n' +
    '03/04/2022 10:00,03/04/2022 11:00,5,Tree,F1\n05/06/2022 10:00,06/06/2022 10:00,1,Wind,F2\n07/06/2022 09:00,,3,Ice,F2\n'
  await app.open(scratch({ 'log.csv': log }))
  const dialog = page.getByRole('dialog', { name: 'Import preview' })
  await expect(dialog.getByRole('alert')).toContainText('could have the day or the month first')
  await expect(dialog.getByRole('list', { name: 'Tables' })).toContainText('Outage log')
  await expect(dialog.getByLabel('Role of Customers Affected')).toHaveValue('customers')
  await expect(dialog.getByLabel('Role of Why').getByRole('option', { name: 'Voltage' })).toHaveCount(0)
  await expect(dialog.getByLabel('Snap distance')).toHaveCount(0)

  await app.button('The day comes first').click()
  await expect(dialog.getByRole('status')).toContainText('2 rows of outages')
  await expect(dialog.getByRole('list', { name: 'Findings' })).toContainText('Left out as still out')
  await dialog.getByLabel('Role of Why').selectOption('cause')
  await expect(dialog).toContainText('“Why” as cause')
  await dialog.getByLabel('Time zone').fill('Europe/Lisbon')
  await expect(dialog).toContainText('--dates day-first --timezone Europe/Lisbon')
  await dialog.getByRole('button', { name: 'Open' }).click()
  await expect(dialog).toBeHidden()
})

test('a table of unknown headers becomes a log once it has a start and an end', async ({ app, page }) => {
  await app.open(scratch({ 'table.csv': 'T1,T2\n2022-04-03 10:00,2022-04-03 11:00\n' }))
  const dialog = page.getByRole('dialog', { name: 'Import preview' })
  await expect(dialog.getByRole('alert')).toContainText('If it is an outage log')
  await dialog.getByLabel('Role of T1').selectOption('start')
  await expect(dialog.getByRole('alert')).toContainText('no column for the end')
  await dialog.getByLabel('Role of T2').selectOption('end')
  await expect(dialog.getByRole('status')).toContainText('1 row of outages')
})

test('one click reads two columns of times as a log, and a new zone keeps the form', async ({
  app,
  page,
}) => {
  await app.open(scratch({ 'table.csv': 'T1,T2,customers\n2022-04-03 10:00,2022-04-03 11:00,50\n' }))
  const dialog = page.getByRole('dialog', { name: 'Import preview' })
  await app.button('Read as an outage log').click()
  await expect(dialog.getByRole('status')).toContainText('1 row of outages')
  await app.button('Open').click()
  await expect(app.headline).toContainText('1 outage cut off 50 customers')
  await expect(page.getByLabel('Hotspot cell (km)')).toBeHidden()
  await app.run('Outage record', { 'Customers served': '100' })
  await app.fromMenu('Review the import…')
  await dialog.getByLabel('Time zone').fill('Europe/Berlin')
  await app.button('Open').click()
  await expect(page.getByText('--timezone Europe/Berlin').last()).toBeVisible()
  await expect(dialog).toBeHidden()
  await app.settle()
  await expect(app.headline).toContainText('without power for 30 minutes')
})
