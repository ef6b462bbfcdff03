import { readFileSync } from 'node:fs'
import { strFromU8, unzipSync } from 'fflate'
import { latLngToCell } from 'h3-js'
import { expect, test } from 'vitest'
import { csvOfOutages, townOutages } from '../studies/outages/town-log'
import { gridscope, scratch } from '../support/cli'

const OUTAGES = townOutages()
/** One home that fails so often that it is the worst cell, and one large outage that is alone in its cell. */
const HOME = { lon: 10.5, lat: 51.2 }
const ALONE = { lon: 9.4, lat: 50.7 }
const folder = scratch({
  'log.csv': csvOfOutages([
    ...OUTAGES,
    ...OUTAGES.map((row) => ({ ...row, ...HOME, minutes: 30, customers: 8 + (row.customers % 2) })),
    { ...OUTAGES[0], ...ALONE, start: '2021-07-07 23:47', customers: 777, cause: 'Fire at 9 Oak Road' },
  ]),
  'circuits.csv':
    'start,minutes,line\n' +
    OUTAGES.map(
      ({ start, minutes, substation, feeder }) => `${start},${minutes},${substation}${feeder}`,
    ).join('\n'),
})
const cellOf = ({ lon, lat }: typeof HOME) => latLngToCell(lat, lon, 7)

function report(log: string, name: string, ...flags: string[]) {
  const out = `${scratch()}/${name}`
  const { status, stderr, json } = gridscope('report', `${folder}/${log}`, '--out', out, '--json', ...flags)
  expect(status, stderr).toBe(0)
  const bytes = readFileSync(out)
  const text = name.endsWith('.xlsx')
    ? Object.values(unzipSync(bytes))
        .map((part) => strFromU8(part))
        .join()
    : String(bytes)
  return { ...json(), text }
}

test('a log alone gives a brief that says what was observed, where, when and why', () => {
  const { sections, findings, text } = report('log.csv', 'brief.html', '--study', 'outages --customers 5000')
  expect(sections).toEqual(['outages'])
  expect(findings).toEqual([
    expect.stringMatching(/^In 2022, the average customer was without power for [\d,]+ minutes/),
    expect.stringMatching(/^The other findings are of all/),
    expect.stringContaining('The leading cause'),
    expect.stringMatching(/^The places with the most customers cut off lie /),
    expect.stringContaining('peaked on 17 February 2022'),
  ])
  for (const heading of [
    'Outage record: log',
    'What was observed',
    'Where the outages gather',
    'The worst days',
    'What fails',
  ])
    expect(text).toContain(heading)
  expect(text.replace(/<[^>]+>/g, ' ')).not.toMatch(/NaN|undefined|\b0 nodes/)
})

test('a log without places or customers still has its findings and a figure on page one', () => {
  const { findings, text } = report('circuits.csv', 'brief.html')
  expect(findings[2]).toMatch(/^The worst of 6 lines, MillSpur1, had \d+/)
  expect(text.slice(0, text.indexOf('</section>'))).toContain('<svg')
})

test('the public edition has no row, no feeder, and no cell that may have under ten customers', () => {
  const secrets = [cellOf(HOME), cellOf(ALONE), '2021-07-07 23:47', 'Spur1', 'Quarry', 'Oak Road']
  const studies = ['--study', 'outages', `outages --cell ${cellOf(HOME)}`, 'outages --event 1']
  const full = report('log.csv', 'tables.xlsx', ...studies).text
  const open = report('log.csv', 'tables.xlsx', '--public', ...studies).text
  expect(secrets.filter((secret) => full.includes(secret))).toEqual(secrets)
  expect(secrets.filter((secret) => open.includes(secret))).toEqual([])
  expect(open).toContain(latLngToCell(51, 9.9, 7))

  const homeTown = gridscope('outages', `${folder}/log.csv`, '--json').json().hotspots[0]
  expect(homeTown.cell).toBe(cellOf(HOME))
  const { text, findings } = report('log.csv', 'brief.html', '--public')
  expect(findings.join()).not.toContain(homeTown.name)
  expect(text).toContain('Areas with very few customers are withheld.')
  expect(text).not.toMatch(/Spur|Quarry|Oak/)
  expect(report('circuits.csv', 'brief.html', '--public').text).not.toMatch(/Spur|name withheld/)
})
