import type { Format } from './format'
import { extensionOf, readBytes, type Source } from './source'

interface Entry {
  extensions: string[]
  /** How such a file starts, for one whose extension does not tell. */
  starts?: RegExp
  load(): Promise<{ default: Format }>
}

const DELIMITED: Entry = {
  extensions: ['csv', 'tsv', 'tab', 'txt', 'dat', 'edges', 'edgelist', 'el'],
  load: () => import('./csv/csv'),
}

/** Each format is loaded when a file needs it, which keeps a command's start short. */
const FORMATS: Entry[] = [
  DELIMITED,
  { extensions: ['m'], starts: /^(function\s+mpc|mpc\.\w+)\s*=/m, load: () => import('./matpower/matpower') },
  {
    extensions: ['raw', 'rawx'],
    starts: /^(@!IC|\s*[01]\s*,.*\/\s*PSS|\W*network\W*caseid)/,
    load: () => import('./psse/psse'),
  },
  { extensions: ['gml'], starts: /^graph\s*\[/m, load: () => import('./graph/gml') },
  { extensions: ['graphml'], starts: /<graphml/, load: () => import('./graph/graphml') },
  { extensions: ['gexf'], starts: /<gexf/, load: () => import('./graph/gexf') },
  { extensions: ['mtx'], starts: /^%%MatrixMarket/i, load: () => import('./graph/matrix-market') },
  { extensions: ['geojson', 'geojsonl'], starts: /^\W{0,9}\{/, load: () => import('./gis/geojson') },
  { extensions: ['kml'], starts: /<kml/, load: () => import('./gis/kml') },
  { extensions: ['shp'], load: () => import('./gis/shapefile') },
  { extensions: ['xlsx', 'xlsm'], load: () => import('./xlsx/read-xlsx') },
  { extensions: ['gridscope'], starts: /^GRIDSCOPE/, load: () => import('./project-input') },
]

/** Whether a file found in a folder or an archive is meant for us. Other JSON and XML often lie beside a grid. */
export function isReadable(name: string, open: () => Source): boolean {
  const extension = extensionOf(name)
  if (!['json', 'xml'].includes(extension))
    return FORMATS.some(({ extensions }) => extensions.includes(extension))
  return /"Feature(Collection)?"|<(graphml|gexf|kml)/.test(readBytes(open(), 0, 2048).toString('latin1'))
}

export async function formatOf(source: Source): Promise<Format> {
  const named = FORMATS.find(({ extensions }) => extensions.includes(extensionOf(source.name)))
  const head = named ? '' : readBytes(source, 0, 2048).toString('latin1')
  return (await (named ?? FORMATS.find(({ starts }) => starts?.test(head)) ?? DELIMITED).load()).default
}
