import { expect, test } from 'vitest'
import { DEVICE } from '../../src-main/engine/feeders/devices'
import { loadBasemap, loadTowns } from '../../src-main/formats/gis/atlas'
import { readGrid } from '../../src-main/formats/import/read-grid'
import { changedGrid } from '../../src-main/grid/changes/changed-grid'
import type { Change } from '../../src-main/grid/changes/changes'
import { withProposedDevices } from '../../src-main/report/content/critical-nodes'
import { Censor } from '../../src-main/report/content/public-edition'
import type { Subject } from '../../src-main/report/model'
import type { Chart } from '../../src-main/results/charts/chart'
import { comparedCharts } from '../../src-main/results/compare/charts'
import { comparedLayers } from '../../src-main/results/compare/layers'
import type { Sides } from '../../src-main/results/compare/side'
import type { Layer } from '../../src-main/results/layer'
import { layerLegends } from '../../src-main/results/legend'
import { equipmentMarks } from '../../src-main/results/map/feeders/equipment-marks'
import { geometryOf, type Geometry } from '../../src-main/results/map/geometry'
import { gridLayer } from '../../src-main/results/map/grid-layer'
import { mapSvg } from '../../src-main/results/map/map-svg'
import { viewportAround, type Viewport } from '../../src-main/results/map/mercator'
import { layerAtStep } from '../../src-main/results/map/replay'
import { legendKey, styledLayer, type MapStyle } from '../../src-main/results/map/style'
import { SURFACES } from '../../src-main/results/palette'
import { scratch } from '../support/cli'

// s ■— a —▲— b ··△ t. The route of the first line is drawn backwards, and leaves s to the north.
const feeder = await readGrid([
  scratch({
    'nodes.csv': 'id,lon,lat,is_source,load_mw\ns,0,0,yes,\na,0.01,0,,1\nb,0.02,0,,1\nt,0.03,0,yes,\n',
    'lines.csv': `from,to,status,device_from,device_to,geometry
s,a,closed,breaker,,"LINESTRING(0.01 0,0 0.005,0 0)"
a,b,closed,,switch,
b,t,open,,switch,
`,
  }),
])
const geometry = geometryOf(feeder)
const view = viewportAround(geometry.box, 600, 400)
const pixelsOf = (node: number) => [
  (geometry.x[node] - view.left) * view.scale,
  (geometry.y[node] - view.top) * view.scale,
]

/** The middles of the devices' symbols that are filled with one of these colours. */
function symbolsIn(
  colours: string[],
  style: MapStyle = {},
  drawn: Geometry = geometry,
  seen: Viewport = view,
) {
  const layer = styledLayer(drawn, { id: '', title: '' }, style)
  return equipmentMarks(drawn, layer, { view: seen, theme: 'light', grain: 1 })
    .devices.filter(({ kind, colour }) => kind === 'fill' && colours.includes(colour))
    .flatMap(({ points }) =>
      points
        .join()
        .split(/,NaN,NaN,?/)
        .filter(Boolean),
    )
    .map((outline) => {
      const numbers = outline.split(',').map(Number)
      const mean = (axis: number) =>
        (2 * numbers.filter((_, i) => i % 2 === axis).reduce((sum, value) => sum + value)) / numbers.length
      return [mean(0), mean(1)]
    })
}
const near = (x: number, y: number) => [expect.closeTo(x, -0.5), expect.closeTo(y, -0.5)]
const svgOf = (drawn: Geometry, layer: Layer, seen = viewportAround(drawn.box, 600, 400)) =>
  mapSvg(drawn, layer, {
    view: seen,
    theme: 'light',
    grain: 1,
    atlas: { ...loadBasemap(), towns: loadTowns() },
  })
const CLOSED = [SURFACES.light.text, SURFACES.light.muted]
const OPEN = [SURFACES.light.land]

test('a device stands at its own end, along the route, and is hollow if it is open', () => {
  const [s, , b, t] = [0, 1, 2, 3].map(pixelsOf)
  expect(symbolsIn(CLOSED)).toEqual([near(b[0] - 13, b[1]), near(s[0], s[1] - 15)])
  expect(symbolsIn(OPEN)).toEqual([near(t[0] - 15, t[1])])
})

test('the legend names what the grid has, and hides it', () => {
  const labels = layerLegends(gridLayer(feeder), 'light', geometry).flatMap(({ entries }) => entries)
  expect(labels.map(({ label }) => label).sort()).toEqual([
    'Breaker',
    'Nodes and lines',
    'Open switch',
    'Source',
    'Switch',
    'Tie',
  ])
  expect(symbolsIn(CLOSED, { off: [legendKey('Equipment', 'Breaker')] })).toHaveLength(1)
  expect(symbolsIn(CLOSED, { hidesEquipment: true })).toEqual([])
})

test('a crowd of switches is left out until the view is close enough, and the breaker stays', async () => {
  const nodes = Array.from({ length: 1000 }, (_, i) => `${i},${i / 1000},0`)
  const lines = nodes.slice(1).map((_, i) => `${i},${i + 1},${i ? 'switch' : 'breaker'}`)
  const files = {
    'nodes.csv': ['id,lon,lat', ...nodes].join('\n'),
    'lines.csv': ['from,to,device_from', ...lines].join('\n'),
  }
  const chain = geometryOf(await readGrid([scratch(files)]))
  expect(symbolsIn(CLOSED, {}, chain, viewportAround(chain.box, 600, 400))).toHaveLength(1)
  const close = viewportAround([chain.x[500], 0.5, chain.x[508], 0.5], 600, 400)
  expect(symbolsIn(CLOSED, {}, chain, close)).toHaveLength(9)
  expect(svgOf(chain, { id: '', title: '' })).not.toContain('>Switch<')
  expect(svgOf(chain, { id: '', title: '' }, close)).toContain('>Switch<')
})

// The line from s to a fails. The breaker trips, b is fed back through the tie, and a waits for the repair.
const fault: Layer = {
  id: 'fault',
  title: 'Fault',
  replay: {
    stepName: 'Step',
    lastStep: 3,
    initialStep: 1,
    lineStep: Int32Array.of(1, -1, -1),
    recovery: {
      nodeBack: Int32Array.of(-1, -1, -1, -1),
      lineBack: Int32Array.of(3, -1, -1),
      darkFrom: Int32Array.of(-1, 1, 1, -1),
      darkUntil: Int32Array.of(-1, 3, 2, -1),
    },
    operations: [
      { step: 1, end: 0, action: 'trips' },
      { step: 2, end: 3, action: 'opens' },
      { step: 2, end: 5, action: 'closes' },
      { step: 3, end: 0, action: 'closes' },
    ],
  },
}

test('in a fault’s replay, a line has power only through a closed end, and a closed tie is solid', () => {
  const shownAt = (step: number) => {
    const { lines, devices, ...layer } = layerAtStep(geometry, fault, step)
    const [supply, switching] = layerLegends({ ...layer, lines, devices }, 'light')
    return [
      Array.from(lines!.values, (value, line) =>
        lines!.inService![line] ? supply.entries[value].label : 'Tie',
      ),
      Array.from(devices!.values, (value) => switching.entries[value].label),
    ].map((labels) => labels.join(', '))
  }
  expect(shownAt(0)).toEqual(['Supplied, Supplied, Tie', ''])
  expect(shownAt(1)).toEqual(['Fault, Without power, Tie', 'Tripped'])
  expect(shownAt(2)).toEqual(['Fault, Without power, Back on', 'Tripped, Opened, Closed'])
  expect(shownAt(3)).toEqual(['Back on, Back on, Back on', 'Closed, Opened, Closed'])
})

test('a vector map names the operations of its step', () => {
  const svg = svgOf(geometry, layerAtStep(geometry, fault, 2))
  for (const text of ['fault', 'opens', 'closes', 'Tripped', 'Breaker']) expect(svg).toContain(`>${text}<`)
  expect(svg).not.toMatch(/>trips<|NaN/)
})

test('a comparison shows the device that one scenario adds, and the node where the other takes one away', () => {
  const asset = { kind: 'line', from: 'a', to: 'b', circuit: '1' } as const
  const changes: Change[] = [
    { type: 'set-device', asset, at: 'b', device: 'none' },
    { type: 'set-device', asset, at: 'a', device: 'recloser' },
  ]
  const sides = changes.map((change, side) => ({
    name: `Side ${side}`,
    result: { layers: [] },
    scenario: { changes: [change], grid: changedGrid(feeder, [change]) },
  }))
  const [{ devices, nodes, links }] = comparedLayers(sides as unknown as Sides, feeder.lines.count)
  expect(devices).toMatchObject({ ends: Int32Array.of(2), kind: Uint8Array.of(DEVICE.recloser), values: [1] })
  expect(Array.from(nodes!.values)).toEqual([NaN, NaN, 0, NaN])
  expect(links).toBeUndefined()
})

test('a difference along the streets has one legend and even dots, and an amount is never counted', () => {
  const scale = { kind: 'sequential', min: 0, max: 9 } as const
  const sides = [0, 1].map((side) => {
    const nodes = { title: 'Minutes', scale, values: [0, 4 * side, 4 * side, 0] }
    const lines = { title: 'Minutes', scale, values: [9 * side, 0, 0] }
    return {
      result: { layers: [{ id: 'minutes', title: 'Minutes', nodes, lines }] },
      scenario: { changes: [], grid: feeder },
    }
  })
  const [difference] = comparedLayers(sides as unknown as Sides, feeder.lines.count)
  expect(layerLegends(difference, 'light')).toMatchObject([{ ramp: { low: '-9', high: '9' } }])
  expect(difference.nodes?.scale).not.toHaveProperty('grow', true)
  const nodes = { title: 'Loss', values: [9, 9, 9, 9], scale: { ...scale, grow: true } }
  const far = viewportAround([0.4, 0.4, 0.6, 0.6], 600, 400)
  expect(svgOf(geometry, { id: '', title: '', nodes }, far)).not.toContain('×')
})

const feederBars = (categories: string[], y: number[], mean: number): Chart => ({
  id: 'feeders',
  title: 'SAIDI by feeder',
  x: { label: 'Feeder', categories },
  y: { label: 'Minutes' },
  series: [{ name: 'SAIDI', mark: 'bars', x: [0, 1], y, nodes: Int32Array.of(1, 2) }],
  rules: [{ axis: 'y', value: mean }],
})

test('feeders that each side ranks its own way are compared by name, without either side’s mean', () => {
  const charts = [feederBars(['A', 'B'], [9, 5], 7), feederBars(['B', 'A'], [5, 3], 4)]
  const sides = charts.map((chart) => ({ name: '', result: { charts: [chart] } }))
  expect(comparedCharts(sides as unknown as Sides)).toMatchObject([
    { x: { categories: ['A', 'B'] }, series: [{ x: [0, 1] }, { x: [1, 0], y: [5, 3] }], rules: [] },
  ])
})

test('a public edition has no bar for each feeder, whose short names it could not strike out', () => {
  const result = {
    headline: '',
    tables: [],
    layers: [],
    charts: [feederBars(['1: s – a', '3: b – t'], [9, 5], 7)],
  }
  const subject = { sections: [{ result }] } as unknown as Subject
  expect(new Censor([feeder]).subject(subject).sections[0].result.charts).toEqual([])
})

test('a report’s first map shows the devices that its plan proposes', () => {
  const asset = { kind: 'line', from: 'a', to: 'b', circuit: '1' } as const
  const measures: Change[] = [{ type: 'set-device', asset, at: 'a', device: 'recloser' }]
  const subject = { sections: [{ result: { findings: { measures } } }] } as Subject
  const layer = withProposedDevices({ id: '', title: '' }, subject, feeder)
  expect(layer.devices?.ends).toEqual(Int32Array.of(2))
  expect(layerLegends(layer, 'light')).toMatchObject([
    { entries: [{ label: 'New recloser', symbol: 'recloser' }] },
  ])
})

const drawnGrid = async (nodes: string) =>
  geometryOf(
    await readGrid([
      scratch({
        'nodes.csv': `id,drawn_x,drawn_y\n${nodes}`,
        'lines.csv': 'from,to,status\na,b,closed\nb,c,closed\nc,d,open\ne,f,closed\n',
      }),
    ]),
  )

test('a file’s own coordinates give the schematic, north up, with the other nodes beside their neighbours', async () => {
  const { x, y, schematic, isOwnDrawing } = await drawnGrid(
    'a,1000,500\nb,1300,500\nc,1300,900\nd,,\ne,,\nf,,\n',
  )
  expect([schematic, isOwnDrawing]).toEqual([true, true])
  const unit = (x[1] - x[0]) / 300
  expect([x[2] - x[1], y[2] - y[1], y[1] - y[0]].map((way) => Math.round(way / unit) + 0)).toEqual([
    0, -400, 0,
  ])
  const apart = (a: number, b: number) => Math.hypot(x[a] - x[b], y[a] - y[b]) / unit
  for (const distance of [apart(2, 3), apart(4, 5)]) {
    expect(distance).toBeGreaterThan(0)
    expect(distance).toBeLessThan(300)
  }
  expect(Math.min(y[4], y[5])).toBeGreaterThan(y[0])
})

test('coordinates that are all one point give way to the computed layout', async () => {
  const { x, isOwnDrawing } = await drawnGrid('a,0,0\nb,0,0\nc,0,0\nd,0,0\ne,0,0\nf,0,0\n')
  expect(isOwnDrawing).toBe(false)
  expect(x[0]).not.toBe(x[1])
})
