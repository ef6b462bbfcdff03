// Packs into out/atlas the EPSG coordinate systems as PROJ strings, and each datum's shift to WGS 84 under the names that .prj files use.
import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { gzipSync } from 'node:zlib'
import {
  coordinateSystemsFile,
  datumKey,
  type CoordinateSystems,
} from '../src-main/formats/gis/coordinate-systems'

const require = createRequire(import.meta.url)

interface IndexEntry {
  code: string
  kind: string
  name: string
  unit: string | null
  wkt: string | null
  proj4: string | null
}

/** Datums for which the packages name a grid file, or no one shift: EPSG's transformations 1173, 1777, 1314 and 1618. */
const USUAL_SHIFTS: Record<string, string> = {
  4267: '-8,160,176',
  4314: '598.1,73.7,418.2,0.202,0.045,-2.455,6.7',
  4312: '577.326,90.129,463.919,5.137,1.474,5.297,2.4232',
  4277: '446.448,-125.157,542.06,0.15,0.247,0.842,-20.489',
}

const shiftIn = (definition?: string | null): string | undefined =>
  /\+towgs84=(\S+)/.exec(definition ?? '')?.[1]

const hasRotation = (shift: string): boolean => shift.split(',').slice(3, 6).some(Number)

const isGeographic = ({ kind }: IndexEntry): boolean => kind === 'CRS-GEOGCRS'

// epsg-index has the most systems, but gives some rotations with the wrong sign or unit; proj4-list has them right.
function shiftOf({ code, proj4 }: IndexEntry): string | undefined {
  const older = require('proj4-list') as Record<string, [string, string] | undefined>
  const own = shiftIn(proj4)
  return USUAL_SHIFTS[code] ?? (own && !hasRotation(own) ? own : shiftIn(older[`EPSG:${code}`]?.[1]))
}

/** The PROJ string of each EPSG code, with its datum's shift in place of any grid file. */
function definitionsOf(index: IndexEntry[]): CoordinateSystems['definitions'] {
  const shiftByName = new Map(index.filter(isGeographic).map((entry) => [entry.name, shiftOf(entry)]))
  const definitions: Record<string, string> = {}
  for (const entry of index) {
    if (!entry.proj4 || !/^CRS-(PROJ|GEOG|GEOG3D|COMPOUND)CRS$/.test(entry.kind)) continue
    // A PROJ string cannot say that its angles are not degrees.
    if (entry.unit === 'grad') continue
    const own = shiftIn(entry.proj4)
    const ofDatum = shiftByName.get(entry.name.split(/ [/+] /)[0])
    const shift = own && !hasRotation(own) ? own : (ofDatum ?? shiftOf(entry))
    const bare = entry.proj4.replace(/ \+(towgs84|nadgrids|geoidgrids|geoid_crs|vunits|type|no_defs)\S*/g, '')
    definitions[entry.code] = shift
      ? `${bare.replace('+datum=NAD27', '+ellps=clrk66')} +towgs84=${shift}`
      : bare
  }
  return definitions
}

/** The shift of each datum, under the names that EPSG and Esri give it. */
function datumShiftsOf(index: IndexEntry[]): CoordinateSystems['shifts'] {
  const esri = require('@esri/proj-codes/pe_list_geogcs.json') as {
    GeographicCoordinateSystems: { latestWkid: number; wkt: string }[]
  }
  const geographic = index.filter(isGeographic)
  const shiftByCode = new Map(geographic.map((entry) => [entry.code, shiftOf(entry)]))
  const shifts: Record<string, string> = {}
  for (const [code, wkt] of [
    ...geographic.map(({ code, wkt }) => [code, wkt ?? '']),
    ...esri.GeographicCoordinateSystems.map(({ latestWkid, wkt }) => [String(latestWkid), wkt]),
  ]) {
    const datum = /DATUM\["([^"]+)/.exec(wkt)?.[1]
    const shift = shiftByCode.get(code)
    if (datum && shift && wkt.includes('"Greenwich"')) shifts[datumKey(datum)] ??= shift
  }
  return shifts
}

function coordinateSystems(): CoordinateSystems {
  const index = Object.values(require('epsg-index/all.json') as Record<string, IndexEntry>)
  return { definitions: definitionsOf(index), shifts: datumShiftsOf(index) }
}

const file = coordinateSystemsFile()
if (!existsSync(file) || statSync(file).mtimeMs < statSync(new URL(import.meta.url)).mtimeMs) {
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, gzipSync(JSON.stringify(coordinateSystems())))
}
