import { writeFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { strToU8, zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { memorySource } from '../../../src-main/formats/bytes/source'
import { sniffLayout } from '../../../src-main/formats/csv/layout'
import { parseRange } from '../../../src-main/formats/csv/parse-range'
import { Slabs } from '../../../src-main/formats/csv/slabs'
import { previewInputs } from '../../../src-main/formats/import/preview'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { LIMITS } from '../../../src-main/formats/limits'
import { joinColumn } from '../../../src-main/formats/table/columns'
import { isLogAlone, locationOf } from '../../../src-main/grid/grid'
import { gridscope, scratch } from '../../support/cli'
import { collection, feature } from '../../support/geojson'
import { refusalOf } from '../../support/tables'
import { finding, read, TWO_BUS_CASE } from '../support'
import { labels, logOf, minutes, readLogText, starts } from './support'

const [OFF, ON] = ['2024-01-13 10:00', '2024-01-13 11:30']
const TIMES = `${OFF},${ON}`
const LOG = `start,end,customers\n${TIMES},5\n`

describe('rows', () => {
  test('are left out by their reason, and an end beats a duration', async () => {
    const grid = await readLogText(
      `start,end,minutes,cause\n,${ON},,A\nsoon,${ON},,B\n${OFF},,still out,C\n${ON},${OFF},5,D\n${OFF},,-1,E\n${TIMES},7,F\n${OFF},open,0,G\n`,
    )
    const log = grid.log!
    expect(isLogAlone(grid) && grid.health).toBeUndefined()
    expect(log.leftOut).toEqual({ noStart: 2, stillOut: 1, endsBeforeStart: 2, bad: 0 })
    expect([minutes(log), log.cause?.labels, [...log.origin.row]]).toEqual([
      [90, 0],
      ['F', 'G'],
      [7, 8],
    ])
    expect(finding(grid, 'log-no-start')?.message).toMatch(/2 rows \(numbers 2 and 3\)\. “soon” is not read/)
    expect(finding(grid, 'log-still-out')?.message).toMatch(/1 row \(number 4\)\. “still out”/)
    expect(finding(grid, 'log-ends-before-start')?.rows?.map(({ row }) => row)).toEqual([5, 6])
  })

  test('of which none is usable are an error that says why', async () => {
    await expect(logOf(`start,end\n${ON},${OFF}\n`)).rejects.toThrow(
      /No row of the outage log.*ending before the start/s,
    )
    await expect(logOf('Outage Start,Outage End\n')).rejects.toThrow('It is empty')
  })

  test('with customers that are no count are bad, and those with none count 0', async () => {
    const text = `start,end,customers,CMI\n${['"1,234",', '-3,', 'many,', ',', 'N/A,9', '2,lots', '1,2,3'].map((cells) => `${TIMES},${cells}\n`).join('')}`
    await expect(logOf(text)).rejects.toThrow(
      /4 rows cannot be read.*row 3: “-3” under customers.*row 7: “lots” under CMI/s,
    )
    const grid = await readLogText(text, { skipBadRows: true })
    const { customers, customerMinutes, leftOut } = grid.log!
    expect([[...customers!], [...customerMinutes!], leftOut.bad]).toEqual([[1234, 0, 0], [NaN, NaN, 9], 4])
    expect(finding(grid, 'log-no-customers')?.message).toContain('2 rows (numbers 5 and 6)')
  })

  test('take the units of their headers, and a missing unit is pointed out', async () => {
    const log = await logOf(`start;Dauer (Std.);Customer Hours\n${OFF};1,5;2,5\n${OFF};0:20;1\n`)
    expect([minutes(log), [...log.customerMinutes!]]).toEqual([
      [90, 20],
      [150, 60],
    ])
    expect(finding(await readLogText(`start,duration\n${OFF},9\n`), 'log-duration-unit')).toBeDefined()
    expect(finding(await readLogText('start,end\n2024-01-13,2024-01-14\n'), 'log-dates-only')).toBeDefined()
  })

  test('share a label whatever its spaces and accents', async () => {
    const causes = ['Caf\u00e9 fire', '" Cafe\u0301\u00a0 fire "', 'NULL', '', '007']
    const log = await logOf(
      `start,end,cause,feeder\n${causes.map((cause) => `${TIMES},${cause},\n`).join('')}`,
    )
    expect([labels(log.cause), log.cause?.labels.length, log.feeder]).toEqual([
      ['Café fire', 'Café fire', '', '', '007'],
      2,
      undefined,
    ])
  })

  test('are the same when read in many ranges', async () => {
    const rows = Array.from(
      { length: 400 },
      (_, row) =>
        `${row % 97 === 50 ? 'soon' : `${1 + (row >> 4)}/02/2024 10:00+0${row >> 8}`},c${(row * row) % 23}\n`,
    )
    const source = memorySource('log.csv', Buffer.from(`start,cause\n${rows.join('')}`))
    const { layout } = await sniffLayout(source, { options: {}, report: () => {} }, 512)
    const wanted = { time: { column: 0, kind: 'time' }, category: { column: 1, kind: 'category' } } as const
    const whole = parseRange(layout, wanted, { start: layout.ranges[0].start, end: source.size })
    const parts = layout.ranges.map((range) => parseRange(layout, wanted, range))
    expect(parts.length).toBeGreaterThan(10)
    const slabs = new Slabs()
    for (const kind of ['time', 'category'] as const)
      expect(
        joinColumn(
          kind,
          parts.map(({ columns }) => slabs.keep(columns[kind])),
        ),
      ).toEqual(whole.columns[kind])
  })

  test('past the limit are refused', async () => {
    const { logRows } = LIMITS
    LIMITS.logRows = 3
    try {
      const text = `start,end\n${`${TIMES}\n`.repeat(4)}`
      await expect(logOf(text)).rejects.toThrow('more than 3 rows, which is the limit')
      await expect(logOf(text.replaceAll('\n', '\r'))).rejects.toThrow('more than 3 rows')
    } finally {
      LIMITS.logRows = logRows
    }
  })
})

describe('places', () => {
  test('at 0°, 0°, off the Earth or unreadable are none', async () => {
    const places = ['0,0', '10,950', 'east,50', '0,50', ...Array<string>(6).fill('10,50')]
    const grid = await readLogText(
      `start,end,lon,lat\n${places.map((place) => `${TIMES},${place}\n`).join('')}`,
    )
    expect([...grid.log!.lat!.subarray(0, 5)]).toEqual([NaN, NaN, NaN, 50, 50])
    expect(finding(grid, 'log-off-earth')?.message).toContain('1 row (number 3)')
    expect(finding(grid, 'unreadable-numbers')?.message).toContain('“east” under lon')
  })

  test('in a row of totals are not judged', async () =>
    expect((await logOf(`start,end,lon,lat\n${`${TIMES},10,50\n`.repeat(2)}Total,,20,100\n`)).count).toBe(2))

  test('come from the points of a GeoPackage', async () => {
    const folder = scratch({ 'points.csv': `id,lon,lat,T1,T2\n1,10,50,${TIMES}\n` })
    gridscope('export', folder, '--out', `${folder}/log.gpkg`)
    const { log } = await readGrid([`${folder}/log.gpkg`], { columns: ['start=T1', 'end=T2'] })
    expect([minutes(log!), log?.lon?.[0], log?.lat?.[0]]).toEqual([[90], 10, 50])
  })

  test('are projected from the system that the user names', async () => {
    const text = `start,end,x,y\n${TIMES},500000,0\n${TIMES},0,0\n`
    await expect(logOf(text)).rejects.toThrow('--crs')
    const { lon } = await logOf(text, { crs: 'EPSG:32632' })
    expect([Math.round(1e6 * lon![0]), lon![1]]).toEqual([9e6, NaN])
  })

  const data = `<Data name="start"><value>${OFF}</value></Data><Data name="end"><value>${ON}</value></Data>`
  const unixTimes = { OutageStart: Date.parse(`${OFF}Z`), RestoredTime: Date.parse(`${ON}Z`) }
  test.each([
    ['log.geojson', collection([feature('Point', [10, 50], { start: OFF, end: ON })])],
    ['unix.geojson', collection([feature('Point', [10, 50], unixTimes)])],
    [
      'log.kml',
      `<kml><Placemark><ExtendedData>${data}</ExtendedData><Point><coordinates>10,50</coordinates></Point></Placemark></kml>`,
    ],
    ['log.csv', `WKT,start,end\nPOINT (10 50),${TIMES}\n`],
  ])('come from %s', async (name, text) => {
    const { log } = await read({ [name]: text })
    expect([starts(log!), minutes(log!), log?.lon?.[0], log?.lat?.[0]]).toEqual([[`${OFF}:00`], [90], 10, 50])
  })
})

/** A workbook of one sheet. A cell is text, or a number with its format. */
function workbook(rows: (string | [number, string])[][]) {
  const formats = [...new Set(rows.flat().flatMap((cell) => (Array.isArray(cell) ? cell[1] : [])))]
  const cellOf = (cell: (typeof rows)[0][0]) =>
    Array.isArray(cell)
      ? `<c s="${formats.indexOf(cell[1])}"><v>${cell[0]}</v></c>`
      : `<c t="inlineStr"><is><t>${cell}</t></is></c>`
  const codes = formats.map((code, at) => `<numFmt numFmtId="${164 + at}" formatCode="${code}"/>`)
  const styles = formats.map((_, at) => `<xf numFmtId="${164 + at}"/>`)
  return zipSync({
    'xl/workbook.xml': strToU8('<workbook xmlns:r="r"><sheet name="Log" r:id="a"/></workbook>'),
    'xl/_rels/workbook.xml.rels': strToU8('<r><Relationship Id="a" Target="sheet.xml"/></r>'),
    'xl/styles.xml': strToU8(`<s>${codes.join('')}<cellXfs>${styles.join('')}</cellXfs></s>`),
    'xl/sheet.xml': strToU8(`<w>${rows.map((row) => `<row>${row.map(cellOf).join('')}</row>`).join('')}</w>`),
  })
}

describe('workbooks', () => {
  const SPLIT = workbook([
    ['As of', [45400, 'yyyy-mm-dd']],
    ['Date', 'Time', 'Duration (min)', 'Customers'],
    [[45304, 'yyyy-mm-dd'], [0.75, 'h:mm AM/PM'], [1.5, '[h]:mm'], '4'],
    [[45304, 'yyyy-mm-dd'], [0, 'h:mm AM/PM'], [20, '0'], '4'],
  ])

  test.each(['log.xlsx', 'log.xls'])('times of day and durations are read as %s shows them', async (name) => {
    const { log } = await read({ [name]: SPLIT })
    expect([starts(log!), minutes(log!)]).toEqual([
      ['2024-01-13 18:00:00', '2024-01-13 00:00:00'],
      [2160, 20],
    ])
  })

  test.each([
    ['m/d/yy h:mm', '2024-03-04 10:00:00'],
    ['dd/mm/yyyy hh:mm', '2024-04-03 10:00:00'],
  ])('the format %s settles a date that was typed as text', async (format, time) => {
    const book = workbook([
      ['Start', 'Minutes'],
      [[45304.5000001, format], '9'],
      ['3/4/24 10:00', '9'],
    ])
    const grid = await read({ 'log.xlsx': book }, { timezone: 'UTC+1' })
    expect(
      [...grid.log!.start].map((start) =>
        new Date(start + 3_600_000).toISOString().slice(0, 19).replace('T', ' '),
      ),
    ).toEqual(['2024-01-13 12:00:00', time])
  })

  test('the old format is refused with its remedy, unless it is text', async () => {
    const old = Buffer.from('d0cf11e0a1b11ae10000', 'hex')
    await expect(read({ 'log.xls': old })).rejects.toThrow(/old xls format.*save it as xlsx or CSV/)
    await expect(read({ 'log.zip': zipSync({ 'log.xls': old }) })).rejects.toThrow('old xls format')
    await expect(read({ 'log.xls': '<html><table></table></html>' })).rejects.toThrow(
      /web page.*save it as xlsx/,
    )
    expect((await read({ 'log.xls': LOG.replaceAll(',', '\t') })).log?.count).toBe(1)
    expect(finding(await readGrid([scratch({ 'a.xls': old, 'b.csv': LOG })]), 'old-workbook')).toBeDefined()
  })
})

describe('several inputs', () => {
  test('add up, whatever their columns, spellings and packing', async () => {
    const folder = scratch({
      'a.csv.gz': gzipSync(
        `# synthetic: made up\nstart,end,customers,cause\n${TIMES},5,Tree\n,${ON},1,Ice\n`,
      ),
      'b.zip': zipSync({
        'b.csv': strToU8(
          'Outage Start;Minutes;Cause;lon;lat\n14.01.2024 10:00;7;Wind;10;50\n15.01.2024 10:00;8;Tree;10;50\n',
        ),
      }),
    })
    const grid = await readGrid([folder])
    const log = grid.log!
    expect([minutes(log), labels(log.cause), [...log.customers!], [...log.lon!]]).toEqual([
      [90, 7, 8],
      ['Tree', 'Wind', 'Tree'],
      [5, 0, 0],
      [NaN, 10, 10],
    ])
    expect([grid.synthetic, log.leftOut.noStart]).toEqual([true, 1])
    expect(locationOf(log, 2)).toEqual({ file: expect.stringContaining('b.csv'), row: 3 })
    expect(finding(grid, 'log-no-customers')?.message).toContain('b.csv: It has no column of customers')
  })

  test.each([
    ['lines.csv', 'from,to\n1,2\n'],
    ['two.m', TWO_BUS_CASE],
  ])('a log beside %s gives that grid with the log', async (name, text) => {
    const { nodes, log, health } = await read({ 'log.csv': LOG, [name]: text })
    expect([nodes.count, log?.count, health?.healthy]).toEqual([2, 1, true])
  })

  test('a project keeps its log, takes more rows in its own zone, and may be given a grid', async () => {
    const folder = scratch({ 'log.csv': LOG, 'lines.csv': 'from,to\n1,2\n' })
    const project = `${folder}/log.gridscope`
    const { stdout } = gridscope('export', `${folder}/log.csv`, '--timezone', 'Asia/Tokyo', '--out', project)
    expect(stdout).toContain('Wrote 1 row of outages')
    expect(finding(await readGrid([project], { timezone: 'UTC' }), 'log-already-read')?.message).toContain(
      '--timezone has no effect',
    )
    writeFileSync(`${folder}/more.csv`, LOG.replaceAll('-13', '-14'))
    const { log, lines } = await readGrid([project, `${folder}/more.csv`, `${folder}/lines.csv`])
    expect([starts(log!), log?.timezone, lines.count]).toEqual([
      ['2024-01-13 01:00:00', '2024-01-14 01:00:00'],
      'Asia/Tokyo',
      1,
    ])
  })
})

test('a command that needs a grid refuses a log, and names outages', () => {
  const folder = scratch({ 'log.csv': LOG, 'lines.csv': 'from,to\n1,2\n' })
  const [log, lines] = [`${folder}/log.csv`, `${folder}/lines.csv`]
  for (const command of [
    ['info', log],
    ['mst', log],
    ['sum', lines, log],
    ['export', log, '--out', `${folder}/out.geojson`],
    ['report', lines, '--sections', 'info', '--compare', log, '--out', `${folder}/out.html`],
  ])
    expect(refusalOf(...command), command[0]).toContain('“outages”')
})

test('the preview offers a log’s roles, counts its rows, and offers both orders of a doubtful date', async () => {
  const folder = scratch({ 'log.csv': 'start,minutes\n03/04/2022 10:00,9\n,9\n' })
  const doubted = await previewInputs([folder], {})
  expect(doubted.tables[0]).toMatchObject({ holds: 'log', roles: { start: 0, minutes: 1 } })
  expect(doubted.tables[0].offered).not.toContain('from')
  const settled = await previewInputs([folder], doubted.fixes![0].options)
  expect(settled.counts).toEqual({ nodes: 0, lines: 0, outages: 1 })
  expect(settled.findings[0].source?.rows).toEqual([{ row: 3, cells: ['', '9'] }])
})
