// Which region each interruption lies in, and how many customers each region has.
import { total } from '../../../engine/arrays'
import { PolygonIndex, type Polygons } from '../../../engine/hazard/exposure/polygons'
import type { Places } from '../../../engine/spatial/sphere'
import { InputError } from '../../../errors'
import type { RegionRows } from '../../../formats/regions/regions'
import { plainName } from '../../../formats/table/column-names'
import { textAt } from '../../../grid/columns/text-column'
import type { Grid, OutageLog } from '../../../grid/grid'
import { option, phrase } from '../../../messages'
import { counted, listed } from '../../../results/sentences/phrases'
import { tableSettings, type StudyContext } from '../../study'
import type { OutagesChoices } from '../parameters'
import { namedGroupsOf, type NamedGroups } from './groups'

export interface LogRegions extends NamedGroups {
  /** NaN for a region whose customers are not known. */
  customers?: Float64Array
  /** The sum of the customers in the regions' file. */
  listedCustomers?: number
  outlines?: { polygons: Polygons; names: string[] }
}

/** Numbers names in the order met, whatever their case and accents. */
class RegionNames {
  readonly names: string[] = []
  private readonly codes = new Map<string, number>()

  codeOf(name: string): number {
    const key = plainName(name) || name
    if (!this.codes.has(key)) {
      this.codes.set(key, this.names.length)
      this.names.push(name)
    }
    return this.codes.get(key) as number
  }
}

function codesByPlace({ lon, lat }: Places, polygons: Polygons, codeOfPolygon: number[]): Int32Array {
  const index = new PolygonIndex(polygons)
  return new Int32Array(lon.length).map((_, at) => codeOfPolygon[index.holding(lon[at], lat[at])[0]] ?? -1)
}

/** The grid's customers in each region, given each node's region. */
function customersOfGrid(
  { demand }: Grid,
  regionOf: (node: number) => number,
  count: number,
): Float64Array | undefined {
  if (!demand?.customers) return undefined
  const sums = new Float64Array(count)
  demand.customers.forEach((customers, load) => {
    const region = regionOf(demand.node[load])
    if (demand.inService[load] && region >= 0 && region < count) sums[region] += customers
  })
  return sums.some(Boolean) ? sums.map((sum) => sum || NaN) : undefined
}

function customersOfFile(
  { counts }: RegionRows,
  codeOfRow: number[],
  count: number,
): Float64Array | undefined {
  if (!counts) return undefined
  const sums = new Float64Array(count)
  for (const [row, region] of codeOfRow.entries()) sums[region] += counts[row]
  return sums.map((sum) => sum || NaN)
}

function regionsOfFile(context: StudyContext, grid: Grid, log: OutageLog, rows: RegionRows): LogRegions {
  const { polygons, file } = rows
  const known = new RegionNames()
  const codeOfRow = rows.names.map((name) => known.codeOf(name))
  const listedCount = known.names.length
  let codes: Int32Array
  if (polygons && log.lon && log.lat) {
    codes = codesByPlace({ lon: log.lon, lat: log.lat }, polygons, codeOfRow)
    if (codes.every((code) => code < 0))
      throw new InputError(
        'No outage lies in any of its polygons.',
        phrase`Check that it covers the log’s places, or name its system with ${option('crs')}.`,
        { file },
      )
  } else if (log.region) {
    const codeOfLabel = log.region.labels.map((label) => known.codeOf(label))
    codes = log.region.codes.map((label) => codeOfLabel[label] ?? -1)
    const unlisted = known.names.slice(listedCount)
    if (unlisted.length > 0)
      context.warn(
        `${file}: It lacks ${counted(unlisted.length, 'region')} of the log: ${listed(unlisted, 5)}.`,
      )
  } else
    throw new InputError(
      polygons
        ? 'The log has neither places nor regions.'
        : 'It has no polygons, and the log names no regions.',
      phrase`${polygons ? 'Name' : 'Give the regions as polygons, or name'} the log’s column of regions with ${option('columns', 'region=COLUMN')}.`,
      { file },
    )
  const { names } = known
  const ofNode = polygons && codesByPlace(grid.nodes, polygons, codeOfRow)
  return {
    codes,
    count: names.length,
    names,
    customers:
      customersOfFile(rows, codeOfRow, names.length) ??
      (ofNode && customersOfGrid(grid, (node) => ofNode[node], names.length)),
    listedCustomers: total(rows.counts),
    outlines: polygons && { polygons, names: codeOfRow.map((code) => names[code]) },
  }
}

/** By the regions' file if there is one, and else by the log's own column. */
export async function logRegionsOf(
  context: StudyContext,
  grid: Grid,
  log: OutageLog,
  { regions, population }: OutagesChoices,
): Promise<LogRegions | undefined> {
  if (regions) {
    const { readRegions } = await import('../../../formats/regions/regions')
    const rows = await readRegions(regions, population, tableSettings(context), true)
    return regionsOfFile(context, grid, log, rows)
  }
  if (!log.region) return undefined
  const groups = namedGroupsOf(log.region)
  const codeOfName = new Map(groups.names.map((name, code) => [plainName(name), code]))
  const { region } = grid.nodes
  const regionOf = (node: number): number => (region && codeOfName.get(plainName(textAt(region, node)))) ?? -1
  return { ...groups, customers: customersOfGrid(grid, regionOf, groups.count) }
}
