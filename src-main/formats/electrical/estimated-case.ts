// An electrical case for a grid that is only a map, from standard types. It is marked as estimated.
import { indices, toShared } from '../../engine/arrays'
import { UnionFind } from '../../engine/graph/union-find'
import { groupBy } from '../../engine/group-by'
import { BUS_TYPE } from '../../engine/power/network/case'
import { greatCircleKm } from '../../engine/spatial/sphere'
import { InputError } from '../../errors'
import { lineTypeFor, standardLine } from '../../grid/changes/line-types'
import { textColumn } from '../../grid/columns/text-builder'
import { textAt } from '../../grid/columns/text-column'
import type { Attribute, Grid, Lines, Nodes } from '../../grid/grid'
import { lineLabel, nodeId } from '../../grid/lookup'
import { option, phrase } from '../../messages'
import { counted } from '../../results/sentences/phrases'
import { note, warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { routeMetres } from '../join/place-index'
import { BASE_MVA, CaseBuilder } from './case-builder'

/** For what neither a tag nor a neighbour gives a voltage. */
const ASSUMED_KV = { minor: 20, other: 110 }
/** On the transformer's own rating, as in PyPSA-Eur. */
const TRANSFORMER_REACTANCE = 0.1
/** A substation's assumed load, as a share of what one circuit at its lowest voltage carries. */
const ASSUMED_LOADING = 0.1
const MVAR_PER_MW = Math.tan(Math.acos(0.95))
const SHORTEST_KM = 0.01
/** Kinds of line that have no length or rating to speak of. */
const JOINTS = /^(connection|switch|reactor|capacitor)$/

const columnOf = ({ attributes }: Nodes | Lines, pattern: RegExp): Attribute['values'] | undefined =>
  attributes.find(({ name }) => pattern.test(name))?.values

function kindsOf(items: Nodes | Lines): (item: number) => string {
  const kinds = columnOf(items, /^kind$/i)
  return (item) => (kinds && 'offsets' in kinds ? textAt(kinds, item) : '')
}

const ratingAt = (kv: number): number => standardLine(kv, 1, BASE_MVA).ratingMva

class Estimate {
  readonly builder: CaseBuilder
  /** What each line was taken to be. */
  readonly types: string[] = []
  readonly nodeKv: Float64Array
  assumedVoltages = 0
  private readonly kindOf: (line: number) => string
  /** The ratings of the lines at each node. */
  private readonly carriedMva: Float64Array
  private readonly pieces: UnionFind

  constructor(private readonly grid: Grid) {
    const { nodes, lines } = grid
    this.builder = new CaseBuilder(grid.name, BASE_MVA)
    this.kindOf = kindsOf(lines)
    this.nodeKv = this.nodeVoltages()
    this.carriedMva = new Float64Array(nodes.count)
    this.pieces = new UnionFind(nodes.count)
    for (let line = 0; line < lines.count; line++)
      if (!this.isTransformer(line))
        for (const node of this.endsOf(line)) this.carriedMva[node] += ratingAt(this.lineKv(line))
    this.nodeKv.forEach((kv, node) => this.builder.addBus({ id: String(node), kv }))
    for (let line = 0; line < lines.count; line++) this.addBranch(line)
  }

  /** The grid's own loads, or else one assumed at each substation that a line reaches. Returns each piece's total. */
  addLoads(): Map<number, number> {
    const { nodes, demand } = this.grid
    const totals = new Map<number, number>()
    const add = (
      id: string,
      bus: number,
      mw: number,
      more: { mvar?: number; customers?: number; inService?: boolean } = {},
    ): void => {
      this.builder.addLoad({ ...more, id, bus, mw, mvar: more.mvar ?? mw * MVAR_PER_MW })
      totals.set(this.pieces.find(bus), (totals.get(this.pieces.find(bus)) ?? 0) + mw)
    }
    demand?.node.forEach((bus, load) =>
      add(textAt(demand.id, load), bus, demand.loadMw[load], {
        mvar: demand.loadMvar?.[load],
        customers: demand.customers?.[load],
        inService: demand.inService[load] === 1,
      }),
    )
    const kindOf = kindsOf(nodes)
    const stepsDown = new Set(
      Array.from(
        indices(this.grid.lines.count).filter((line) => this.isTransformer(line)),
        (line) => this.endsOf(line).sort((a, b) => this.nodeKv[b] - this.nodeKv[a])[0],
      ),
    )
    for (let node = 0; !demand && node < nodes.count; node++)
      if (!/^(junction|plant)$/.test(kindOf(node)) && !stepsDown.has(node) && this.pieces.sizeOf(node) > 1)
        add(`assumed load ${nodeId(this.grid, node)}`, node, ASSUMED_LOADING * ratingAt(this.nodeKv[node]))
    return totals
  }

  /**
   * Each piece's sources share its load by their capacity. A map ends at its border, so unless the user has given both
   * sources and loads, a piece that they cannot supply is fed at its strongest node. Returns how many are.
   */
  addSources(loadOf: Map<number, number>): number {
    const { nodes, sources, demand } = this.grid
    const units = Array.from(sources?.node ?? [], (bus, at) => ({
      id: textAt((sources as NonNullable<Grid['sources']>).id, at),
      bus,
      pmax: sources?.capacityMw[at] ?? 0,
      inService: sources?.inService[at] === 1,
      pg: 0,
    }))
    const given = units.length
    const running = groupBy(
      units.filter(({ inService }) => inService),
      ({ bus }) => this.pieces.find(bus),
    )
    const strength = (node: number): number => this.nodeKv[node] * 1e6 + this.carriedMva[node]
    for (const [piece, members] of groupBy([...indices(nodes.count)], (node) => this.pieces.find(node))) {
      const own = running.get(piece) ?? []
      const load = loadOf.get(piece) ?? 0
      const capacity = own.reduce((sum, { pmax }) => sum + pmax, 0)
      const limited = own.reduce((sum, { pmax }) => sum + (pmax < Infinity ? pmax : 0), 0)
      for (const unit of own)
        if (unit.pmax < Infinity) unit.pg = unit.pmax * Math.min(1, Math.max(0, load) / limited || 0)
      if (!(demand && given > 0) && members.length > 1 && (capacity < load || own.length === 0)) {
        const bus = members.reduce((best, node) => (strength(node) > strength(best) ? node : best))
        own.push({
          id: `assumed infeed ${nodeId(this.grid, bus)}`,
          bus,
          pmax: Infinity,
          inService: true,
          pg: Math.max(0, load - capacity),
        })
        units.push(own[own.length - 1])
      }
      if (own.length > 0)
        this.builder.buses[own.reduce((best, unit) => (unit.pmax > best.pmax ? unit : best)).bus].type =
          BUS_TYPE.reference
    }
    for (const unit of units) this.builder.addGenerator(unit)
    return units.length - given
  }

  private endsOf(line: number): number[] {
    return [this.grid.lines.from[line], this.grid.lines.to[line]]
  }

  /** A node's own, else that of its highest line, else a neighbour's, else what its kind of line usually has. */
  private nodeVoltages(): Float64Array {
    const { nodes, lines } = this.grid
    const kv = new Float64Array(nodes.count).map((_, node) => nodes.voltageKv?.[node] || 0)
    const neighbours = Array.from(kv, (): number[] => [])
    const isMinor = new Uint8Array(nodes.count).fill(1)
    for (let line = 0; line < lines.count; line++) {
      const [from, to] = this.endsOf(line)
      if (this.kindOf(line) === 'transformer') continue
      neighbours[from].push(to)
      neighbours[to].push(from)
      for (const node of [from, to]) {
        if (!nodes.voltageKv?.[node]) kv[node] = Math.max(kv[node], lines.voltageKv?.[line] || 0)
        if (!this.kindOf(line).startsWith('minor')) isMinor[node] = 0
      }
    }
    const spread = (reached: number[]): void => {
      for (const node of reached)
        for (const next of neighbours[node]) if (!(kv[next] > 0) && reached.push(next)) kv[next] = kv[node]
    }
    spread([...kv.keys()].filter((node) => kv[node] > 0))
    for (const node of kv.keys()) {
      if (kv[node] > 0) continue
      kv[node] = isMinor[node] ? ASSUMED_KV.minor : ASSUMED_KV.other
      if (neighbours[node].length > 0) this.assumedVoltages++
      spread([node])
    }
    return kv
  }

  private lineKv(line: number): number {
    const own = this.grid.lines.voltageKv?.[line] ?? 0
    return own > 0 ? own : Math.min(...this.endsOf(line).map((node) => this.nodeKv[node]))
  }

  /** Said to be one, or else between two voltages, with neither a voltage nor a length of its own. */
  private isTransformer(line: number): boolean {
    const [from, to] = this.endsOf(line).map((node) => this.nodeKv[node])
    return (
      this.kindOf(line) === 'transformer' ||
      (from !== to && !this.grid.lines.voltageKv?.[line] && !(this.kmOf(line) > 1))
    )
  }

  private kmOf(line: number): number {
    const { nodes, lines } = this.grid
    if (JOINTS.test(this.kindOf(line))) return 0
    const stated = columnOf(lines, /^length_?km$/i)
    if (stated && !('offsets' in stated) && stated[line] >= 0) return stated[line]
    const { routes } = lines
    if (routes && routes.offsets[line + 1] > routes.offsets[line] + 1)
      return routeMetres(routes, routes.offsets[line], routes.offsets[line + 1] - 1) / 1000
    const [from, to] = this.endsOf(line)
    return greatCircleKm(nodes.lon[from], nodes.lat[from], nodes.lon[to], nodes.lat[to])
  }

  private addBranch(line: number): void {
    const { builder, grid } = this
    const [from, to] = this.endsOf(line)
    const isDirect = this.kindOf(line) === 'dc_line'
    const inService = grid.lines.inService[line] === 1 && !isDirect
    if (inService) this.pieces.union(from, to)
    if (this.isTransformer(line)) {
      const rateA = Math.max(
        ...[from, to].map((node) => this.carriedMva[node] || ratingAt(this.nodeKv[node])),
      )
      builder.addBranch({ from, to, inService, x: (TRANSFORMER_REACTANCE * BASE_MVA) / rateA, tap: 1, rateA })
      return void this.types.push('estimated: transformer')
    }
    const kv = this.lineKv(line)
    const km = this.kmOf(line)
    if (Number.isNaN(km))
      throw new InputError(
        `The line ${lineLabel(grid, line)} has no length, so its impedance cannot be estimated.`,
        'Give its ends places, or add a column length_km.',
        { inOption: 'estimateImpedances' },
      )
    const { ratingMva, ...values } = standardLine(kv, Math.max(km, SHORTEST_KM), BASE_MVA)
    builder.addBranch({
      from,
      to,
      inService,
      ...values,
      rateA: JOINTS.test(this.kindOf(line)) ? 0 : ratingMva,
    })
    if (isDirect)
      builder.addDcLine({
        id: `dc ${lineLabel(grid, line)}`,
        from,
        to,
        pf: 0,
        pt: 0,
        pmin: -ratingMva,
        pmax: ratingMva,
        inService: grid.lines.inService[line] === 1,
      })
    this.types.push(`estimated: ${isDirect ? 'DC line' : `${lineTypeFor(kv).name} at ${kv} kV`}`)
  }
}

export function withEstimatedCase(grid: Grid, { report }: ReadContext): Grid {
  if (grid.electrical) {
    if (!grid.estimated)
      report(
        note(
          'estimated',
          {},
          phrase`The case has impedances of its own, so ${option('estimateImpedances')} changes nothing.`,
        ),
      )
    return grid
  }
  const estimate = new Estimate(grid)
  const infeeds = estimate.addSources(estimate.addLoads())
  const { electrical, sources, demand, dcLineIds, lines } = estimate.builder.finish({ checkStored: false })
  const assumed = [!grid.demand && demand?.count && 'loads', infeeds && 'infeeds']
    .filter(Boolean)
    .join(' and ')
  const estimated = `Impedances and ratings are estimated from standard line types${assumed && `, and ${assumed} are assumed`}, so electrical results are only indicative.`
  const details = [
    estimate.assumedVoltages &&
      `In ${counted(estimate.assumedVoltages, 'part')} with no voltage, minor lines count as ${ASSUMED_KV.minor} kV and others as ${ASSUMED_KV.other} kV.`,
    !grid.demand &&
      demand?.count &&
      'Each substation draws a tenth of what one of its circuits carries; open a table of loads with the map to replace that.',
    infeeds && `An unlimited infeed supplies ${counted(infeeds, 'piece')} with too few plants.`,
  ]
  report(warning('estimated', {}, [estimated, ...details].filter(Boolean).join(' ')))
  const others = grid.lines.attributes.filter(({ name }) => name !== 'impedance')
  const attributes = [...others, { name: 'impedance', values: textColumn(estimate.types) }]
  const nodes = { ...grid.nodes, voltageKv: toShared(estimate.nodeKv) }
  return {
    ...grid,
    electrical,
    sources,
    demand,
    dcLineIds,
    estimated,
    nodes,
    lines: { ...grid.lines, inService: lines.inService, attributes },
  }
}
