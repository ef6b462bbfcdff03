// Buses and circuits as the nodes and lines of a grid.
import { total } from '../../engine/arrays'
import { groupBy } from '../../engine/group-by'
import { BASE_MVA, CaseBuilder } from '../electrical/case-builder'
import type { Details } from '../electrical/case-details'
import type { Bus, Circuit } from './circuits'
import type { Junction } from './spans'
import type { Station } from './stations'
import { outputMw, voltagesOf } from './tags'

function kindOf({ station }: Junction): string {
  if (!station) return 'junction'
  return station.isPlant ? 'plant' : 'substation'
}

/** The one bus of a station that no line reaches, at its highest tagged voltage. */
const loneBus = (site: Junction): Bus => ({ site, kv: Math.max(0, ...voltagesOf(site.station?.tags ?? {})) })

function routeOf({ legs }: Circuit): number[] {
  const route: number[] = []
  for (const { strand, isBackward } of legs) {
    const { stretch, first, last } = strand.span
    for (let step = route.length > 0 ? 1 : 0; step <= last - first; step++) {
      const point = isBackward ? last - step : first + step
      route.push(stretch.lon[point], stretch.lat[point])
    }
  }
  return route
}

export class OsmGridBuilder {
  readonly builder: CaseBuilder
  readonly details: Details
  private readonly positions = new Map<Bus, number>()
  /** The buses of each station, from the lowest voltage up. */
  private readonly levels = new Map<Station, number[]>()

  /** `sites` are those of the stations, whether a line reaches them or not. */
  constructor(file: string, sites: Junction[], circuits: Circuit[]) {
    this.builder = new CaseBuilder(file, BASE_MVA)
    this.details = { file, nodes: [], lines: [], crs: 'EPSG:4326' }
    const reached = groupBy([...new Set(circuits.flatMap(({ buses }) => buses))], ({ site }) => site)
    for (const site of new Set([...sites, ...reached.keys()]))
      this.addSite(site, reached.get(site) ?? [loneBus(site)])
    for (const circuit of circuits) this.addCircuit(circuit)
    for (const [station, buses] of this.levels) this.equipStation(station, buses)
  }

  /** Joins a plant that no line reaches to its substation, which has been mapped on its own. */
  connectPlant(plant: Station, substation: Station): void {
    const [from] = this.levels.get(plant) ?? []
    const to = this.levels.get(substation)?.at(-1) ?? from
    this.builder.buses[from].kv = this.builder.buses[to].kv
    this.addUndrawnBranch(`${plant.id} connection`, from, to, 'connection')
  }

  /** Puts a transformer between each voltage and the next, and a plant's generator at the highest. */
  private equipStation({ id, isPlant, tags }: Station, buses: number[]): void {
    for (let level = 1; level < buses.length; level++) {
      const high = buses[level]
      this.addUndrawnBranch(
        `${this.builder.buses[high].id} transformer`,
        high,
        buses[level - 1],
        'transformer',
      )
    }
    if (isPlant) this.builder.addGenerator({ id, bus: buses[buses.length - 1], pmax: outputMw(tags) ?? 0 })
  }

  /** The bus of the lowest voltage, where loads belong, has the site's own id. */
  private addSite(site: Junction, reached: Bus[]): void {
    const { station, lon, lat } = site
    const { name, operator, 'plant:source': fuel } = station?.tags ?? {}
    const kind = kindOf(site)
    const buses = reached
      .toSorted((a, b) => (a.kv || 0) - (b.kv || 0))
      .map((bus, at) => {
        const stem = at === 0 ? site.id : `${site.id}@${bus.kv || 0}`
        let id = stem
        for (let number = 2; this.builder.findBus(id) !== undefined; number++) id = `${stem}-${number}`
        const position = this.builder.addBus({
          id,
          name: name && at > 0 ? `${name} ${bus.kv} kV` : name,
          kv: bus.kv,
        })
        this.positions.set(bus, position)
        this.details.nodes[position] = { x: lon, y: lat, columns: { kind, osm_id: site.id, operator, fuel } }
        return position
      })
    if (station) this.levels.set(station, buses)
  }

  private addUndrawnBranch(id: string, from: number, to: number, kind: string): void {
    const line = this.builder.addBranch({ id, from, to, x: 0 })
    this.details.lines[line] = { columns: { kind } }
  }

  /** A circuit takes its id and tags from its longest strand. */
  private addCircuit(circuit: Circuit): void {
    const strands = circuit.legs.map(({ strand }) => strand)
    const { span, kv, current, relation } = strands.reduce((longest, strand) =>
      strand.km > longest.km ? strand : longest,
    )
    const { way } = span.stretch
    const tags = { ...way.tags, ...relation?.tags }
    const [from, to] = circuit.buses.map((bus) => this.positions.get(bus) as number)
    const osmId = relation ? `relation/${relation.id}` : `way/${way.id}`
    const line = this.builder.addBranch({ id: osmId, name: tags.name ?? tags.ref, from, to, x: 0 })
    this.details.lines[line] = {
      kv,
      km: total(strands.map(({ km }) => km)),
      route: routeOf(circuit),
      columns: {
        kind: current === 'dc' ? 'dc_line' : way.tags.power,
        route_km: total(strands.map(({ routeKm }) => routeKm)),
        osm_id: osmId,
        operator: tags.operator,
      },
    }
  }
}
