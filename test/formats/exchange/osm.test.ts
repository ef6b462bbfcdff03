import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { memorySource } from '../../../src-main/formats/bytes/source'
import { writeGrid } from '../../../src-main/formats/export/write-grid'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { ProtobufMessage } from '../../../src-main/formats/osm/protobuf'
import { readExtract } from '../../../src-main/formats/osm/read-extract'
import { readRoads } from '../../../src-main/formats/osm/roads'
import { outputMw, systemsOf } from '../../../src-main/formats/osm/tags'
import { gridscope, scratch } from '../../support/cli'
import { pbfBlock, pbfHeader, type Tags } from '../../support/pbf'
import { finding, plain, read, texts } from '../support'
import { column, voltages } from './answers'
import { asOverpass, asPbf, asXml, MAP, node, type OsmMap } from './models'

const KM_PER_STEP = 1.1131949
const readMap = (map: Partial<OsmMap>, options = {}) =>
  read({ 'map.osm': asXml({ nodes: [], ways: [], relations: [], ...map }) }, options)

const ENCODINGS = {
  'map.osm': asXml(MAP),
  'map.json': asOverpass(MAP),
  'map.osm.pbf': asPbf(MAP),
  'unsorted.pbf': Buffer.concat([
    pbfHeader(),
    ...[{ relations: MAP.relations }, { ways: MAP.ways }, { nodes: MAP.nodes.toReversed() }].map((part) =>
      pbfBlock(part),
    ),
  ]),
  'mixed.pbf': Buffer.concat([pbfHeader(), pbfBlock(MAP, 0)]),
}

test.each(Object.entries(ENCODINGS))(
  '%s gives a bus for each voltage and a line for each circuit',
  async (name, content) => {
    const grid = await read({ [name]: content })
    expect(plain(grid).ends).toEqual([
      ['relation/1', 'way/3@220'],
      ['relation/1', 'way/3@220'],
      ['way/3', 'node/14'],
      ['node/16', 'node/14'],
      ['node/14', 'node/17'],
      ['way/3@220', 'way/3'],
    ])
    expect([...grid.lines.voltageKv!]).toEqual([220, 220, 110, 110, 110, NaN])
    expect(column(grid.lines, 'length_km').slice(0, 4)).toEqual(
      [10, 10, 5, 4.95].map((steps) => expect.closeTo(steps * KM_PER_STEP, 4)),
    )
    expect([texts(grid.sources!.id), [...grid.sources!.capacityMw]]).toEqual([['relation/1'], [300]])
    expect(finding(grid, 'map-contents')?.message).toMatch(/2 substations, 1 plant and 25\.525 km/)
    expect([
      ...(await readRoads(memorySource(name, Buffer.from(content)), { options: {}, report() {} })).y,
    ]).toEqual([-0.02, 0.02])
  },
)

test('Overpass may give each way its geometry in place of nodes', async () => {
  const geometry = [0, 1].map((lon) => ({ lon, lat: 0 }))
  const tags = { power: 'line' }
  const xml = `<osm><way id="1">${geometry.map(({ lon }) => `<nd ref="${lon + 1}" lon="${lon}" lat="0"/>`).join('')}<tag k="power" v="line"/></way></osm>`
  for (const files of [
    { 'a.json': JSON.stringify({ elements: [{ type: 'way', id: 1, geometry, tags }] }) },
    { 'a.xml': xml },
  ] as Record<string, string>[])
    expect(column((await read(files)).lines, 'length_km')).toEqual([expect.closeTo(100 * KM_PER_STEP, 3)])
})

test('the bounds that Overpass puts within a way or a relation do not hide it', async () => {
  const bounds = '<bounds minlat="0" minlon="0" maxlat="0" maxlon="1"/>'
  const withBounds = asXml(MAP).replace(/<(way|relation) id="\d+">/g, `$&${bounds}`)
  expect(plain(await read({ 'map.osm': withBounds }))).toEqual(plain(await readMap(MAP)))
})

test('a way is cut where its nodes are missing, and the snap distance decides what reaches a station', async () => {
  const cut = await readMap({ ...MAP, nodes: MAP.nodes.filter(({ id }) => id !== 11) })
  expect([cut.lines.count, finding(cut, 'missing-nodes')?.message]).toEqual([
    3,
    expect.stringContaining('way/4'),
  ])
  expect((await readMap(MAP, { snap: 10 })).health).toMatchObject({ pieces: 2 })
})

test('circuit relations keep apart what shares towers, and give ways their voltage', async () => {
  const nodes = [node(1, 0, 1), node(2, 0, -1), node(3, 1), node(4, 2), node(5, 3, 1), node(6, 3, -1)]
  const ways = [
    [1, 3],
    [2, 3],
    [3, 4],
    [4, 5],
    [4, 6],
  ].map((nodes, at) => ({ id: at + 1, nodes, tags: { power: 'line' } }))
  const relations = [
    [1, 3, 4],
    [2, 3, 5],
  ].map((refs, at) => ({
    id: at + 1,
    members: refs.map((ref) => ({ type: 'way', ref, role: 'section' })),
    tags: { route: 'power', voltage: '400000' },
  }))
  const grid = await readMap({ nodes, ways, relations })
  expect(plain(grid).ends).toEqual([
    ['node/1', 'node/5'],
    ['node/2', 'node/6'],
  ])
  expect([texts(grid.lines.id), [...grid.lines.voltageKv!]]).toEqual([
    ['relation/1', 'relation/2'],
    [400, 400],
  ])
})

test('tags are read by the map’s conventions', () => {
  const circuits = (tags: Record<string, string>) =>
    systemsOf(tags).map(({ kv, circuits, current }) => `${circuits}×${kv} ${current}`)
  expect(circuits({ voltage: '380000;220000', circuits: '2;1' })).toEqual(['2×380 ac', '1×220 ac'])
  expect(circuits({ voltage: '380000;110000', cables: '12' })).toEqual(['2×380 ac', '2×110 ac'])
  expect(circuits({ voltage: '110000;110000', frequency: '50;16.7' })).toEqual(['1×110 ac', '1×110 railway'])
  expect(circuits({ voltage: '320 kV', cables: '4', frequency: '0' })).toEqual(['2×320 dc'])
  expect(
    ['1,200 MW', '2,5 MW', '750kWp', 'yes'].map((value) => outputMw({ 'plant:output:electricity': value })),
  ).toEqual([1200, 2.5, 0.75, undefined])
})

test('estimated lines have their standard type, and take the user’s loads if there are any', async () => {
  const assumed = await readMap(MAP, { estimateImpedances: true })
  expect(assumed.electrical!.branches.x[0]).toBeCloseTo((0.301 * 10 * KM_PER_STEP) / 484, 7)
  expect(texts(assumed.demand!.id)).toEqual(['assumed load way/3', 'assumed load node/16'])
  expect(assumed.estimated).toMatch(/estimated from standard line types, and loads are assumed/)
  const given = await read(
    { 'map.osm': asXml(MAP), 'loads.csv': 'bus,load_mw\nnode/16,60\n' },
    { estimateImpedances: true },
  )
  expect([[...given.demand!.loadMw], given.estimated]).toEqual([[60], expect.not.stringContaining('assumed')])
  expect(voltages(given)['node/16']).toBeLessThan(voltages(assumed)['node/16'])
})

test('the credit and the mark of estimates reach every export, and are read back', async () => {
  const grid = await readMap(MAP, { estimateImpedances: true })
  for (const extension of ['csv', 'geojson', 'gpkg', 'graphml', 'xlsx', 'm', 'json']) {
    const files = await writeGrid(`${scratch()}/out.${extension}`, grid)
    const again = await readGrid(files)
    expect([extension, again.credit, again.lines.count]).toEqual([
      extension,
      '© OpenStreetMap contributors (ODbL)',
      6,
    ])
    expect(again.estimated ?? column(again.lines, 'impedance')[0]).toMatch(/estimated/)
  }
})

test('results, their tables and the report of a saved project carry both', () => {
  const folder = scratch({ 'map.osm': asXml(MAP) })
  gridscope('export', `${folder}/map.osm`, '--estimate-impedances', '--out', `${folder}/p.gridscope`)
  expect(
    gridscope('powerflow', `${folder}/p.gridscope`, '--json', '--out', `${folder}/buses.csv`).json(),
  ).toMatchObject({ converged: true, estimated: true })
  expect(readFileSync(`${folder}/buses.csv`, 'utf8')).toMatch(/,estimated_case\r?\n.*,true\r?\n/)
  gridscope('report', `${folder}/p.gridscope`, '--sections', 'powerflow', '--out', `${folder}/r.html`)
  const page = readFileSync(`${folder}/r.html`, 'utf8')
  for (const mark of [/<text[^>]*>© OpenStreetMap/, /Open Database License/, /The impedances are estimated/])
    expect(page).toMatch(mark)
})

test('a PBF gives the places that XML does, whatever the gaps between ids and places', async () => {
  const step = fc.record({
    gap: fc.constantFrom(1, 1, 1, 2, 300, 2 ** 33),
    size: fc.constantFrom(1e-6, 1e-4, 0.01, 1, 80),
    share: fc.integer({ min: -99, max: 99 }),
    use: fc.nat(5),
  })
  const property = fc.asyncProperty(fc.array(step, { minLength: 30, maxLength: 60 }), async (steps) => {
    let id = 0
    const nodes = steps.map(({ gap, size, share, use }) => {
      id += gap
      return {
        id,
        lon: (size * share) / 50,
        lat: (-size * share) / 100,
        tags: [{ highway: 'primary' }, { name: 'x' }][use] as Tags,
      }
    })
    const ways = [
      {
        id: 1,
        nodes: nodes.filter((_, at) => steps[at].use === 2).map(({ id }) => id),
        tags: { highway: 'primary' },
      },
    ]
    const [binary, text] = await Promise.all(
      [asPbf, asXml].map(async (write) => {
        const source = memorySource('map', Buffer.from(write({ nodes, ways, relations: [] })))
        const found = await readExtract(source, { highway: ['primary'] }, { options: {}, report() {} })
        return [...found.nodes.map(({ id }) => id), ...ways[0].nodes].map((id) => [
          id,
          ...found.places.get(id)!.map((degrees) => degrees + 0),
        ])
      }),
    )
    expect(binary).toEqual(text)
  })
  await fc.assert(property, { seed: 20, numRuns: 60 })
})

const line = (id: number, nodes: number[], tags: Tags = {}) => ({
  id,
  nodes,
  tags: { power: 'line', voltage: '110000', ...tags },
})

test('a line is joined across a small gap, cut in a substation that it passes, and reaches a plant beside that', async () => {
  const nodes = [
    ...[node(1, 0), node(2, 1), node(3, 1.0005), node(4, 2), node(5, 3)],
    node(6, 2, 0, { power: 'substation' }),
    node(7, 2, 0.05, { power: 'plant', 'plant:output:electricity': '5 MW' }),
  ]
  const grid = await readMap({ nodes, ways: [line(1, [1, 2]), line(2, [3, 4, 5])] })
  expect(plain(grid).ends).toEqual([
    ['node/1', 'node/6'],
    ['node/6', 'node/5'],
    ['node/7', 'node/6'],
  ])
  expect(column(grid.lines, 'kind')).toEqual(['line', 'line', 'connection'])
})

test('a DC line is estimated as one, railway lines are left out, and untagged lines take a usual voltage', async () => {
  const nodes = [1, 2, 3, 4, 5, 6].map((id) => node(id, id))
  const ways = [
    line(1, [1, 2], { frequency: '0' }),
    line(2, [3, 4], { frequency: '16.7' }),
    { id: 3, nodes: [5, 6], tags: { power: 'minor_line' } },
  ]
  const grid = await readMap({ nodes, ways }, { estimateImpedances: true })
  expect([
    plain(grid).inService,
    [...grid.electrical!.dcLines.inService],
    [...grid.nodes.voltageKv!],
  ]).toEqual([[0, 1], [1], [110, 110, 20, 20]])
  expect(finding(grid, 'railway-lines')?.message).toContain('1 line (way/2)')
  expect(finding(grid, 'estimated')?.message).toContain('In 1 part with no voltage')
})

test('an unfinished query is named, and a map with no grid is refused', async () => {
  const unfinished = asXml(MAP).replace('</osm>', '<remark>runtime error: Query timed out</remark>$&')
  expect(finding(await read({ 'map.osm': unfinished }), 'incomplete-query')?.message).toContain('timed out')
  await expect(readMap({ nodes: [node(1, 0)] })).rejects.toThrow(/no power line, substation or plant/)
})

test('an editor’s negative id is read from its ten bytes', () =>
  expect(new ProtobufMessage(Buffer.from('d4fdffffffffffffff01', 'hex')).integer()).toBe(-300))
