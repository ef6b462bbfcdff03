import { gzipSync } from 'node:zlib'
import { zipSync } from 'fflate'
import Graph from 'graphology'
import gexf from 'graphology-gexf'
import { describe, expect, test } from 'vitest'
import writeXlsxFile from 'write-excel-file/node'
import { projectInPlace } from '../../src-main/formats/gis/projection'
import { collection, feature } from '../support/geojson'
import { finding, plain, read, shapefile, texts } from './support'

const PAIR = { ids: ['1', '2'], names: ['A & B', ''], ends: [['2', '1']], weight: [2.5] }

describe('graph files', () => {
  test('GML', async () => {
    const gml =
      'Creator "x"\ngraph [\n# note\n node [ id 1 label "A &amp; B" graphics [ x 400 y 9 ] ]\n node [ id 2 ]\n edge [ source 2 target 1 value 2.5 ] ]'
    expect(plain(await read({ 'a.gml': gml }))).toMatchObject({ ...PAIR, lon: [NaN, NaN] })
    await expect(read({ 'a.gml': gml.slice(0, -2) })).rejects.toThrow(/cut short/)
  })

  test('GraphML, with defaults and drawing coordinates', async () => {
    const keys =
      '<key id="n" for="node" attr.name="name"/><key id="x" attr.name="x"/><key id="y" attr.name="y"/><key id="w" for="edge" attr.name="weight"><default>2.5</default></key>'
    const graph =
      '<node id="1"><data key="n">A &amp; B</data><data key="x">900</data><data key="y">500</data></node><node id="2"/><edge source="2" target="1"/>'
    expect(plain(await read({ 'a.xml': `<graphml>${keys}<graph>${graph}</graph></graphml>` }))).toMatchObject(
      { ...PAIR, lon: [NaN, NaN] },
    )
  })

  test('GEXF as graphology writes it', async () => {
    const graph = new Graph()
    graph.addNode('1', { label: 'A & B', longitude: 35.5, latitude: 33.9 })
    graph.addNode('2')
    graph.addEdge('2', '1', { weight: 2.5 })
    expect(plain(await read({ 'a.gexf.gz': gzipSync(gexf.write(graph)) }))).toMatchObject({
      ...PAIR,
      lon: [35.5, NaN],
    })
  })

  test('Matrix Market, without the diagonal and mirrored entries', async () => {
    const matrix = '%%MatrixMarket matrix coordinate real general\n% note\n3 3 3\n1 1 9\n2 1 2.5\n1 2 2.5\n'
    expect(plain(await read({ 'a.mtx': matrix }))).toMatchObject({
      ...PAIR,
      ids: ['1', '2', '3'],
      names: undefined,
    })
    await expect(read({ 'a.mtx': matrix.replace('1 2 2', '1 4 2') })).rejects.toThrow(
      /row 6: The entry lies outside/,
    )
  })
})

test('a workbook of another writer, with a title, padded ids and dates', async () => {
  const built = { value: new Date(Date.UTC(2020, 1, 3)), type: Date, format: 'dd/mm/yyyy' }
  const book = writeXlsxFile([
    {
      sheet: 'Stations',
      data: [
        ['Register'],
        [],
        ['ID', 'Name', 'Lon', 'Lat', 'Built'],
        [{ value: 7, format: '000' }, 'صور', 35.205, '33,27', built],
        ['b', null, 35, 33],
      ],
    },
    {
      sheet: 'Lines',
      data: [
        ['From', 'To', 'In service'],
        ['007', 'b', false],
      ],
    },
  ])
  const grid = await read({ 'a.xlsx': await book.toBuffer() })
  expect(plain(grid)).toMatchObject({
    ids: ['007', 'b'],
    names: ['صور', ''],
    lon: [35.205, 35],
    lat: [33.27, 33],
    inService: [0],
  })
  expect(texts(grid.nodes.attributes[0].values as never)![0]).toBe('2020-02-03')
})

describe('GIS files', () => {
  // 0.001° of latitude is 111 m.
  const chain = [
    feature(
      'MultiLineString',
      [
        [
          [10, 50],
          [10, 51],
        ],
        [
          [10, 51.001],
          [11, 51],
        ],
      ],
      { kv: 220 },
    ),
    feature('LineString', [
      [10, 51.002],
      [9, 51],
    ]),
  ]

  test('ends within the snap distance join transitively, and the rest dangle', async () => {
    const joined = await read({ 'a.geojson': collection(chain) }, { snap: 120 })
    expect(plain(joined).ends).toEqual([
      ['1', '2'],
      ['2', '3'],
      ['2', '4'],
    ])
    expect([...joined.lines.voltageKv!]).toEqual([220, 220, NaN])
    expect(finding(joined, 'dangling-ends')?.nodes).toEqual([0, 2, 3])
    expect((await read({ 'a.geojson': collection(chain) }, { snap: 100 })).nodes.count).toBe(6)
  })

  test('ends join across the 180th meridian', async () => {
    const lines = [
      feature('LineString', [
        [179, -17],
        [179.9999, -17],
      ]),
      feature('LineString', [
        [-179.9999, -17],
        [-179, -17],
      ]),
    ]
    expect(
      (await read({ 'a.geojsonl': lines.map((line) => JSON.stringify(line)).join('\n') }, { snap: 30 })).nodes
        .count,
    ).toBe(3)
  })

  test('in a KMZ, lines snap to the placemarks', async () => {
    const point = (name: string, at: string) =>
      `<Placemark><name>${name}</name><Point><coordinates>${at}</coordinates></Point></Placemark>`
    const line =
      '<Placemark><ExtendedData><Data name="kV"><value>66</value></Data></ExtendedData><LineString><coordinates>\n35,34.0001,0 35.5, 34 36,34\n</coordinates></LineString></Placemark>'
    const kml = `<kml><Document>${point('Zouk', '35,34,0')}${point('Ksara', '36,34')}${line}</Document></kml>`
    const grid = await read({ 'a.kmz': zipSync({ 'doc.kml': Buffer.from(kml) }) }, { snap: 50 })
    expect(plain(grid)).toMatchObject({ ids: ['Zouk', 'Ksara'], ends: [['Zouk', 'Ksara']] })
    expect([...grid.lines.voltageKv!]).toEqual([66])
  })

  test('a shapefile, loose or zipped, with its projection and code page', async () => {
    const { shp, dbf } = shapefile(
      [
        [
          [500_000, 0],
          [500_000, 110_530],
        ],
      ],
      'NAME',
      [Buffer.from('d5edcfc7', 'hex')],
    )
    const prj =
      'PROJCS["WGS_1984_UTM_Zone_36N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",33.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]'
    const files = { 'a.shp': shp, 'a.dbf': dbf, 'a.prj': Buffer.from(prj), 'a.cpg': Buffer.from('1256') }
    for (const grid of [await read(files), await read({ 'a.zip': zipSync(files) })]) {
      expect(texts(grid.lines.name)).toEqual(['صيدا'])
      expect([grid.nodes.lon[1], grid.nodes.lat[1]]).toEqual([expect.closeTo(33, 6), expect.closeTo(1, 4)])
    }
    await expect(read({ 'a.shp': shp, 'a.dbf': dbf })).rejects.toThrow(/--crs/)
  })

  test('GeoJSON may have Python’s NaN, and numbers as text', async () => {
    const text = collection([feature('Point', ['35.5', '33.9'], { id: 'NaN', kv: 1 })]).replace(
      ':1}',
      ':NaN}',
    )
    expect(plain(await read({ 'a.geojson': text }))).toMatchObject({ ids: ['NaN'], lon: [35.5] })
  })

  test('GeoJSON may name its system, and an unknown one is refused', async () => {
    const named = (name: string) => ({
      'a.json': collection([feature('Point', [111_319.49, 0], { id: 'a' })], {
        crs: { properties: { name } },
      }),
    })
    expect((await read(named('urn:ogc:def:crs:EPSG::3857'))).nodes.lon[0]).toBeCloseTo(1, 6)
    await expect(read(named('EPSG:99999'))).rejects.toThrow(/“EPSG:99999” is not one/)
  })

  // The expected places are pyproj's.
  test.each([
    [31466, 2534457, 5751896, 6.5, 51.9],
    [31469, 5397290, 5407886, 13.6, 48.8],
    [2056, 2627484, 1205501, 7.8, 47.0],
    [2100, 421917, 4316874, 23.1, 39.0],
    [2154, 338189, 6710962, -1.8, 47.4],
    [2157, 567061, 783500, -8.5, 53.8],
    [2180, 439899, 593128, 18.1, 53.2],
    [2193, 1453622, 5637455, 171.3, -39.4],
    [3006, 534970, 7030348, 15.7, 63.4],
    [3034, 3285740, 3805938, -3.4, 60.7],
    [3035, 3592055, 4247032, -3.4, 60.7],
    [3067, 366358, 7278407, 24.1, 65.6],
    [3395, -4007502, 2070941, -36.0, 18.4],
    [3577, -283334, -2526531, 129.2, -23.4],
    [3857, -4007502, 1920825, -36.0, 17.0],
    [3978, -247427, 1994395, -100.9, 67.2],
    [5070, -477572, 1833816, -101.6, 39.4],
    [22780, -104685, 122622, 38.0, 35.3],
    [27700, 240059, 737243, -4.6, 56.5],
    [28992, 115126, 501529, 4.8, 52.5],
    [32601, 457358, 5583278, -177.6, 50.4],
    [32636, 457358, 5583278, 32.4, 50.4],
    [32760, 443326, 6459407, 176.4, -32.0],
    [25832, 471706, 7208589, 8.4, 65.0],
    [26915, 467142, 6718385, -93.6, 60.6],
    [23031, 471694, 7197663, 2.4, 64.9],
    [28355, 439902, 7135253, 146.4, -25.9],
    [7856, 443265, 6470491, 152.4, -31.9],
    [31983, 434303, 8861357, -45.6, -10.3],
  ])('EPSG:%i', (code, x, y, lon, lat) => {
    const [xs, ys] = [Float64Array.of(x), Float64Array.of(y)]
    projectInPlace(`EPSG:${code}`, xs, ys)
    expect([xs[0], ys[0]]).toEqual([expect.closeTo(lon, 3.7), expect.closeTo(lat, 3.7)])
  })
})

describe('limits', () => {
  const zeros = Buffer.alloc(65 * 2 ** 20, '\n')
  const overstated = () => {
    const zip = Buffer.from(zipSync({ 'a.csv': Buffer.from('a,b') }))
    zip.writeUInt32LE(2 ** 31, zip.indexOf('PK\x01\x02') + 24)
    return zip
  }
  const entities = '<!DOCTYPE g [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><graphml><node id="&b;"/></graphml>'
  test.each([
    ['a.csv.gz', () => gzipSync(zeros), /expands past the limit/],
    ['a.zip', () => overstated(), /expands past the limit/],
    ['a.gz', () => gzipSync(gzipSync(gzipSync(gzipSync('a b')))), /more than 3 deep/],
    ['a.gml', () => 'graph [ '.repeat(1e5), /nested more than 100/],
    ['a.geojson', () => `{"a":${'['.repeat(1e5)}`, /nested more than 100/],
    ['a.graphml', () => '<a>'.repeat(1e5), /nested more than 100/],
    ['b.graphml', () => entities, /undefined entity/],
    ['a.csv', () => `from,to${',c'.repeat(20_000)}\n`, /more than 16384 columns/],
    ['a.mtx', () => '%%MatrixMarket matrix coordinate pattern general\n999999999 999999999 0\n', /limit/],
  ])('%s is refused', (name, content, message) =>
    expect(read({ [name]: content() })).rejects.toThrow(message),
  )
})
