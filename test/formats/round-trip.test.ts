import { readFileSync, writeFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { zipSync } from 'fflate'
import Graph from 'graphology'
import graphml from 'graphology-graphml'
import readXlsxFile from 'read-excel-file/node'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../src-main/errors'
import { writeAtomically } from '../../src-main/formats/bytes/write-file'
import { writeGrid } from '../../src-main/formats/export/write-grid'
import { readGrid } from '../../src-main/formats/import/read-grid'
import { writeTable } from '../../src-main/formats/side-tables/write-table'
import { textColumn } from '../../src-main/grid/columns/text-builder'
import type { Grid } from '../../src-main/grid/grid'
import { projectChunks } from '../../src-main/project/project-file'
import { NO_SCENARIOS } from '../../src-main/project/scenarios'
import type { Table } from '../../src-main/results/tables/table'
import { gridscope, scratch } from '../support/cli'
import { plain, read, shapefile } from './support'

const FORMATS = ['zip', 'geojson', 'graphml', 'xlsx', 'gridscope']
const FILES = {
  'nodes.csv': 'id,name,lon,lat\na,=SUM(A1),35.5,33.9\nb,<img src=x>,35.6,34\nc,,35.7,34.1\n',
  'lines.csv': 'from,to,weight,wkt\na,b,2,"LINESTRING(35.5 33.9,35 34,35.6 34)"\nb,c,3,\n',
}

const write = (path: string, grid: Grid) =>
  path.endsWith('gridscope')
    ? writeAtomically(
        path,
        projectChunks({
          id: 'test',
          grid,
          history: NO_SCENARIOS,
          runs: [],
          settings: {},
          view: {},
          attachments: {},
        }),
      )
    : writeGrid(path, grid)

const word = fc
  .string({ unit: fc.constantFrom(...'a07=+-@\'",;#%<&é ب|.', '😀', '_x0041_'), minLength: 1, maxLength: 6 })
  .filter((text) => text === text.trim())
const grids = fc.uniqueArray(word, { minLength: 1, maxLength: 8 }).chain((ids) => {
  const count = ids.length
  const each = <T>(value: fc.Arbitrary<T>) => fc.array(value, { minLength: count, maxLength: count })
  const degrees = each(fc.double({ min: 1, max: 80, noNaN: true }))
  const line = fc.tuple(
    fc.nat(count - 1),
    fc.nat(count - 1),
    fc.double({ min: 1e-9, max: 1e22, noNaN: true }),
    fc.nat(1),
  )
  return fc
    .tuple(each(word), degrees, degrees, fc.array(line, { minLength: 1 }), fc.boolean())
    .map(([names, lon, lat, lines, synthetic]): Grid => ({
      name: 'test',
      synthetic,
      findings: [],
      nodes: {
        count,
        id: textColumn(ids),
        name: textColumn(names),
        lon: Float64Array.from(lon),
        lat: Float64Array.from(lat),
        attributes: [],
      },
      lines: {
        count: lines.length,
        from: Int32Array.from(lines, (one) => one[0]),
        to: Int32Array.from(lines, (one) => one[1]),
        weight: Float64Array.from(lines, (one) => one[2]),
        inService: Uint8Array.from(lines, (one) => one[3]),
        attributes: [],
      },
    }))
})

describe.each(FORMATS)('%s', (format) => {
  test('writing then reading gives the same grid', async () => {
    const path = `${scratch()}/grid.${format}`
    await fc.assert(
      fc.asyncProperty(grids, async (grid) => {
        await write(path, grid)
        const again = await readGrid([path])
        expect(plain(again)).toEqual(plain(grid))
        expect(again.synthetic).toBe(grid.synthetic)
      }),
      { seed: 3, numRuns: Number(process.env.PROPERTY_RUNS ?? 40) },
    )
  })

  test('routes are kept', async () => {
    const path = `${scratch()}/grid.${format}`
    await write(path, await read(FILES))
    expect([...(await readGrid([path])).lines.routes!.lon.subarray(0, 3)]).toEqual([35.5, 35, 35.6])
  })
})

test('a truncated or mutated file gives a grid or an input error', async () => {
  const folder = scratch()
  const { shp, dbf } = shapefile(
    [
      [
        [1, 2],
        [3, 4],
      ],
    ],
    'NAME',
    [Buffer.from('x')],
  )
  writeFileSync(`${folder}/a.dbf`, dbf)
  writeFileSync(`${folder}/b.shp`, shp)
  const samples: Record<string, string | Uint8Array> = {
    ...FILES,
    'a.shp': shp,
    'b.dbf': dbf,
    'a.gz': gzipSync(FILES['lines.csv']),
    'a.zip': zipSync({ 'a.csv': Buffer.from(FILES['lines.csv']) }, { level: 0 }),
    'a.gml': 'graph [ node [ id 1 label "a&#233;" ] edge [ source 1 target 2 ] ]',
    'a.mtx': '%%MatrixMarket matrix coordinate real general\n3 3 2\n2 1 2.5\n1 2 2.5\n',
    'a.kml':
      '<kml><Placemark><name>a</name><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark></kml>',
    'a.gexf':
      '<gexf><graph><nodes><node id="a"/></nodes><edges><edge source="a" target="b" weight="2"/></edges></graph></gexf>',
  }
  for (const format of FORMATS) {
    await write(`${folder}/grid.${format}`, await read(FILES))
    samples[`grid.${format}`] = readFileSync(`${folder}/grid.${format}`)
  }
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('\0\n",[]{}<>09 ')))
  for (const [name, sample] of Object.entries(samples)) {
    const at = fc.nat(sample.length - 1)
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(at, byte), { maxLength: 3 }),
        fc.option(at, { freq: 2, nil: undefined }),
        async (changes, end) => {
          const bytes = Buffer.from(sample as Uint8Array)
          for (const [position, value] of changes) bytes[position] = value
          writeFileSync(`${folder}/${name}`, bytes.subarray(0, end))
          const outcome = await readGrid([`${folder}/${name}`]).catch((error) => {
            if (!(error instanceof InputError)) throw error
          })
          if (outcome)
            expect(
              [...outcome.lines.from, ...outcome.lines.to].every(
                (node) => node >= 0 && node < outcome.nodes.count,
              ),
            ).toBe(true)
        },
      ),
      { seed: 4, numRuns: Number(process.env.PROPERTY_RUNS ?? 80) },
    )
    writeFileSync(`${folder}/${name}`, sample)
  }
})

describe('for other programs', () => {
  const exported = (name: string) => {
    const path = `${scratch()}/${name}`
    expect(
      gridscope('export', scratch(FILES), '--study', 'centrality', 'attack --strategy degree', '--out', path)
        .status,
    ).toBe(0)
    return path
  }

  test('CSV guards formulas, and has a column for each result', () => {
    const [header, a, b] = readFileSync(`${exported('tables')}/nodes.csv`, 'utf8').split('\n')
    expect(header).toMatch(/centrality_betweenness.*attack_degree_step/)
    expect(a).toMatch(/^a,"'=SUM\(A1\)",35.5,33.9,1,0,/)
    expect(b).toMatch(/^b,<img src=x>,35.6,34,2,1,/)
  })

  test('graphology reads the GraphML', () => {
    const graph = graphml.parse(Graph, readFileSync(exported('a.graphml'), 'utf8'))
    expect(graph.getNodeAttributes('b')).toMatchObject({
      label: '<img src=x>',
      latitude: 34,
      centrality_betweenness: 1,
    })
    expect(graph.getEdgeAttribute('b', 'c', 'weight')).toBe(3)
  })

  test('another reader finds text, not a formula, in the workbook', async () => {
    const [nodes, lines] = await readXlsxFile(exported('a.xlsx'))
    expect(nodes.data[1].slice(0, 4)).toEqual(['a', '=SUM(A1)', 35.5, 33.9])
    expect(lines.data[2].slice(0, 4)).toEqual(['b', 'c', true, 3])
  })

  test('a result’s table goes where its extension says', async () => {
    const [grid, folder] = [await read(FILES), scratch()]
    const table: Table = {
      id: 'flows',
      title: 'Flows',
      columns: [
        { key: 'line', title: 'Line', kind: 'line', values: Int32Array.of(1, -1) },
        { key: 'mw', title: 'MW', kind: 'number', values: [-0.1, NaN] },
      ],
    }
    for (const extension of ['csv', 'geojson', 'xlsx'])
      await writeTable(`${folder}/a.${extension}`, table, grid)
    expect(readFileSync(`${folder}/a.csv`, 'utf8')).toBe('line,mw\n2,-0.1\n,\n')
    expect((await readXlsxFile(`${folder}/a.xlsx`))[0].data[1]).toEqual([2, -0.1])
    expect(JSON.parse(readFileSync(`${folder}/a.geojson`, 'utf8')).features[0]).toMatchObject({
      geometry: {
        type: 'LineString',
        coordinates: [
          [35.6, 34],
          [35.7, 34.1],
        ],
      },
      properties: { line: 2, mw: -0.1 },
    })
  })
})
