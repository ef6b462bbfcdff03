import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { clockAt } from '../../../src-main/engine/record/log'
import { readEvent } from '../../../src-main/formats/hazard/read-event'
import { parseDuration } from '../../../src-main/formats/times/durations'
import { dayNumber, readTime } from '../../../src-main/formats/times/time-reader'
import { TimeZone } from '../../../src-main/formats/times/time-zone'
import { withFlags, type Message } from '../../../src-main/messages'
import { scratch } from '../../support/cli'
import { SEEDED } from '../../support/graphs'
import { finding } from '../support'
import { logOf, minutes, readLogText, starts, utc } from './support'

const tableOf = (...cells: string[]) => `start,minutes\n${cells.map((cell) => `"${cell}",10\n`).join('')}`

describe('spellings', () => {
  test.each([
    '2030-09-13 18:05',
    '2030-09-13T18:05:00.000',
    '2030/9/13 18:05',
    '2030.09.13. 18:05',
    '2030年9月13日 18:05',
    '20300913T1805',
    '203009131805',
    '20300913180500',
    '2030-09-13 1805',
    '13/09/2030 18:05',
    '9/13/30 6:05 PM',
    '09-13-2030 06:05:00 p.m.',
    '9/13/2030,\u00a06:05\u202fpm',
    '\u200e13/\u200e09/\u200e2030\u300018:05',
    '13.09.2030 18.05',
    '13. 9. 2030 18:05 Uhr',
    '13 Sep 2030 18:05',
    '13-SEP-30 06.05.00.000000 PM',
    '13SEP2030:18:05:00',
    '13th of September 2030 at 6:05pm',
    'Sept. 13, 2030 6:05 PM',
    'Sep 13 2030  6:05:00:000PM',
    'Friday, September 13, 2030 6:05 PM',
    'Fri Sep 13 18:05:00 2030',
    'Fri, 13 Sep 2030 20:05:00 +0200',
    'Fri Sep 13 2030 14:05:00 GMT-0400 (Eastern Daylight Time)',
    '2030-Sep-13 18:05',
    '18:05 13/09/2030',
    '13 septembre 2030 à 18h05',
    '13. September 2030 um 18:05',
    '13 de setembro de 2030 às 18:05',
    '13 sept 2030, 6:05 p. m.',
    '١٣/٠٩/٢٠٣٠ ١٨:٠٥',
    '47739.753472',
    '47739,7534722222',
    '2030-09-13T18:05Z',
    '2030-09-13 18:05 UTC',
    '2030-09-13 23:35+05:30',
    '2030-09-13 14:05:00-04',
    '2030-09-13T20:05+02:00[Europe/Paris]',
    '2030-09-13 11:05 PDT',
    '2030-09-13 13:05 (EST)',
  ])('%s', async (cell) => expect(starts(await logOf(tableOf(cell)))).toEqual(['2030-09-13 18:05:00']))

  test.each([
    ['1/13/2024 12:00 AM', '2024-01-13 00:00:00'],
    ['1/13/2024 12:30 PM', '2024-01-13 12:30:00'],
    ['1/13/2024 7 PM', '2024-01-13 19:00:00'],
    ['2023-12-31 24:00', '2024-01-01 00:00:00'],
    ['2024-02-29', '2024-02-29 00:00:00'],
    ['13.01.68 10:00', '2068-01-13 10:00:00'],
    ['13.01.69 10:00', '1969-01-13 10:00:00'],
    ['3 März 2024 10:00', '2024-03-03 10:00:00'],
    ['1er août 2024 10:00', '2024-08-01 10:00:00'],
    ['mar. 5 mars 2024 10:00', '2024-03-05 10:00:00'],
    ['1700000000', '2023-11-14 22:13:20'],
    ['1700000000000', '2023-11-14 22:13:20'],
  ])('%s is %s', (cell, time) => expect(utc(readTime(cell).clock)).toBe(time))

  test.each([
    '2023-02-29 10:00',
    '31/04/2024 10:00',
    '13/13/2024',
    '2024-01-05 24:01',
    '2024-01-05 10:60',
    '2024-01-05 13:00 AM',
    '2024-01-05 10:00+25:00',
    '9999-12-31 00:00',
    '0000-00-00 00:00:00',
    '1900-01-01 00:00',
    '5 jui 2024',
    'before 2024-01-05',
    '2024-01-05 10:00 or so',
    '99999',
    '12',
  ])('%s is no time', (cell) => expect(readTime(cell)).toEqual({ form: 0, clock: NaN }))

  test('days are counted as the platform counts them', () => {
    for (let year = 1800; year <= 2200; year++)
      for (const [month, day] of [
        [1, 1],
        [2, 29],
        [3, 1],
        [12, 31],
      ]) {
        const date = new Date(Date.UTC(year, month - 1, day))
        expect(dayNumber(year, month, day)).toBe(
          date.getUTCDate() === day ? date.getTime() / 86_400_000 : NaN,
        )
      }
  })

  test('any text is a time or is none', () => {
    const text = fc.string({ unit: fc.constantFrom(...'0129 :-/.,+TZapmé٣', 'Sep', '2024'), maxLength: 14 })
    fc.assert(
      fc.property(text, (cell) => Number.isFinite(readTime(cell).clock) === (readTime(cell).form !== 0)),
      { ...SEEDED, numRuns: 3000 },
    )
  })
})

describe('day or month first', () => {
  const DOUBTFUL = tableOf('03/04/2022 10:00', '05/06/2022 24:00')

  test('is refused in doubt, and then chosen', async () => {
    await expect(logOf(DOUBTFUL)).rejects.toThrow(
      /row 2: “03\/04\/2022 10:00”.*--dates day-first or --dates month-first/,
    )
    expect(starts(await logOf(DOUBTFUL, { dates: 'day-first' }))).toEqual([
      '2022-04-03 10:00:00',
      '2022-06-06 00:00:00',
    ])
    expect(starts(await logOf(DOUBTFUL, { dates: 'month-first' }))).toEqual([
      '2022-03-04 10:00:00',
      '2022-05-07 00:00:00',
    ])
  })

  test('does not matter where day and month are equal', async () =>
    expect(starts(await logOf(tableOf('04/04/2022 10:00')))).toEqual(['2022-04-04 10:00:00']))

  test('is settled by one end in the last row', async () => {
    const log = await logOf(
      `start,end\n${'03/04/2022 10:00,03/04/2022 11:00\n'.repeat(5000)}12/04/2022 10:00,13/04/2022 10:00\n`,
    )
    expect([starts(log)[0], minutes(log).at(-1)]).toEqual(['2022-04-03 10:00:00', 1440])
  })

  test('cannot be both, nor other than the cells prove', async () => {
    const mixed = tableOf('13/04/2022 10:00', '04/14/2022 10:00', '01/02/2022 10:00')
    await expect(logOf(mixed)).rejects.toThrow(
      /row 2: .* has the day first, but “04\/14\/2022 10:00” in row 3/,
    )
    const grid = await readLogText(mixed, { dates: 'day-first' })
    expect(starts(grid.log!)).toEqual(['2022-04-13 10:00:00', '2022-02-01 10:00:00'])
    expect(finding(grid, 'log-no-start')?.message).toContain('“04/14/2022 10:00” is not read as a time')
    await expect(logOf(tableOf('13/04/2022 10:00'), { dates: 'month-first' })).rejects.toThrow(
      /is no date with --dates month-first/,
    )
  })

  test('is doubted where a spreadsheet has converted half of the dates, or short years may come first', async () => {
    const half = await readLogText(tableOf('2022-03-04 10:00', '25/04/2022 10:00'))
    expect(finding(half, 'log-swapped-dates')?.message).toContain('1 row (number 2)')
    const short = await readLogText(tableOf('22-04-01 10:00', '22-04-30 10:00'))
    expect(finding(short, 'log-short-years')).toBeDefined()
  })
})

describe('time zones', () => {
  const NEW_YORK = { timezone: 'America/New_York' }

  test('a repeated hour is its first, and a skipped one moves forward', async () => {
    const cells = [
      '2022-11-06 01:30',
      '2022-11-06 02:00',
      '2022-03-13 01:59',
      '2022-03-13 02:30',
      '2022-03-13 03:00',
    ]
    expect(starts(await logOf(tableOf(...cells), NEW_YORK))).toEqual([
      '2022-11-06 05:30:00',
      '2022-11-06 07:00:00',
      '2022-03-13 06:59:00',
      '2022-03-13 07:30:00',
      '2022-03-13 07:00:00',
    ])
  })

  test('an outage across a change of the clocks lasts as long as it really did', async () => {
    const text = 'start,end\n2022-11-06 00:30,2022-11-06 04:30\n2022-03-13 00:30,04:30\n'
    expect(minutes(await logOf(text, NEW_YORK))).toEqual([300, 180])
    expect(minutes(await logOf(text))).toEqual([240, 240])
  })

  test('the calendar is that of the zone, or else as written', async () => {
    const text = tableOf('2023-01-01T01:00+02:00')
    expect(utc(clockAt(await logOf(text), 0))).toBe('2023-01-01 01:00:00')
    expect(utc(clockAt(await logOf(text, NEW_YORK), 0))).toBe('2022-12-31 18:00:00')
    expect(utc(clockAt(await logOf(text, { timezone: 'UTC+5:30' }), 0))).toBe('2023-01-01 04:30:00')
  })

  test('times in UTC, and times of which only some have an offset, are pointed out', async () => {
    const inUtc = tableOf('2023-01-01T01:00Z')
    expect(finding(await readLogText(inUtc), 'log-in-utc')?.message).toContain('--timezone')
    expect(finding(await readLogText(inUtc, NEW_YORK), 'log-in-utc')).toBeUndefined()
    const mixed = await readLogText('start,end\n2023-01-01T01:00-05:00,2023-01-01 09:00\n')
    expect(finding(mixed, 'log-mixed-offsets')?.severity).toBe('warning')
  })

  test('an abbreviation of several zones needs the zone, and then tells a repeated hour apart', async () => {
    const text = tableOf('2022-11-06 01:30 CDT', '2022-11-06 01:30 CST')
    await expect(logOf(text)).rejects.toThrow(/row 3: The letters in .*--timezone/)
    expect(starts(await logOf(text, { timezone: 'America/Chicago' }))).toEqual([
      '2022-11-06 06:30:00',
      '2022-11-06 07:30:00',
    ])
    expect(starts(await logOf(text, { timezone: 'Asia/Shanghai' }))[1]).toBe('2022-11-05 17:30:00')
  })

  test.each(['Mars/Olympus', 'BST', 'EST', 'UTC+25'])('%s is no zone', (timezone) =>
    expect(logOf(tableOf('2022-01-01 10:00'), { timezone })).rejects.toThrow(
      /^--timezone: .* is not the name of a time zone/,
    ),
  )

  test('Lord Howe changes by half an hour, and Samoa skipped a day', () => {
    const instantOf = (zone: string, clock: string) =>
      utc(new TimeZone(zone).instantOf(Date.parse(`${clock}Z`)))
    expect(instantOf('Australia/Lord_Howe', '2023-10-01T02:15')).toBe('2023-09-30 15:45:00')
    expect(instantOf('Pacific/Apia', '2011-12-30T12:00')).toBe('2011-12-30 22:00:00')
    expect(instantOf('Pacific/Apia', '2011-12-31T12:00')).toBe('2011-12-30 22:00:00')
  })
})

test('instants that Intl writes, in any zone, language and style, are read back', async () => {
  const ZONES =
    'UTC America/New_York America/St_Johns America/Sao_Paulo Europe/London Asia/Kathmandu Australia/Lord_Howe Pacific/Auckland Africa/Casablanca'
  const LOCALES = 'en-US en-GB en-AU en-CA de-DE fr-FR es-ES pt-BR it-IT nl-NL'
  const seconds = fc.oneof(
    fc.integer({ min: 631_152_000, max: 2_100_000_000 }),
    // Round the changes of the clocks in 2022, in America and in Europe.
    fc
      .tuple(
        fc.constantFrom(1_647_154_800, 1_648_342_800, 1_667_091_600, 1_667_714_400),
        fc.integer({ min: -9000, max: 9000 }),
      )
      .map(([change, after]) => change + after),
  )
  const spelling = fc.record({
    locale: fc.constantFrom(...LOCALES.split(' ')),
    timeZone: fc.constantFrom(...ZONES.split(' ')),
    month: fc.constantFrom('numeric', '2-digit', 'short', 'long'),
    year: fc.constantFrom('numeric', '2-digit'),
    hasOffset: fc.boolean(),
  })
  await fc.assert(
    fc.asyncProperty(
      spelling,
      fc.array(seconds, { minLength: 1, maxLength: 20 }),
      async ({ locale, hasOffset, ...style }, all) => {
        fc.pre(locale !== 'en-CA' || style.year === 'numeric')
        const timeZoneName = hasOffset && locale.startsWith('en') ? 'longOffset' : undefined
        const format = new Intl.DateTimeFormat(locale, {
          ...style,
          timeZoneName,
          day: 'numeric',
          hour: 'numeric',
          minute: '2-digit',
          second: '2-digit',
        })
        // The first settles the order of day and month.
        const instants = [1_600_000_000, ...all].map((second) => 1000 * second)
        const cells = instants.map((instant) => format.format(instant))
        const log = await logOf(tableOf(...cells), { timezone: style.timeZone })
        const firstShowing = instants.map((instant, row) =>
          [instant - 3_600_000, instant - 1_800_000, instant].find(
            (earlier) => format.format(earlier) === cells[row],
          )!,
        )
        expect(starts(log), cells[0]).toEqual(firstShowing.map(utc))
        const clock = new Intl.DateTimeFormat('sv-SE', {
          timeZone: style.timeZone,
          dateStyle: 'short',
          timeStyle: 'medium',
        })
        expect(instants.map((_, row) => utc(clockAt(log, row)))).toEqual(
          instants.map((instant) => clock.format(instant)),
        )
      },
    ),
    { ...SEEDED, numRuns: 300 },
  )
})

test.each([
  ['1:30', 90],
  ['36:00:30', 2160.5],
  ['2 days 01:30:00', 2970],
  ['1.02:00:00', 1560],
  ['1:02:00:00', 1560],
  ['0 days,8 hrs,53 min', 533],
  ['1,5 h', 90],
  ['1h30', 90],
  ['PT1H30M', 90],
  ['-0:10', -10],
  ['1:75', NaN],
  ['5 furlongs', NaN],
  ['still out', NaN],
])('a duration of %s is %d minutes', (cell, expected) => expect(parseDuration(cell, 'point')).toBe(expected))

describe('a track’s times', () => {
  async function fixesOf(header: string, cells: string[], options = {}) {
    const warnings: string[] = []
    const text = `${header},lon,lat,wind_kt\n${cells.map((cell) => `${cell},-80,25,90\n`).join('')}`
    const warn = (message: Message) => warnings.push(withFlags(message))
    const event = await readEvent(`${scratch({ 'track.csv': text })}/track.csv`, {} as never, {
      options,
      warn,
    })
    const times = 'storms' in event && event.storms[0].fixes.map(({ hour }) => utc(hour * 3_600_000))
    return { times, warnings }
  }
  const times = ['2030-09-10 00:00:00', '2030-09-10 06:00:00']

  test.each([
    ['time', '10 Sep 2030 00:00', '10 Sep 2030 06:00'],
    ['time', '2030-09-09 19:00-05:00', '2030-09-10 06'],
    ['date,time', '2030-09-10,0000', '2030-09-10,6:00 AM'],
    ['time', '47736', '47736.25'],
  ])('under %s may be %s', async (header, ...cells) =>
    expect(await fixesOf(header, cells)).toEqual({ times, warnings: [] }),
  )

  test('follow the order of dates, and stay in UTC', async () => {
    const options = { dates: 'day-first', timezone: 'Asia/Tokyo' }
    const found = await fixesOf('time', ['10/09/2030 00:00', '10/09/2030 06:00'], options)
    expect(found).toEqual({ times, warnings: [expect.stringContaining('read as UTC')] })
  })

  test.each([
    ['2030-02-30 00:00', /row 2: “2030-02-30 00:00” is not a time/],
    ['2030-09-10 00:00 AST', /row 2: The letters in/],
    ['06:00', /row 2: The row has no date and time/],
  ])('%s is refused', (cell, message) => expect(fixesOf('time', [cell])).rejects.toThrow(message))
})
