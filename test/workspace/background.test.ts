import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { dirname } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import type { Outlines } from '../../src-main/grid/atlas'
import { scratch } from '../support/cli'
import { openWorkspace } from '../support/routes'
import { mbtiles, pixel, pmtiles } from '../support/tiles'

const TILE = pixel(200, 0, 200)

function backgrounds() {
  const window = openWorkspace()
  const use = (paths: string[], server?: string) =>
    window.post('map/background', {
      handles: paths.map((path) => window.workspace.files.register(path)),
      server,
    })
  const tile = async (place: string) =>
    Buffer.from(await (await window.send(`map/tiles/${place}`)).arrayBuffer())
  return { ...window, use, tile }
}

test.each([mbtiles, pmtiles])(
  'tiles come from the user’s own file, and nothing is written beside it',
  async (write) => {
    const { use, tile } = backgrounds()
    const path = write(TILE)
    expect(await use([path])).toMatchObject({ tiles: { minZoom: 1, maxZoom: 1, credit: '© Surveyors' } })
    expect(await tile('1/1/0')).toEqual(TILE)
    expect(await tile('1/1/1')).toHaveLength(0)
    expect(readdirSync(dirname(path))).toHaveLength(1)
  },
)

test('vector tiles and other files are refused by name', async () => {
  const { use } = backgrounds()
  const folder = scratch({ 'a.mbtiles': 'no database', 'a.pmtiles': 'no archive', 'a.csv': 'x\n1\n' })
  for (const path of [pmtiles(TILE, 1), mbtiles(Buffer.from('vector'))])
    await expect(use([path])).rejects.toThrow(/streets.*only pictures/)
  for (const name of ['a.mbtiles', 'a.pmtiles'])
    await expect(use([`${folder}/${name}`])).rejects.toThrow(/not a file of tiles/)
  await expect(use([`${folder}/a.csv`])).rejects.toThrow(/holds no shapes/)
  await expect(use([], 'tiles.example')).rejects.toThrow(/not the address of a tile server/)
})

test('a tile server is asked only while it is named, and only its pictures are passed on', async () => {
  const asked: string[] = []
  const server = createServer(({ url }, response) => {
    asked.push(url!)
    response.end(url === '/3/4/2.png' ? TILE : '<script></script>')
  }).listen(0, '127.0.0.1')
  onTestFinished(() => void server.close().closeAllConnections())
  await once(server, 'listening')
  const { use, tile, post } = backgrounds()
  expect(await tile('3/4/2')).toHaveLength(0)
  await use([], `http://127.0.0.1:${(server.address() as AddressInfo).port}/{z}/{x}/{y}.png`)
  expect([await tile('3/4/2'), (await tile('0/0/0')).length]).toEqual([TILE, 0])
  await post('close')
  await tile('3/4/2')
  expect(asked).toEqual(['/3/4/2.png', '/0/0/0.png'])
})

test('a GIS layer is read in its own coordinate system', async () => {
  const { use, get } = backgrounds()
  const road = {
    type: 'Feature',
    properties: {},
    geometry: {
      type: 'LineString',
      coordinates: [
        [500000, 0],
        [500000, 110579.97],
      ],
    },
  }
  const crs = { type: 'name', properties: { name: 'EPSG:32632' } }
  await use([
    `${scratch({ 'roads.geojson': JSON.stringify({ type: 'FeatureCollection', crs, features: [road] }) })}/roads.geojson`,
  ])
  const [{ lon, lat }] = await get<Outlines[]>('map/shapes')
  expect([...lon, ...lat].map((degrees) => Math.round(100 * degrees) / 100)).toEqual([9, 9, 0, 1])
})
