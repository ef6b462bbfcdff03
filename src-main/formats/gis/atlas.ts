import { readFileSync } from 'node:fs'
import type { Basemap, Towns } from '../../grid/atlas'
import { unpack } from '../../grid/columns/pack'
import { packagePath } from '../../package-root'

/** The offline map data, which the build trims and packs. */
export const atlasFile = (name: 'towns' | 'basemap'): string => packagePath('out/atlas', `${name}.bin`)

let towns: Towns | undefined
let basemap: Basemap | undefined

export function loadTowns(): Towns {
  towns ??= unpack<Towns>(readFileSync(atlasFile('towns')))
  return towns
}

export function loadBasemap(): Basemap {
  basemap ??= unpack<Basemap>(readFileSync(atlasFile('basemap')))
  return basemap
}
