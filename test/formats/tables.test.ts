import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { zipSync } from 'fflate'
import Papa from 'papaparse'
import { describe, expect, test } from 'vitest'
import { memorySource } from '../../src-main/formats/bytes/source'
import { sniffLayout } from '../../src-main/formats/csv/layout'
import { lineOf, parseRange } from '../../src-main/formats/csv/parse-range'
import { readGrid } from '../../src-main/formats/import/read-grid'
import {
  openTable,
  readNodeList,
  requireColumn,
  requireNumbers,
} from '../../src-main/formats/side-tables/read-table'
import { parseAngle, parseNumber } from '../../src-main/formats/table/numbers'
import { locationOf } from '../../src-main/grid/grid'
import { findNode } from '../../src-main/grid/lookup'
import { scratch } from '../support/cli'
import { finding, plain, read, texts, TWO_BUS_CASE } from './support'

const LINES = 'from,to,weight,in_service\nTétouan,007,1.5,1\n007,7,1250.25,0\n7,Tétouan,-3,1\n'
const EUROPEAN = LINES.replaceAll(',', ';').replaceAll('.', ',')
const context = { options: {}, report() {} }

describe('a line table, however it is saved', () => {
  test.each(
    Object.entries({
      clean: LINES,
      'semicolons and decimal commas': EUROPEAN,
      'grouped thousands': EUROPEAN.replace('1250', '1.250'),
      tabs: LINES.replaceAll(',', '\t'),
      bars: LINES.replaceAll(',', ' | '),
      blanks: LINES.replaceAll(',', '   '),
      'Windows line ends': LINES.replaceAll('\n', '\r\n'),
      'old Mac line ends': LINES.replaceAll('\n', '\r'),
      'no last line end': LINES.trim(),
      'byte-order mark': `\ufeff${LINES}`,
      'UTF-16': Buffer.from(`\ufeff${LINES}`, 'utf16le'),
      'big-endian UTF-16 with no mark': Buffer.from(LINES, 'utf16le').swap16(),
      'windows-1252': Buffer.from(LINES, 'latin1'),
      'decomposed accents': LINES.normalize('NFD'),
      'titles and empty rows': `sep=;\nNorth, 2024;;;\n\n${EUROPEAN.replace('\n007', '\n;;;\n\n007')}`,
      'other names and case': LINES.replace(/.*/, 'From Bus,TO_BUS,Weight (km),Status'),
      'a row of units': LINES.replace('\n', '\n,,km,\n'),
      'double quotes': LINES.replace(/[^,\n]+/g, '"$&"'),
      'single quotes': LINES.replace(/[^,\n]+/g, "'$&'"),
      'status words': LINES.replaceAll(',1\n', ',Yes\n').replace(',0\n', ',out of service\n'),
      'the header again': LINES.replace('\n7,', '\nfrom,to,weight,in_service\n7,'),
      gzip: gzipSync(LINES),
      zip: zipSync({ 'a/lines.csv': Buffer.from(LINES), '__MACOSX/a/._lines.csv': Buffer.from([0]) }),
    }),
  )('%s', async (_, content) => {
    expect(plain(await read({ 'lines.csv': content }))).toMatchObject({
      ids: ['Tétouan', '007', '7'],
      ends: [
        ['Tétouan', '007'],
        ['007', '7'],
        ['7', 'Tétouan'],
      ],
      weight: [1.5, 1250.25, -3],
      inService: [1, 0, 1],
    })
  })

  test('Arabic in its code page is recognised, and the guess is reported', async () => {
    const grid = await read({ 'a.csv': Buffer.from('66726f6d2c746f0ac8edd1e6ca2cd5edcfc70a', 'hex') })
    expect(plain(grid).ids).toEqual(['بيروت', 'صيدا'])
    expect(finding(grid, 'encoding')?.message).toContain('windows-1256')
  })

  test('a planner’s own headings, with sites and sending and receiving ends', async () => {
    const grid = await read({
      'a.csv': 'Site No.,Site name,Lat (deg),Long (deg)\n1,North,50,10\n2,South,49,11\n',
      'b.csv': 'Circuit,Sending end,Receiving end\nc1,2,1\n',
    })
    expect(plain(grid)).toMatchObject({ names: ['North', 'South'], lon: [10, 11], ends: [['2', '1']] })
  })

  test('when no table has ends, the error names the likeliest, not the cover sheet or the places', async () => {
    const files = {
      'a.csv': 'Network data\nPrepared by the planners\n',
      'b.csv': 'Asset,lat,lon\n1,50,10\n2,49,11\n',
      'c.csv': 'Here,There\n1,2\n',
    }
    await expect(read(files)).rejects.toThrow(/c\.csv: There are no two end columns/)
  })

  test.each([
    ['', /is empty/],
    ['from,to\n', /is empty/],
    ['from,weight\na,1\n', /no two end columns.*--columns/],
    ['from,to\na,b\nc,\n', /row 3: The line has no end under “to”/],
    ['from,to,weight\na,b,1\nb,c,1,5\n', /row 3: The row has 4 cells/],
    ['from,to\na,b\n"c,d\ne,f\n', /row 3: A quotation mark/],
    ['from,to,weight\na,b,"1,234"\n', /row 2: .*1\.234 or 1234.*--decimal/],
    ['from,to,status\na,b,maybe\n', /row 2: “maybe”/],
    ['from,to,status\na,b,-1\n', /row 2: “-1”/],
    ['head tail\n1 2\n', /no two end columns/],
    ['id,lon\na,3.5\n', /no “lat” column/],
    ['id,lat,lon\na,151.2,-33.9\n', /swapped/],
    ['id,x,y\na,500000,4000000\n', /metres.*--crs/],
  ])('%j is refused', (content, message) => expect(read({ 'a.csv': content })).rejects.toThrow(message))

  test('flags settle what a file leaves open', async () => {
    const files = { 'a.csv': 'Begin,Finish,Cost\na,b,"1,234"\n' }
    const columns = ['from=begin', 'a.csv:to=2', 'weight=Cost']
    expect(plain(await read(files, { columns, decimal: 'comma' }))).toMatchObject({
      ends: [['a', 'b']],
      weight: [1.234],
    })
    expect(plain(await read(files, { columns, decimal: 'point' })).weight).toEqual([1234])
    await expect(read(files, { columns: ['from=Nothing'] })).rejects.toThrow(/no such table has that column/)
  })

  test('a weight that is no number stays NaN, with its row', async () => {
    const grid = await read({ 'a.csv': 'Title\n\nfrom,to,weight,note\na,b,1,"two\nlines"\nb,c,NaN,\n' })
    expect(plain(grid).weight).toEqual([1, NaN])
    expect(locationOf(grid.lines, 1).row).toBe(6)
  })

  test.each(['# a mesh\n0 1\n1\t2 \n', '0,1\n1,2\n', '% made by hand\n0\t1\n1\t2\n', '0 1 {}\n1 2 {}\n'])(
    '%j is an edge list',
    async (content) => {
      const { ends, weight } = plain(await read({ 'a.txt': content }))
      expect({ ends, weight }).toEqual({
        ends: [
          ['0', '1'],
          ['1', '2'],
        ],
        weight: undefined,
      })
    },
  )
})

describe('tables together', () => {
  test('a list loses no row in silence', async () => {
    expect(plain(await read({ 'a.txt': '0 1\n1 2 5\n2 3 6\n' })).weight).toEqual([NaN, 5, 6])
    expect(finding(await read({ 'a.txt': 'My own list\n0 1\n1 2\n' }), 'title-rows')?.message).toContain(
      'row 1',
    )
  })

  test('a folder makes one grid, and the checks name what is wrong', async () => {
    const grid = await readGrid([
      scratch({
        'buses.csv': `# synthetic: test\nbus_id,voltage,tags,x,y,code\nb,380000,'"country"=>"LB", "name"=>"Zouk"',35.6,33.9,01\na,220000;110000,,35.5,33°48′N,02\na,,,30,30,\nlone,,,0,0,\n`,
        'lines.csv':
          'bus0,bus1,under_construction,geometry\na,b,t,"LINESTRING(35.5 33.8,35.55 33.8,35.6 33.9)"\n',
        'transformers.csv': 'bus0,bus1\nb,ghost\n',
        'generators.csv': 'name,bus,p_nom\ng,a,5\n',
        'README.txt': 'Some words',
      }),
    ])
    expect(plain(grid)).toMatchObject({
      ids: ['b', 'a', 'lone', 'ghost'],
      names: ['Zouk', '', '', ''],
      lat: [33.9, 33.8, NaN, NaN],
    })
    expect(grid.synthetic).toBe(true)
    expect(texts(grid.nodes.region)![0]).toBe('LB')
    expect([...grid.nodes.voltageKv!]).toEqual([380, 220, NaN, NaN])
    expect([...grid.lines.routes!.offsets]).toEqual([0, 3, 3])
    expect(finding(grid, 'duplicate-ids')?.message).toMatch(/row 5: .*“a”/)
    expect(finding(grid, 'unknown-ends')).toMatchObject({
      nodes: [3],
      lines: [1],
      message: expect.stringContaining('“ghost”'),
    })
    expect(texts(grid.sources?.id)).toEqual(['g'])
    expect(
      ['isolated-nodes', 'missing-places', 'implausible-places'].map((check) => finding(grid, check)?.nodes),
    ).toEqual([[2], [2, 3], [2]])
    expect(finding(grid, 'under-construction')?.lines).toEqual([0])
  })

  test('places and further lines join an electrical case by bus id', async () => {
    const grid = await read({
      'two.m': TWO_BUS_CASE,
      'places.csv': 'bus,name,lon,lat\n2,Zouk,35,34\n9,Far,1,1\n',
      'plan.csv': 'from,to\n2,1\n',
    })
    expect(plain(grid)).toMatchObject({
      ids: ['1', '2'],
      names: ['', 'Zouk'],
      lon: [NaN, 35],
      ends: [
        ['1', '2'],
        ['2', '1'],
      ],
    })
    expect(finding(grid, 'unknown-buses')?.message).toContain('“9”')
    expect(finding(grid, 'lines-without-impedance')).toBeDefined()
    await expect(read({ 'two.m': TWO_BUS_CASE, 'plan.csv': 'from,to\n1,77\n' })).rejects.toThrow(
      /row 2: The case has no bus “77”/,
    )
  })

  test('side tables are found by their column names', async () => {
    const grid = await read({ 'a.csv': LINES })
    const folder = scratch({
      'out.csv': 'Storm of May\nNode\n7\n007\n7\n',
      'bad.csv': 'node\n7\n07\n',
      'r.csv': 'Log\npeak_ma;stage\n1,5;A\nlow;B\n',
    })
    expect([...(await readNodeList(`${folder}/out.csv`, grid))]).toEqual([2, 1])
    await expect(readNodeList(`${folder}/bad.csv`, grid)).rejects.toThrow(/row 3: “07” is no node/)
    const sheet = await openTable(`${folder}/r.csv`, ['stage', 'peak_ma'])
    const { row, columns } = await sheet.read({
      peak: { column: requireColumn(sheet, ['peak_ma']), kind: 'number' },
    })
    expect(columns.peak.values[0]).toBe(1.5)
    expect(() => requireNumbers(sheet, 'peak_ma', columns.peak, row)).toThrow(/row 4: “low”/)
  })
})

describe('parsing', () => {
  test('numbers and angles as people write them', () => {
    const numbers = ['1 234,5', '1,234.5', '١٢٫٥', '−2', '(2)', '2-', '１.５', '1e3', '0x10', '1.2.3']
    expect(numbers.map((text) => parseNumber(text, 'likely-point'))).toEqual([
      1234.5,
      1234.5,
      12.5,
      -2,
      -2,
      -2,
      1.5,
      1000,
      NaN,
      NaN,
    ])
    expect(['33°30′S', `10° 15' 00" E`, 'W 7.5', '10°75′'].map(parseAngle)).toEqual([-33.5, 10.25, -7.5, NaN])
  })

  test('ranges of any size give the cells that Papa Parse wrote, and their lines', async () => {
    const cell = fc.string({ unit: fc.constantFrom('a', 'é', '1', ',', '"', '\n', ' ', ';') })
    await fc.assert(
      fc.asyncProperty(
        fc.array(cell, { minLength: 1, maxLength: 40 }),
        fc.integer({ min: 4, max: 90 }),
        async (cells, size) => {
          const csv = Papa.unparse([['id', 'name'], ...cells.map((text, row) => [`r${row}`, text])], {
            newline: '\n',
          })
          const { layout } = await sniffLayout(memorySource('a.csv', Buffer.from(csv)), context, size)
          const parts = layout.ranges.map((range) => ({
            range,
            ...parseRange(layout, { name: { column: 1, kind: 'text' } }, range),
          }))
          expect(parts.flatMap(({ columns }) => texts(columns.name))).toEqual(cells)
          const lines = parts.flatMap(({ range, row }) =>
            Array.from(row, (line) => lineOf(layout, range, line)),
          )
          expect(lines).toEqual(
            cells.map((_, row) => csv.slice(0, csv.indexOf(`r${row},`)).split('\n').length),
          )
        },
      ),
      { seed: 1 },
    )
  })

  test('ids are numbered as a Map would, and numbers read as Number does', async () => {
    const id = fc
      .oneof(
        fc.nat(40),
        fc.nat(),
        fc.constantFrom('007', '00', '16777215', '16777216', '4294967297', 'k', '1.0'),
      )
      .map(String)
    const weight = fc.oneof(
      fc.double({ noNaN: true }).map(String),
      fc.integer().map((value) => (value / 1e4).toFixed(4)),
    )
    await fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(id, id, weight), { minLength: 1, maxLength: 60 }), async (rows) => {
        const grid = await read({ 'a.csv': `from,to,weight\n${rows.join('\n')}\n` })
        const ids = [...new Set(rows.flatMap((row) => row.slice(0, 2)))]
        expect(plain(grid)).toMatchObject({
          ids,
          ends: rows.map((row) => row.slice(0, 2)),
          weight: rows.map((row) => Number(row[2])),
        })
        expect([...ids, 'absent'].map((text) => findNode(grid, text))).toEqual([...ids.keys(), -1])
      }),
      { seed: 2, numRuns: 60 },
    )
  })

  test('a table of several ranges keeps its ids and its rows', async () => {
    const rows = Array.from({ length: 300_000 }, (_, row) => `substation-${row},substation-${row >> 1}`)
    const grid = await read({ 'a.csv': `from,to\n${rows.join('\n')}\n` })
    expect(
      grid.lines.to.every((node, row) => node === row >> 1 && grid.lines.origin!.row[row] === row + 2),
    ).toBe(true)
    expect(findNode(grid, 'substation-299999')).toBe(299_999)
  })
})
