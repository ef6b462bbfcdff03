import { describe, expect, test } from 'vitest'
import { loadBasemap, loadTowns } from '../../src-main/formats/gis/atlas'
import type { Layer } from '../../src-main/results/layer'
import { layerLegends } from '../../src-main/results/legend'
import { boxOfLayer } from '../../src-main/results/map/framing'
import { geometryOf } from '../../src-main/results/map/geometry'
import { passesOf } from '../../src-main/results/map/marks'
import { viewportAround } from '../../src-main/results/map/mercator'
import { sceneOf } from '../../src-main/results/map/scene'
import { legendKey, styledLayer, type MapStyle } from '../../src-main/results/map/style'
import { colourOf } from '../../src-main/results/palette'
import { offeredColumns } from '../../src-main/workspace/map/columns'
import { siteOf } from '../../src-main/workspace/map/site'
import { search, searchTowns } from '../../src-main/workspace/search'
import { read } from '../formats/support'

// Two buses stand together in the middle of Berlin.
const grid = await read({
  'nodes.csv':
    'id,name,lon,lat,kv,owner,age\na,Mitte 380,13.41,52.52,380,North,10\nb,Mitte 110,13.41,52.52,110,North,40\nc,Leipzig,12.37,51.34,380,South,90\nd,Hamburg,10,53.55,110,South,20\n',
  'lines.csv': 'from,to,route\na,b,\na,c,Elbe crossing\nb,d,\n',
})
const geometry = geometryOf(grid)
const RED = colourOf('red', 'light')
const failed = { kind: 'classes', classes: [{ label: 'Failed', colour: 'red', weight: 2 }] } as const
const layer = {
  id: 'test',
  title: 'Test',
  nodes: { title: 'Nodes', values: [0, 0, NaN, NaN], scale: failed },
  lines: { title: 'Lines', values: [0, NaN, NaN], scale: failed },
} as unknown as Layer

const column = (title: string) => {
  const { load, ...offered } = offeredColumns(grid).find((column) => column.title === title)!
  return { ...offered, ...load()! }
}

function draw(style: MapStyle = {}) {
  const atlas = { ...loadBasemap(), towns: loadTowns() }
  const view = viewportAround(geometry.box, 800, 600)
  return sceneOf(geometry, styledLayer(geometry, layer, style), { view, atlas, theme: 'light', grain: 1 })
}

test('findings lie over the towns’ names, clear of them, and are counted where they share a dot', () => {
  const [under, over] = passesOf(draw())
  const [x, y] = over.marks.find(({ kind, colour }) => kind === 'dots' && colour === RED)!.points
  const berlin = under.labels.find(({ text }) => text === 'Berlin')!
  expect(Math.abs(berlin.x - x)).toBeLessThan(5)
  expect(Math.abs(berlin.y - 4 - y)).toBeGreaterThan(10)
  expect(over.labels.map(({ text }) => text)).toEqual(['×2'])
})

test('a transformer that matters is a ring, until its legend entry is switched off', () => {
  const rings = (style?: MapStyle) => draw(style).marks.filter(({ kind }) => kind === 'rings')
  expect(rings()).toMatchObject([{ colour: RED, onTop: true }])
  expect(rings({ off: [legendKey('Lines', 'Failed')] })).toEqual([])
})

describe('a style', () => {
  const hidden = (filter: MapStyle['filter']) => {
    const { nodes, lines } = styledLayer(geometry, layer, { filter }).emphasis!
    return [[...nodes!.hidden!], [...lines!.hidden!]]
  }

  test('filters by a category or a range, and takes a node’s lines with it', () => {
    expect(column('Voltage').categories).toEqual(['380 kV', '110 kV'])
    expect(hidden({ by: column('Voltage'), without: ['110 kV'] })).toEqual([
      [0, 1, 0, 1],
      [1, 0, 1],
    ])
    expect(hidden({ by: column('age'), min: 15, max: 50 })).toEqual([
      [1, 0, 1, 0],
      [1, 1, 0],
    ])
  })

  test('filters by a column of lines, and hides the nodes that are left without any', () => {
    const by = { id: '', kind: 'line' as const, title: '', values: Float64Array.of(5, 1, NaN) }
    expect(hidden({ by, min: 2 })).toEqual([
      [0, 0, 1, 1],
      [0, 1, 1],
    ])
  })

  test('gives a line the lower voltage of its ends', () => {
    const offered = offeredColumns(grid).find(({ id }) => id === 'line/Voltage')!
    expect(offered.load()).toEqual({ categories: ['380 kV', '110 kV'], values: Float64Array.of(1, 0, 1) })
  })

  test('has a legend for its ramp, its sizes and its ringed transformers', () => {
    const styled = styledLayer(geometry, layer, { colourBy: column('age'), sizeBy: column('age') })
    expect(layerLegends(styled, 'light', geometry)).toMatchObject([
      { title: 'Lines' },
      { title: 'age', ramp: { low: '10', high: '90' } },
      { title: 'Size: age', entries: [{ label: '10' }, { label: '90' }] },
      { entries: [{ label: 'Transformer', symbol: 'ring' }] },
    ])
  })

  test('colours and sizes by any column', () => {
    const dots = draw({ colourBy: column('owner'), sizeBy: column('age') }).marks.filter(
      ({ kind, colour }) => kind === 'dots' && colour === colourOf('orange', 'light'),
    )
    expect(dots.map(({ points }) => points.length / 2)).toEqual([1, 1])
    expect(dots[1].size).toBeGreaterThan(2 * dots[0].size)
  })
})

test('a map is framed on what its layer paints', () => {
  const [left, , right] = boxOfLayer(geometry, layer)
  expect(right - left).toBeLessThan(0.25 * (geometry.box[2] - geometry.box[0]))
  expect(left < geometry.x[0] && geometry.x[0] <= right).toBe(true)
  expect(boxOfLayer(geometry, { id: '', title: '' })).toEqual(geometry.box)
})

test('a site is its buses at one place, their transformer and the lines that leave', () =>
  expect(siteOf(grid, 1)).toMatchObject({
    buses: [
      { kv: 380, feeders: [{ line: 1, label: 'Leipzig' }] },
      { kv: 110, feeders: [{ line: 2, label: 'Hamburg' }] },
    ],
    ties: [{ line: 0, upper: 0, lower: 1 }],
  }))

test('search finds a line by its ends, its number or its own name, and towns near the grid only', () => {
  for (const query of ['leipzig – mitte', 'Mitte to Leip', 'elbe', 'Line 2'])
    expect(search(grid, query)).toEqual([{ kind: 'line', index: 1 }])
  const towns = (query: string) => searchTowns(loadTowns(), grid, query).map(({ label }) => label)
  expect(towns('magde')).toEqual(['Magdeburg'])
  expect(towns('Lisbon')).toEqual([])
})
