// Buses and circuits as the nodes and lines of a grid.
import { groupBy } from '../../engine/group-by'
import { CaseBuilder } from '../electrical/case-builder'
import type { Details } from '../electrical/case-details'
import type { Bus, Circuit } from './circuits'
import type { Junction } from './spans'
import type { Station } from './stations'
import { outputMw, voltagesOf } from './tags'

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0)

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
    this.builder = new CaseBuilder(file, 100)
    this.details = { file, nodes: [], lines: [], crs: 'EPSG:4326' }
    const reached = groupBy([...new Set(circuits.flatMap(({ buses }) => buses))], ({ site }) => site)
    for (const site of new Set([...sites, ...reached.keys()])) this.addSite(site, reached.get(site))
    for (const circuit of circuits) this.addCircuit(circuit)
    for (const [station, buses] of this.levels) {
      buses
        .slice(1)
        .forEach((from, at) =>
          this.addLink(`${this.builder.buses[from].id} transformer`, from, buses[at], 'transformer'),
        )
      if (station.isPlant)
        this.builder.addGenerator({
          id: station.id,
          bus: buses[buses.length - 1],
          pmax: outputMw(station.tags) ?? 0,
        })
    }
  }

  /** For a plant that no line reaches, whose substation has been mapped on its own. */
  connectPlant(plant: Station, substation: Station): void {
    const [from] = this.levels.get(plant) ?? []
    const to = this.levels.get(substation)?.at(-1) ?? from
    this.builder.buses[from].kv = this.builder.buses[to].kv
    this.addLink(`${plant.id} connection`, from, to, 'connection')
  }

  /** The bus of the lowest voltage, where loads belong, has the site's own id. */
  private addSite(
    site: Junction,
    reached: Bus[] = [{ site, kv: Math.max(0, ...voltagesOf(site.station?.tags ?? {})) }],
  ): void {
    const { station, lon, lat } = site
    const { name, operator, 'plant:source': fuel } = station?.tags ?? {}
    const kind = !station ? 'junction' : station.isPlant ? 'plant' : 'substation'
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

  private addLink(id: string, from: number, to: number, kind: string): void {
    this.details.lines[this.builder.addBranch({ id, from, to, x: 0 })] = { columns: { kind } }
  }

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
      km: sum(strands.map(({ km }) => km)),
      route: routeOf(circuit),
      columns: {
        kind: current === 'dc' ? 'dc_line' : way.tags.power,
        route_km: sum(strands.map(({ routeKm }) => routeKm)),
        osm_id: osmId,
        operator: tags.operator,
      },
    }
  }
}
