import { Random } from '../engine/random'
import { csvCell } from '../formats/side-tables/write-table'
import type { Sample } from './sample'
import { writeSampleTable } from './sample-table'
import { CUSTOMERS_PER_MW, loadsOf, meshOf, spacedSites, townsOf, type TownSite } from './town-mesh'

const COUNTRIES = ['FR', 'BE', 'NL', 'LU', 'DE', 'CH', 'AT', 'CZ', 'PL']
const SPAN_OF_REGION_KM = 750
const LOAD_PER_NODE_MW = 150
/** Capacity over load. */
const RESERVE = 1.3
const isCorsican = ({ lon, lat }: TownSite): boolean => lon > 8 && lat < 43.2

/** A route with one bend, as WKT. */
function route(a: TownSite, b: TownSite, random: Random): string {
  const along = 0.3 + 0.4 * random.next()
  const aside = 0.07 * random.normal()
  const east = b.lon - a.lon
  const north = b.lat - a.lat
  const bend = { lon: a.lon + along * east - aside * north, lat: a.lat + along * north + aside * east }
  return `"LINESTRING(${[a, bend, b].map(({ lon, lat }) => `${lon.toFixed(4)} ${lat.toFixed(4)}`).join(',')})"`
}

/** A grid of `size` nodes on the largest of these towns, whose region is about `spanKm` across. */
export async function writeTransmission(
  folder: string,
  towns: TownSite[],
  { seed, size, spanKm }: { seed: number; size: number; spanKm: number },
): Promise<string[]> {
  const random = new Random(seed)
  const spacing = spanKm / Math.sqrt(size)
  const sites = spacedSites(towns, size, spacing)
  const hubs = spacedSites(sites, Math.ceil(size / 10), 3 * spacing)
  const hubSites = hubs.map((hub) => sites.indexOf(hub))
  const lines = [
    ...meshOf(sites, 1.25, random).map((span) => ({ ...span, kv: 220 })),
    ...meshOf(hubs, 1.3, random).map(({ from, to, km }) => ({
      from: hubSites[from],
      to: hubSites[to],
      km,
      kv: 400,
    })),
  ]
  const loads = loadsOf(sites, LOAD_PER_NODE_MW * sites.length).map(Math.round)
  const plantMw = Math.round((RESERVE * LOAD_PER_NODE_MW * sites.length) / hubs.length)
  const header = 'id,name,country,voltage_kv,lon,lat,capacity_mw,load_mw,customers'
  return [
    await writeSampleTable(folder, 'nodes.csv', header, sites.length, (i) => {
      const { name, country, lon, lat } = sites[i]
      return [
        i + 1,
        csvCell(name),
        country,
        hubSites.includes(i) ? 400 : 220,
        lon.toFixed(4),
        lat.toFixed(4),
        hubSites.includes(i) ? plantMw : 0,
        loads[i],
        CUSTOMERS_PER_MW * loads[i],
      ].join()
    }),
    await writeSampleTable(
      folder,
      'lines.csv',
      'from,to,voltage_kv,length_km,geometry',
      lines.length,
      (i) => {
        const { from, to, kv, km } = lines[i]
        return [from + 1, to + 1, kv, km.toFixed(1), route(sites[from], sites[to], random)].join()
      },
    ),
  ]
}

const transmission: Sample = {
  name: 'transmission',
  title: 'Transmission grid',
  description: 'A 220 kV mesh under a 400 kV backbone, on towns from France to Poland.',
  order: 1,
  size: { of: 'nodes', default: 900, min: 30, max: 9000 },
  firstStudy: { study: 'attack' },
  write: (folder, { seed, size }) =>
    writeTransmission(
      folder,
      townsOf(COUNTRIES).filter((town) => !isCorsican(town)),
      { seed, size, spanKm: SPAN_OF_REGION_KM },
    ),
}

export default transmission
