import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { packagePath } from '../../package-root'

/** From the EPSG Geodetic Parameter Dataset (IOGP), which the build trims and packs. */
export interface CoordinateSystems {
  /** PROJ strings, by EPSG code. */
  definitions: Record<string, string | undefined>
  /** The three or seven parameters that take a datum to WGS 84, by `datumKey`. */
  shifts: Record<string, string | undefined>
}

/** Esri's `D_Arc_1960` is EPSG's `Arc 1960`. */
export const datumKey = (name: string): string =>
  name
    .toLowerCase()
    .replace(/^d_/, '')
    .replace(/[^a-z\d+]/g, '')

export const coordinateSystemsFile = (): string => packagePath('out/atlas', 'epsg.json.gz')

let loaded: CoordinateSystems | undefined

export function loadCoordinateSystems(): CoordinateSystems {
  if (loaded) return loaded
  const json = gunzipSync(readFileSync(coordinateSystemsFile())).toString()
  loaded = JSON.parse(json) as CoordinateSystems
  return loaded
}
