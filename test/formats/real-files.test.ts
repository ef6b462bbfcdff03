import { zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import type { Grid } from '../../src-main/grid/grid'
import { collection, drawn, feature } from '../support/geojson'
import { finding, plain, read, shapefile, texts } from './support'

const links = (grid: Grid) =>
  plain(grid).ends.map((ends, line) => ends.join(grid.lines.inService[line] ? '-' : ' open '))

/** Each sheet's cells are text, numbers, or the XML of a cell. */
function workbook(sheets: Record<string, (string | number)[][]>, hidden = '') {
  const names = Object.keys(sheets)
  const cell = (value: string | number) => {
    if (typeof value === 'number') return `<c><v>${value}</v></c>`
    return value.startsWith('<') ? value : `<c t="inlineStr"><is><t>${value}</t></is></c>`
  }
  const files = {
    'xl/workbook.xml': `<workbook xmlns:r="r">${names.map((name) => `<sheet name="${name}" r:id="${name}"${name === hidden ? ' state="hidden"' : ''}/>`).join('')}</workbook>`,
    'xl/_rels/workbook.xml.rels': `<rels>${names.map((name) => `<rel Id="${name}" Target="${name}.xml"/>`).join('')}</rels>`,
    ...Object.fromEntries(
      names.map((name) => [
        `xl/${name}.xml`,
        `<sheet>${sheets[name].map((row) => `<row>${row.map(cell).join('')}</row>`).join('')}</sheet>`,
      ]),
    ),
  }
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, Buffer.from(xml)])))
}

describe('what a table is', () => {
  test('transformers and switches are lines, and catalogues, stations and coordinates are no nodes', async () => {
    const grid = await read({
      'Node.csv': 'id;substation;coordID\nh;S;c1\nm;S;c1\nn;;c2\n',
      'Coordinates.csv': 'id;x;y\nc1;9.5;48.5\nc2;9.6;48.5\n',
      'Substation.csv': 'id;subnet\nS;north\n',
      'Transformer.csv': 'id;nodeHV;nodeLV;substation\nt;h;m;S\n',
      'Switch.csv': 'id;nodeA;nodeB;cond\ns1;m;n;1\ns2;n;h;0\n',
      'conductors.csv': 'id;r;x\nAl 95;0.31;0.38\n',
      'owners.csv': 'id;name\nq;Town works\n',
    })
    expect(plain(grid)).toMatchObject({ ids: ['h', 'm', 'n'], lon: [9.5, 9.5, 9.6] })
    expect(links(grid)).toEqual(['h-m', 'm-n', 'n open h'])
    expect(finding(grid, 'unused-tables')?.message).toMatch(
      /Substation.csv, .*conductors.csv and .*owners.csv/,
    )
  })

  test('an unnamed first column is the id, unless the lines use the names', async () => {
    const buses = ',name,x,y\n0,1,8,48\n1,2,9,48\n2,3,10,48\n'
    const byIndex = await read({ 'bus.csv': buses, 'line.csv': ',from_bus,to_bus\n0,0,1\n1,1,2\n' })
    expect(plain(byIndex)).toMatchObject({ ids: ['0', '1', '2'], names: ['1', '2', '3'] })
    const byName = await read({ 'bus.csv': buses, 'line.csv': 'from,to\n1,2\n2,3\n' })
    expect(plain(byName).ids).toEqual(['1', '2', '3'])
  })

  test('a list of switches opens lines and joins buses, and a third winding is a line', async () => {
    const grid = await read({
      'bus.csv': `,geo\n0,"{""type"": ""Point"", ""coordinates"": [8, 48]}"\n1,\n2,\n3,\n`,
      'line.csv': ',from_bus,to_bus\n7,0,1\n9,1,2\n',
      'trafo3w.csv': ',hv_bus,mv_bus,lv_bus\n9,0,2,3\n',
      'switch.csv': ',bus,element,et,closed\n0,1,9,l,False\n1,0,7,l,True\n2,2,3,b,True\n3,3,9,t3,False\n',
    })
    expect(links(grid)).toEqual(['0-1', '1 open 2', '0 open 3', '0-2', '2-3'])
    expect(grid.nodes.lon[0]).toBe(8)
  })

  test('planned, removed and negated circuits are out, and those being built are in', async () => {
    const states = [
      'Planned',
      'Dismantled',
      'Non-operational',
      'not in use',
      'Under construction',
      'Not available',
    ]
    const grid = await read({
      'a.csv': `from,to,status\n${states.map((state) => `a,b,${state}\n`).join('')}`,
    })
    expect(plain(grid).inService).toEqual([0, 0, 0, 0, 1, 1])
    expect(grid.findings.map(({ check }) => check)).toEqual([
      'planned',
      'unknown-status',
      'under-construction',
    ])
  })

  test('# between cells is detected, and any other sign can be named', async () => {
    expect(links(await read({ 'a.csv': 'v_id_1#v_id_2#voltage\n1#2#220000;110000\n' }))).toEqual(['1-2'])
    expect(
      links(await read({ 'a.csv': 'from^to\na,1^b\n', 'b.csv': 'from,to\nb,c\n' }, { separator: '^' })),
    ).toEqual(['a,1-b', 'b-c'])
    await expect(read({ 'a.csv': 'from,to\n' }, { separator: 'dash' })).rejects.toThrow(/--separator/)
  })
})

describe('bad rows', () => {
  const files = {
    'nodes.csv': 'id,kv\na,66\n,66\nb,66\nTotal,198\n',
    'lines.csv':
      'from,to,status,km\na,b,on,1\na,,on,1\nb,a,maybe,1\na,b,on,1,5\n#REF!,b,on,1\nb,,on,1\nTotal,,,6\n',
  }

  test('all are listed at once', async () => {
    await expect(read(files)).rejects.toThrow(
      /6 rows .*--skip-bad-rows.*row 3: The node has no id.*rows 3 and 7: The line has no end.*row 4: “maybe”.*row 5: The row has 5 cells.*row 6: “#REF!”/s,
    )
  })

  test('they can be left out, as totals always are', async () => {
    const grid = await read(files, { skipBadRows: true })
    expect(plain(grid)).toMatchObject({ ids: ['a', 'b'], ends: [['a', 'b']] })
    expect(finding(grid, 'bad-rows')?.message).toMatch(/^Left out 6 rows.*rows 3 and 7/s)
  })

  test('null geometry is left out, and GeoJSON on one line counts its features', async () => {
    const undrawn = { type: 'Feature', properties: { name: 'later' }, geometry: null }
    const features = [
      undrawn,
      drawn([
        [1, 1],
        [2, 1],
      ]),
      undrawn,
    ]
    const grid = await read({ 'a.geojson': collection(features) })
    expect(plain(grid).ids).toEqual(['1', '2'])
    expect(finding(grid, 'no-geometry')?.severity).toBe('warning')
    const damaged = { 'a.geojson': collection([...features, feature('LineString', [[1], [2, 2]])]) }
    await expect(read(damaged)).rejects.toThrow(/feature 4: The geometry/)
    expect((await read(damaged, { skipBadRows: true })).lines.count).toBe(1)
  })
})

describe('cells', () => {
  test('an error is no id, and a formula without its value is no status', async () => {
    const lines = [
      ['from', 'to', 'status'],
      ['a', '<c t="e"><v>#N/A</v></c>'],
      ['a', 'b', '<c><f>A1=1</f><v/></c>'],
    ]
    await expect(read({ 'a.xlsx': workbook({ lines }) })).rejects.toThrow(
      /row 2: “#N\/A”.*row 3: The formula under status/s,
    )
  })

  test('a hidden sheet is left out, and a stored number is an id as it is shown', async () => {
    const book = workbook(
      {
        lines: [
          ['from', 'to', 'weight'],
          [2.105, 7, 1.234],
        ],
        draft: [
          ['from', 'to'],
          ['x', 'y'],
        ],
      },
      'draft',
    )
    const grid = await read({ 'a.xlsx': book })
    expect(plain(grid)).toMatchObject({ ids: ['2.105', '7'], weight: [1.234] })
    expect(finding(grid, 'hidden-sheets')?.message).toContain('“draft”')
    expect(plain(await read({ 'a.xlsx': book }, { decimal: 'comma' })).weight).toEqual([1.234])
  })

  test('GeoJSON keeps the digits of long ids, and may be a bare geometry', async () => {
    const long =
      '{"type":"Feature","geometry":null,"properties":{"from":123456789012345671,"to": 123456789012345672}}'
    expect(plain(await read({ 'a.geojson': long })).ids).toEqual(['123456789012345671', '123456789012345672'])
    expect(links(await read({ 'a.geojson': '{"type":"LineString","coordinates":[[1,1],[2,2]]}' }))).toEqual([
      '1-2',
    ])
  })

  test('so are whole numbers that a data frame wrote as decimals', async () => {
    const files = { 'nodes.csv': 'id,kv\n1.0,66\n2.0,66\n2.1,66\n', 'lines.csv': 'from,to\n1,2\n2,2.1\n' }
    const { mend } = finding(await read(files), 'similar-ids')!
    expect(links(await read(files, mend?.options))).toEqual(['1.0-2.0', '2.0-2.1'])
  })

  test.each([
    ['a total of the coordinates', 'a,7,50\nb,8,51\nTotal,15,101', ['a', 'b']],
    ['a site called Total', 'a,7,50\nb,8,51\nTotal,9,52', ['a', 'b', 'Total']],
    ['dashes for units', ',-,-\na,7,50\nb,8,51', ['a', 'b']],
  ])('a node table with %s has its nodes and no more', async (_, rows, ids) => {
    const grid = await read({ 'nodes.csv': `id,lon,lat\n${rows}\n`, 'lines.csv': 'from,to\na,b\n' })
    expect(plain(grid).ids).toEqual(ids)
  })

  test('ids that differ in case or spacing, or that are a name, are merged on request', async () => {
    const files = {
      'nodes.csv': 'id,name\nÉcole 1,\nn2,Port Said\nn3,Twin\nn4,Twin\n',
      'lines.csv': 'from,to\nécole1,n2\nport said,n3\nTwin,n4\n',
    }
    const { message, mend } = finding(await read(files), 'similar-ids')!
    expect(message).toContain('“école1” with “École 1” and “port said” with “n2”')
    expect(links(await read(files, mend?.options))).toEqual(['École 1-n2', 'n2-n3', 'Twin-n4'])
  })
})

describe('shapefiles', () => {
  const ROUTE = [
    [1, 1],
    [2, 1],
  ]
  const named = async (value: Buffer, change: (dbf: Buffer) => unknown, more = {}) => {
    const { shp, dbf } = shapefile([ROUTE], 'NAME', [value])
    change(dbf)
    return texts((await read({ 'a.shp': shp, 'a.dbf': dbf, ...more })).lines.name)?.[0]
  }

  test('the code pages of DOS, a .cpg that names none, and floats', async () => {
    expect(await named(Buffer.from('5a8172696368', 'hex'), () => {}, { 'a.cpg': 'OEM 850' })).toBe('Zürich')
    expect(await named(Buffer.from('8eace1aa', 'hex'), (dbf) => dbf.writeUInt8(0x65, 29))).toBe('Омск')
    expect(await named(Buffer.from('Bay'), () => {}, { 'a.cpg': 'see the notes' })).toBe('Bay')
    expect(await named(Buffer.from('1.2000000000e+001'), (dbf) => dbf.write('F', 43))).toBe('12')
  })

  test('layers in a zip keep their own attributes when their names are in a code page of DOS', async () => {
    const members = ['süd', 'söd'].flatMap((name, at) => {
      const { shp, dbf } = shapefile([ROUTE], 'NAME', [Buffer.from(name)])
      return [[`layer${at}.shp`, shp] as const, [`layer${at}.dbf`, dbf] as const]
    })
    const zip = Buffer.from(zipSync(Object.fromEntries(members))).toString('latin1')
    const renamed = zip.replaceAll('layer0', 'layer\x81').replaceAll('layer1', 'layer\x94')
    const { lines } = await read({ 'a.zip': Buffer.from(renamed, 'latin1') })
    expect(texts(lines.name)).toEqual(['söd', 'süd'])
    expect(lines.origin!.files.map(({ name }) => name.slice(-10))).toEqual(['layerö.shp', 'layerü.shp'])
  })

  test('the index leads past what an edit has left behind', async () => {
    const { shp } = shapefile(
      [
        [
          [7, 7],
          [8, 8],
        ],
        ROUTE,
      ],
      'NAME',
      [],
    )
    const { dbf } = shapefile([], 'NAME', [Buffer.from('kept')])
    const shx = Buffer.concat([shp.subarray(0, 100), Buffer.alloc(8)])
    shx.writeUInt32BE((100 + 88) / 2, 100)
    expect(plain(await read({ 'a.shp': shp, 'a.dbf': dbf, 'a.shx': shx })).lon).toEqual([1, 2])
  })
})

describe('datums', () => {
  const prj = (datum: string) =>
    `GEOGCS["GCS",DATUM["${datum}",SPHEROID["Clarke_1880_RGS",6378249.145,293.465]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`
  const { shp, dbf } = shapefile(
    [
      [
        [7.5, 9],
        [8, 9],
      ],
    ],
    'NAME',
    [Buffer.from('a')],
  )
  // pyproj puts 7.5°, 9° of Minna here.
  const SHIFTED = [7.499271, 9.000262].map((degrees) => expect.closeTo(degrees, 3.7))

  test('a local datum is shifted, whether a .prj or the user names it', async () => {
    for (const { nodes } of [
      await read({ 'a.shp': shp, 'a.dbf': dbf, 'a.prj': prj('D_Minna') }),
      await read({ 'a.csv': 'id,lon,lat\na,7.5,9\n' }, { crs: 'EPSG:4263' }),
    ])
      expect([nodes.lon[0], nodes.lat[0]]).toEqual(SHIFTED)
  })

  test('an unknown shift gets a warning', async () => {
    const grid = await read({ 'a.shp': shp, 'a.dbf': dbf, 'a.prj': prj('D_Our_Own') })
    expect(finding(grid, 'unknown-datum')?.message).toContain('hundreds of metres')
  })
})
