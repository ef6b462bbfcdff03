// What a user is told about inputs that are unusual, incomplete or damaged.
import { crc32, deflateRawSync } from 'node:zlib'
import { zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import writeXlsxFile from 'write-excel-file/node'
import { blocksOf } from '../../src-main/formats/bytes/source'
import { gridTables } from '../../src-main/formats/export/grid-tables'
import { readGrid } from '../../src-main/formats/import/read-grid'
import { convertColumn, joinColumn, type NumberColumn } from '../../src-main/formats/table/columns'
import { idAt, type IdColumn } from '../../src-main/grid/columns/id-index'
import { textColumn } from '../../src-main/grid/columns/text-builder'
import type { Table } from '../../src-main/results/tables/table'
import { scratch } from '../support/cli'
import { collection, feature } from '../support/geojson'
import { finding, plain, read, shapefile, texts, TWO_BUS_CASE, type Files } from './support'

const LINES = 'from,to\na,b\nb,c\nc,d\n'
const GRAPHML_EDGES =
  '<edge source="a" target="b"/><edge source="b" target="c"/><edge source="c" target="d"/>'
const ROUTE = [
  [1, 1],
  [2, 1],
]
const layer = shapefile([ROUTE], 'NAME', [Buffer.from('Zürich')])

test.each<[string, Files, string]>([
  [
    'repeated-table',
    { 'a.csv': LINES, 'b.graphml': `<graphml>${GRAPHML_EDGES}</graphml>` },
    'repeats the lines of',
  ],
  ['implausible-voltages', { 'a.csv': 'from,to,kv\na,b,66\nb,c,66000\n' }, 'above 1,500 kV for 1 line'],
  [
    'under-construction',
    { 'nodes.csv': 'id,under_construction\na,yes\nb,no\n', 'a.csv': LINES },
    'kept: “a”.',
  ],
  ['equipment-beside-case', { 'a.m': TWO_BUS_CASE, 'loads.csv': 'bus,p_mw\n2,5\n' }, 'had no effect'],
  [
    'unknown-elements',
    { 'line.csv': 'id,from,to\n1,a,b\n', 'switch.csv': 'bus,element,et,closed\na,9,l,False\n' },
    '1 open switch',
  ],
  [
    'unreadable-numbers',
    { 'nodes.csv': 'id,is_source\na,perhaps\n', 'a.csv': LINES },
    '“perhaps” under is_source is not yes or no',
  ],
  ['missing-attributes', { 'a.shp': layer.shp }, 'no .dbf file'],
  ['encoding', { 'a.shp': layer.shp, 'a.dbf': layer.dbf, 'a.cpg': 'see the notes' }, 'which is no code page'],
  [
    'network-link',
    {
      'a.kml':
        '<kml><NetworkLink/><Placemark><Point><coordinates>1,2</coordinates></Point></Placemark></kml>',
    },
    'is not followed',
  ],
  ['empty-file', { 'a.csv': LINES, 'b.csv': '' }, 'b.csv: The file is empty'],
])('the warning %s', async (check, files, message) => {
  expect(finding(await readGrid([scratch(files)]), check)?.message).toContain(message)
})

const matrix = (sizes: string) => `%%MatrixMarket matrix coordinate pattern general\n${sizes}\n2 1\n`

function zipWithPassword() {
  const zip = Buffer.from(zipSync({ 'a.csv': Buffer.from(LINES) }))
  zip[zip.indexOf('PK\x01\x02') + 8] |= 1
  return zip
}

test.each<[RegExp, Files]>([
  [/Each of .*a\.m and .*b\.m is a whole grid/, { 'a.m': TWO_BUS_CASE, 'b.m': TWO_BUS_CASE }],
  [
    /end at no bus of the case/,
    { 'a.m': TWO_BUS_CASE, 'b.geojson': collection([feature('LineString', ROUTE)]) },
  ],
  [/has a password/, { 'a.zip': zipWithPassword() }],
  [/bzip2/, { 'a.csv.bz2': 'BZh9' }],
  [/no xlsx workbook/, { 'a.xlsx': 'from,to' }],
  [/Geography Markup Language/, { 'a.gml': '<?xml version="1.0"?>' }],
  [/hyperedge/, { 'a.graphml': '<graphml><hyperedge/></graphml>' }],
  [/2 rows and 3 columns/, { 'a.mtx': matrix('2 3 1') }],
  [/promises 2 entries and has 1/, { 'a.mtx': matrix('2 2 2') }],
  [/2 shapes, but its .dbf has 1/, { 'a.shp': shapefile([ROUTE, ROUTE], '', []).shp, 'a.dbf': layer.dbf }],
  [/UTF-32/, { 'a.csv': Buffer.from('fffe000061000000', 'hex') }],
  [/row 3: The text is UTF-8, but/, { 'a.csv': Buffer.from('from,to\n\xc3\xa9,b\n\xe9,c\n', 'latin1') }],
  [/rows 2–4: The line has no end/, { 'a.csv': 'from,to\na,\nb,\nc,\n' }],
])('the error %s', (message, files) => expect(read(files)).rejects.toThrow(message))

test('an option that makes no sense is named', async () => {
  const files = { 'a.csv': Buffer.from('from,to\n\xe9,b\n', 'latin1') }
  await expect(read(files, { encoding: 'martian' })).rejects.toThrow(/“martian” is unknown/)
  await expect(read(files, { columns: ['colour=to'] })).rejects.toThrow(/gives no column a role/)
  expect(plain(await read(files, { encoding: '1251' })).ids).toEqual(['й', 'b'])
  await expect(readGrid(['s3://bucket/a.csv'])).rejects.toThrow(/--cluster/)
})

describe('archives', () => {
  // Written by Python's zipfile, with its limits lowered so that it uses Zip64.
  const ZIP64 =
    'UEsDBC0AAAAIAGsLlF1tNAuX//////////8FABQAYS5jc3YBABAADAAAAAAAAAAOAAAAAAAAAEsrys/VKcnnStRJ4gIAUEsB' +
    'Ai0DLQAAAAgAawuUXW00C5f//////////wUAFAAAAAAAAAAAAIABAAAAAGEuY3N2AQAQAAwAAAAAAAAADgAAAAAAAABQSwYG' +
    'LAAAAAAAAAAtAC0AAAAAAAAAAAABAAAAAAAAAAEAAAAAAAAARwAAAAAAAABFAAAAAAAAAFBLBgcAAAAAjAAAAAAAAAABAAAA' +
    'UEsFBgAAAAABAAEARwAAAEUAAAAAAA=='

  test('Zip64', async () => {
    expect(plain(await read({ 'a.zip': Buffer.from(ZIP64, 'base64') })).ends).toEqual([['a', 'b']])
  })

  test('a member that is inflated in blocks is checked at its end', async () => {
    const bytes = Buffer.alloc(3 * 2 ** 20, 'grid')
    const member = { name: 'a', size: bytes.length, deflated: deflateRawSync(bytes), checksum: crc32(bytes) }
    const whole = async (change = {}) => {
      const blocks = []
      for await (const block of blocksOf({ ...member, ...change })) blocks.push(block)
      return Buffer.concat(blocks)
    }
    expect((await whole()).equals(bytes)).toBe(true)
    for (const change of [{ checksum: 1 }, { size: 10 }, { deflated: member.deflated.subarray(0, 99) }])
      await expect(whole(change)).rejects.toThrow(/damaged/)
  })
})

describe('tables', () => {
  test('a row of units gives the unit of power, and a cell in doubt is read by the likely mark', async () => {
    const nodes = 'id;load;kv\n;kW;kV\na;2.500;0,4\nb;300;0,4\nc;1 MW;0,4\n'
    const grid = await read({ 'nodes.csv': nodes, 'a.csv': LINES })
    expect([...grid.demand!.loadMw]).toEqual([2.5, 0.3, 1])
    expect(finding(grid, 'assumed-thousands')?.message).toMatch(/“2.500”.* read as 2500.*--decimal point/)
  })

  test.each([
    ['Voltage (V)', ['400 V', '400', '11 kV'], [0.4, 0.4, 11]],
    ['voltage', ['220000', '380 kV', '220000;110000'], [220, 380, 220]],
    ['voltage', ['380000', '380000V;220000', '220000'], [380, 380, 220]],
    ['voltage', ['11 kV/400 V', '400/230V', '110; 20 kV'], [11, 0.4, 110]],
  ])('under %s, a cell with its own unit is converted only once', async (title, cells, kilovolts) => {
    const grid = await read({ 'a.csv': `from,to,${title}\n${cells.map((cell) => `a,b,${cell}\n`).join('')}` })
    expect([...grid.lines.voltageKv!]).toEqual(kilovolts)
  })

  test('a load is scaled by its factor, and a column may say what is out of service', async () => {
    const grid = await read({
      'a.csv': 'from,to,out_of_service\na,b,yes\nb,c,no\n',
      'load.csv': 'bus,p_mw,scaling\nb,10,0.5\n',
    })
    expect([plain(grid).inService, [...grid.demand!.loadMw]]).toEqual([[0, 1], [5]])
  })

  test('big-endian UTF-16, no-break spaces and comments among the rows', async () => {
    const text = Buffer.from('\ufefffrom,to\n\xa0a\xa0,b\n# later\n#7,b\n', 'utf16le').swap16()
    expect(plain(await read({ 'a.csv': text })).ids).toEqual(['a', 'b', '#7'])
  })

  test('a worksheet goes on past the rows that its header is found by', async () => {
    const rows = Array.from({ length: 250 }, (_, at) => [at, at + 1, 1.234])
    const grid = await read({ 'a.xlsx': await writeXlsxFile([['from', 'to', 'weight'], ...rows]).toBuffer() })
    expect(plain(grid).ends).toEqual(rows.map(([from, to]) => [`${from}`, `${to}`]))
    expect(new Set(grid.lines.weight)).toEqual(new Set([1.234]))
  })

  test('the ranges of a large file join into one column', () => {
    const ranges = [textColumn(['a', '1']), textColumn(['2', 'b'])]
    const joined = (kind: 'id' | 'number') =>
      joinColumn(
        kind,
        ranges.map((cells) => convertColumn(cells, kind, 'point')),
      )
    expect([0, 1, 2, 3].map((row) => idAt(joined('id') as IdColumn, row))).toEqual(['a', '1', '2', 'b'])
    const { values, unreadable, firstUnreadable } = joined('number') as NumberColumn
    expect([[...values], unreadable, firstUnreadable]).toEqual([[NaN, 1, 2, NaN], 2, { index: 0, text: 'a' }])
  })
})

describe('graphs and geometry', () => {
  test('GEXF has defaults, and no weights unless it gives one', async () => {
    const attributes =
      '<attributes class="edge"><attribute id="0" title="kv"><default>66</default></attribute></attributes>'
    const edges =
      '<edge source="a" target="b"/><edge source="b" target="c"><attvalue for="0" value="220"/></edge>'
    const { lines } = await read({ 'a.gexf': `<gexf>${attributes}${edges}</gexf>` })
    expect([[...lines.voltageKv!], lines.weight]).toEqual([[66, 220], undefined])
  })

  test('a collection of geometries counts as its lines', async () => {
    const geometries = [
      { type: 'Point', coordinates: [5, 5] },
      { type: 'LineString', coordinates: ROUTE },
    ]
    const line = { type: 'Feature', id: 7, geometry: { type: 'GeometryCollection', geometries } }
    const grid = await read({ 'a.geojson': JSON.stringify(line) })
    expect([plain(grid).lon, texts(grid.lines.id)]).toEqual([[1, 2], ['7']])
  })

  test('of a line in parts, only the outer ends bear its names', async () => {
    const grid = await read({ 'a.csv': 'from,to,wkt\na,,"MULTILINESTRING((1 1,2 1),(2 1,3 1))"\n' })
    expect(plain(grid).ends).toEqual([
      ['a', 'J1'],
      ['J1', 'J2'],
    ])
  })

  test('an SRID names the system, and longitudes beyond 180° come round', async () => {
    const projected = await read({ 'nodes.csv': 'id,wkt\na,SRID=32636;POINT(500000 0)\n' })
    expect(projected.nodes.lon[0]).toBeCloseTo(33, 8)
    expect(plain(await read({ 'nodes.csv': 'id,lon,lat\na,350,40\n' })).lon).toEqual([-10])
  })

  test('a shapefile of points, less a deleted record', async () => {
    const { shp, dbf } = shapefile([[[0, 0]], [[0, 0]]], 'ID', [Buffer.from('gone'), Buffer.from('12.000')])
    for (const start of [108, 180]) {
      shp.writeInt32LE(1, start)
      shp.writeDoubleLE(35.5, start + 4)
      shp.writeDoubleLE(33.9, start + 12)
    }
    dbf.write('N', 43)
    dbf.write('*', 65)
    expect(plain(await read({ 'a.shp': shp, 'a.dbf': dbf }))).toMatchObject({
      ids: ['12'],
      lon: [35.5],
      lat: [33.9],
    })
  })
})

test('an export marks the nodes of a bare list, under a name of their own', async () => {
  const list: Table = {
    id: 'cut',
    title: 'Cut',
    columns: [{ key: 'node', title: 'Node', kind: 'node', values: Int32Array.of(1) }],
  }
  const [nodes] = gridTables(await read({ 'a.csv': LINES }), [{ study: 'bridges', tables: [list, list] }])
  const marks = Float64Array.of(NaN, 1, NaN, NaN)
  expect(nodes.columns.slice(-2)).toMatchObject([
    { key: 'bridges_cut', values: marks },
    { key: 'bridges_cut_2', values: marks },
  ])
})
