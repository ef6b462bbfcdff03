import { extensionOf, type Source } from './bytes/source'
import type { Format } from './format'
import { headOf } from './text/encoding'

interface Entry {
  extensions: string[]
  /** Recognises the format by its first bytes, when the extension does not tell. */
  starts?: RegExp
  load(): Promise<{ default: Format }>
}

const DELIMITED: Entry = {
  extensions: ['csv', 'tsv', 'tab', 'txt', 'dat', 'edges', 'edgelist', 'el'],
  load: () => import('./csv/csv'),
}

const OSM = /<osm[\s>]|^[^]{6}OSMHeader|^\W*\{[^[]*"elements"\s*:\s*\[/
const PANDAPOWER = /pandapowerNet|"orient":\s*"split"|"bus\\?":\s*\{\s*\\?"_module/
const CIM = /<(\w+:)?RDF\s[^>]*(iec\.ch\/TC57|xmlns:cim\b)/

/** Looks further into the file than usual, since a licence may stand before the root element. */
export const isCim = (source: Source): boolean =>
  /^(xml|rdf)$/.test(extensionOf(source.name)) && CIM.test(headOf(source, 8192))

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
  { extensions: ['osm', 'pbf'], starts: OSM, load: () => import('./osm/osm') },
  { extensions: [], starts: PANDAPOWER, load: () => import('./pandapower/pandapower') },
  { extensions: ['gpkg'], starts: /^SQLite format 3/, load: () => import('./gis/geopackage') },
  { extensions: ['geojson', 'geojsonl'], starts: /^\W{0,9}\{/, load: () => import('./gis/geojson') },
  { extensions: ['kml'], starts: /<kml/, load: () => import('./gis/kml') },
  { extensions: ['shp'], load: () => import('./gis/shapefile') },
  { extensions: ['xlsx', 'xlsm'], load: () => import('./xlsx/read-xlsx') },
  { extensions: ['xls'], load: () => import('./xlsx/read-xls') },
  { extensions: ['gridscope'], starts: /^GRIDSCOPE/, load: () => import('./import/project-input') },
]

/** Whether a file found in a folder or an archive is meant for us. Other JSON and XML often lie beside a grid. */
export function isReadable(name: string, open: () => Source): boolean {
  const extension = extensionOf(name)
  if (!['json', 'xml', 'rdf'].includes(extension))
    return extension === 'dss' || FORMATS.some(({ extensions }) => extensions.includes(extension))
  const source = open()
  const head = headOf(source)
  return (
    [/"Feature(Collection)?"|<(graphml|gexf|kml)/, OSM, PANDAPOWER].some((mark) => mark.test(head)) ||
    isCim(source)
  )
}

export const isOpenStreetMap = (source: Source): boolean =>
  /^(osm|pbf)$/.test(extensionOf(source.name)) || OSM.test(headOf(source))

export async function formatOf(source: Source): Promise<Format> {
  const named = FORMATS.find(({ extensions }) => extensions.includes(extensionOf(source.name)))
  const head = named ? '' : headOf(source)
  const entry = named ?? FORMATS.find(({ starts }) => starts?.test(head)) ?? DELIMITED
  return (await entry.load()).default
}
