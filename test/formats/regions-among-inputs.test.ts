import { zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { fileFacts } from '../../src-main/formats/hazard/file-facts'
import { mayHoldAreas } from '../../src-main/formats/hazard/hazard-file'
import { readGrid } from '../../src-main/formats/import/read-grid'
import regionFiles from '../../src-main/workspace/jobs/region-files'
import { scratch } from '../support/cli'
import { collection, drawn, feature } from '../support/geojson'

const areas = (size: number, more: object = {}) =>
  collection(
    ['East', 'West'].map((name, at) =>
      feature(
        'Polygon',
        [
          [
            [8 + at, 50],
            [8 + at + size, 50],
            [8 + at + size, 50 + size],
            [8 + at, 50 + size],
            [8 + at, 50],
          ],
        ],
        { name, ...more },
      ),
    ),
  )

const folder = scratch({
  'grid.csv': 'from,to\n1,2\n2,3\n',
  'borders.csv': 'from,to\neast,west\n',
  'routes.geojson': collection([
    drawn([
      [8.0005, 50.0005],
      [9.0005, 50.0005],
    ]),
  ]),
  'counties.geojson': areas(0.9, { homes: 5, later: null, seat: 'Town' }),
  'counties.json': areas(0.9),
  'counties.zip': zipSync({ 'counties.geojson': Buffer.from(areas(0.9)) }),
  'zones.geojson': areas(0.9, { load_mw: 100 }),
  'yards.geojson': areas(0.001),
})
const at = (name: string) => `${folder}/${name}`

test.each([
  ['grid.csv', 'counties.geojson', true],
  ['routes.geojson', 'counties.geojson', true],
  ['borders.csv', 'counties.geojson', false],
  ['routes.geojson', 'zones.geojson', false],
  ['routes.geojson', 'yards.geojson', false],
])('beside %s, the polygons of %s are left out as regions: %s', async (lines, polygons, isLeftOut) => {
  const { findings } = await readGrid([at(lines), at(polygons)])
  expect(findings.some(({ check }) => check === 'regions-left-out')).toBe(isLeftOut)
})

test('counties alone are places, and for an open grid they are regions however they are packed', async () => {
  expect((await readGrid([at('counties.geojson')])).nodes.count).toBe(2)
  const paths = ['counties.json', 'counties.zip', 'yards.geojson'].map(at)
  expect(paths.map(mayHoldAreas)).toEqual([true, true, true])
  expect(await regionFiles({ areas: paths.slice(0, 2), others: [] })).toEqual([true, true])
  expect(await regionFiles({ areas: paths.slice(2), others: [] })).toEqual([false])
})

test('a form is told a file’s columns that may hold numbers, and nothing of a file that cannot be read', async () => {
  expect(await fileFacts(at('counties.geojson'))).toEqual({
    kind: 'polygons',
    columns: ['homes', 'later'],
    regions: [
      { label: 'East', box: [8, 50, 8.9, 50.9] },
      { label: 'West', box: [9, 50, 9.9, 50.9] },
    ],
  })
  expect(await fileFacts(at('missing.csv'))).toEqual({})
})
