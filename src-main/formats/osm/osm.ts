// The power grid that an OpenStreetMap file draws. Nothing is downloaded.
import { total } from '../../engine/arrays'
import { groupBy } from '../../engine/group-by'
import { InputError } from '../../errors'
import type { Grid } from '../../grid/grid'
import { OSM_CREDIT } from '../../grid/provenance'
import { option, phrase } from '../../messages'
import { counted, formatNumber, listed } from '../../results/sentences/phrases'
import { piecesOf, type Joining } from '../assemble/checks/health'
import { withDetails, withoutCase } from '../electrical/case-details'
import type { Content, InputFile } from '../format'
import { note, warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import type { ReadOptions } from '../import/read-options'
import { DEFAULT_SNAP_METRES } from '../join/join'
import { circuitsOf, strandsOf, type Circuit } from './circuits'
import type { OsmExtract } from './extract'
import { OsmGridBuilder } from './network'
import { readExtract } from './read-extract'
import { SpanCutter } from './spans'
import { StationIndex, stationsOf, type Station } from './stations'
import { isLine, kmAlong, stretchesOf, type Stretch } from './stretches'
import { outputMw, POWER, voltagesOf } from './tags'

/** Lines are often drawn only to the last tower before the fence. */
const REACH_METRES = 100

function contentsInWords(stations: Station[], stretches: Stretch[]): string {
  const kmOf = (some: Stretch[]): number => total(some.map((stretch) => kmAlong(stretch)))
  const km = (some: Stretch[]): string =>
    `${kmOf(some).toLocaleString('en', { maximumFractionDigits: 3 })} km`
  const byVoltage = [...groupBy(stretches, ({ systems }) => Math.max(...systems.map(({ kv }) => kv || 0)))]
    .sort(([a], [b]) => b - a)
    .map(([kv, some]) => `${km(some)} ${kv ? `at ${formatNumber(kv)} kV` : 'with no voltage tag'}`)
  const plants = stations.filter(({ isPlant }) => isPlant).length
  const routes = `${km(stretches)} of routes${byVoltage.length > 0 ? `: ${listed(byVoltage, 8)}` : ''}`
  return `The map has ${counted(stations.length - plants, 'substation')}, ${counted(plants, 'plant')} and ${routes}.`
}

function reportDoubts(
  { ways, places }: OsmExtract,
  stations: Station[],
  stretches: Stretch[],
  file: string,
  { report }: ReadContext,
): void {
  /** `sentence` is given the elements in words, such as "2 lines (way/4 and way/9)". */
  const warnOf = (check: string, noun: string, ids: string[], sentence: (some: string) => string): void => {
    if (ids.length > 0)
      report(warning(check, { file }, sentence(`${counted(ids.length, noun)} (${listed(ids, 3)})`)))
  }
  const wayIds = (some: Stretch[]): string[] => [...new Set(some.map(({ way }) => `way/${way.id}`))]
  const broken = ways.filter((way) => isLine(way) && Array.from(way.nodes).some((id) => !places.get(id)))
  warnOf(
    'missing-nodes',
    'line',
    broken.map(({ id }) => `way/${id}`),
    (some) => `The file lacks nodes of ${some}, so they are cut there. Make the extract with complete ways.`,
  )
  const railway = stretches.filter(({ systems }) => systems.some(({ current }) => current === 'railway'))
  warnOf(
    'railway-lines',
    'line',
    wayIds(railway),
    (some) => `The railway circuits of ${some} are left out, since they are a grid of their own.`,
  )
  const unclear = stretches.filter(({ way }) => way.tags.voltage && voltagesOf(way.tags).length === 0)
  warnOf(
    'unreadable-voltages',
    'line',
    wayIds(unclear),
    (some) => `The voltage of ${some} is no number of volts, and counts as untagged.`,
  )
  const unrated = stations.filter(({ isPlant, tags }) => isPlant && outputMw(tags) === undefined)
  warnOf(
    'unknown-capacity',
    'plant',
    unrated.map(({ id }) => id),
    (some) =>
      `No output is tagged for ${some}, so that is taken as 0 MW. Open a table of sources with the map.`,
  )
}

/** The plants that no line reaches, each with a substation beside it that a line does reach. */
function plantsBesideSubstations(
  stations: Station[],
  circuits: Circuit[],
  index: StationIndex,
  reachMetres: number,
): Map<Station, Station> {
  const reached = new Set(circuits.flatMap(({ buses }) => buses.map(({ site }) => site.station)))
  const substationOf = new Map<Station, Station>()
  const isLonePlant = (station: Station): boolean =>
    station.isPlant && !reached.has(station) && !substationOf.has(station)
  for (const station of stations) {
    if (station.isPlant || !reached.has(station)) continue
    const plant = index.nearest(station.lon, station.lat, reachMetres, isLonePlant)
    if (plant) substationOf.set(plant, station)
  }
  return substationOf
}

/** The wider snap distances, in metres, that are tried on a map in pieces. A longer gap is a missing line. */
const WIDER_SNAPS = [200, 500, 1000]
/** On a larger map, each trial would take as long as the reading. */
const MOST_STRETCHES_TRIED = 20_000

interface PowerMap {
  file: string
  stations: Station[]
  stretches: Stretch[]
  index: StationIndex
}

function networkOf(
  { file, stations, stretches, index }: PowerMap,
  { snap, endsOnly }: ReadOptions,
): OsmGridBuilder {
  const reachMetres = snap ?? REACH_METRES
  const cutter = new SpanCutter(stretches, index, {
    reachMetres,
    gapMetres: snap ?? DEFAULT_SNAP_METRES,
    endsOnly,
  })
  const circuits = circuitsOf(cutter.spans().flatMap(strandsOf))
  if (stations.length + circuits.length === 0)
    throw new InputError(
      'The map has no power line, substation or plant with a place.',
      'Export the power ways together with their nodes.',
      { file },
    )

  const sites = stations.map((station) => cutter.siteOf(station))
  const network = new OsmGridBuilder(file, sites, circuits)
  for (const [plant, substation] of plantsBesideSubstations(stations, circuits, index, reachMetres))
    network.connectPlant(plant, substation)
  return network
}

const topologyOf = ({ builder }: OsmGridBuilder): Grid => withoutCase(builder.finish({ checkStored: false }))

/** In how many pieces wider snap distances would leave the map. They are tried only if the health check asks. */
function widerSnaps(map: PowerMap, options: ReadOptions): Joining['alternatives'] {
  if (map.stretches.length > MOST_STRETCHES_TRIED) return []
  return WIDER_SNAPS.filter((snap) => snap > (options.snap ?? 0)).map((snap) => ({
    mend: { label: `Join ends within ${formatNumber(snap)} m`, options: { snap } },
    called: phrase`${option('snap', String(snap))}`,
    pieces: piecesOf(topologyOf(networkOf(map, { ...options, snap }))).count,
  }))
}

export default async function readOsm({ source }: InputFile, context: ReadContext): Promise<Content> {
  const file = source.name
  const { estimateImpedances } = context.options
  const extract = await readExtract(source, POWER, context)
  const stations = stationsOf(extract)
  const stretches = stretchesOf(extract)
  const map = { file, stations, stretches, index: new StationIndex(stations) }
  const network = networkOf(map, context.options)

  context.report(note('map-contents', { file }, contentsInWords(stations, stretches)))
  const flows = phrase`A map gives no loads or impedances. To run flows, use ${option('estimateImpedances')}.`
  const mend = { label: 'Estimate impedances', options: { estimateImpedances: true } }
  if (!estimateImpedances) context.report({ ...note('no-impedances', { file }, flows), mend })
  reportDoubts(extract, stations, stretches, file, context)
  const grid = await withDetails(topologyOf(network), network.details, context)
  return {
    grid: { ...grid, name: grid.name.replace(/\.osm$/i, ''), credit: OSM_CREDIT },
    alternatives: () => widerSnaps(map, context.options),
  }
}
