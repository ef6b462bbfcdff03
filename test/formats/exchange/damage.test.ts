// A file that is cut short or altered is read, or refused with an InputError.
import { readFileSync, writeFileSync } from 'node:fs'
import fc from 'fast-check'
import { strToU8, zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { InputError } from '../../../src-main/errors'
import { writeGrid } from '../../../src-main/formats/export/write-grid'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { scratch } from '../../support/cli'
import { read, type Files } from '../support'
import { asOverpass, asPbf, asXml, cgmes, FEEDER, MAP, NET, pandapower, PYPSA } from './models'

const RUNS = Number(process.env.DAMAGE_RUNS ?? 100)
const PIECES = [
  '',
  '0',
  '-1',
  '1e999',
  'NaN',
  'null',
  'x',
  '"',
  '[]',
  '{}',
  ',',
  '\n',
  '#',
  '<',
  '=',
  '\0',
  '\xff',
  '\x7f',
  '\xff\xff\xff\xff\x0f',
]

const [geoPackage] = await writeGrid(`${scratch()}/grid.gpkg`, await read({ 'map.osm': asXml(MAP) }))

/** The files, and whether their format can tell that one is cut short. */
const MODELS: Record<string, [Files, boolean]> = {
  pandapower: [{ 'net.json': pandapower(NET) }, true],
  CGMES: [cgmes(), false],
  'zipped CGMES': [
    {
      'two.zip': zipSync(
        Object.fromEntries(Object.entries(cgmes()).map(([name, text]) => [name, strToU8(text)])),
      ),
    },
    true,
  ],
  PyPSA: [PYPSA, false],
  OpenDSS: [FEEDER, false],
  'OSM XML': [{ 'map.osm': asXml(MAP) }, true],
  Overpass: [{ 'map.json': asOverpass(MAP) }, true],
  PBF: [{ 'map.pbf': asPbf(MAP) }, false],
  'unpacked PBF': [{ 'map.pbf': asPbf(MAP, 0) }, false],
  GeoPackage: [{ 'grid.gpkg': readFileSync(geoPackage) }, false],
}

/** Where in the text, and what happens there: it ends, bytes are overwritten, or the next value is replaced. */
const damage = fc.record({
  file: fc.nat(),
  place: fc.noBias(fc.nat()),
  how: fc.constantFrom('cut', 'overwrite', 'replace', 'replace'),
  piece: fc.constantFrom(...PIECES),
})

test.each(Object.entries(MODELS))('%s', { timeout: 600_000 }, async (_, [files, noticesCuts]) => {
  const folder = scratch(files)
  const names = Object.keys(files)
  let refused = 0
  const property = fc.asyncProperty(damage, async ({ file, place, how, piece }) => {
    const name = names[file % names.length]
    const text = Buffer.from(files[name]).toString('latin1')
    const at = place % text.length
    const rest = {
      cut: '',
      overwrite: piece + text.slice(at + piece.length),
      replace: text.slice(at).replace(/(?<=[^\w.-])[\w.-]+/, piece),
    }[how]
    writeFileSync(`${folder}/${name}`, text.slice(0, at) + rest, 'latin1')
    try {
      await readGrid(
        names.map((one) => `${folder}/${one}`),
        { estimateImpedances: place % 2 === 0 },
      )
      expect(how === 'cut' && noticesCuts).toBe(false)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      refused++
    } finally {
      writeFileSync(`${folder}/${name}`, files[name])
    }
  })
  await fc.assert(property, { seed: 20, numRuns: RUNS, endOnFailure: true })
  expect(refused).toBeGreaterThan(RUNS / 10)
})
