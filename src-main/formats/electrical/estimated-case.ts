// An electrical case for a grid that is only a map, from standard types. It is marked as estimated.
import { indices, toShared, total } from '../../engine/arrays'
import { UnionFind } from '../../engine/graph/union-find'
import { groupBy } from '../../engine/group-by'
import { BUS_TYPE } from '../../engine/power/network/case'
import { InputError } from '../../errors'
import { lineTypeFor, standardLine } from '../../grid/changes/line-types'
import { textColumn } from '../../grid/columns/text-builder'
import { textAt } from '../../grid/columns/text-column'
import type { Demand, Grid } from '../../grid/grid'
import { lineLabel, nodeId } from '../../grid/lookup'
import { option, phrase } from '../../messages'
import { counted } from '../../results/sentences/phrases'
import { note, warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { BASE_MVA, CaseBuilder } from './case-builder'
import type { GeneratorData, LoadData } from './case-rows'
import { ASSUMED_KV, MappedGrid } from './mapped-grid'

/** In pu on the transformer's own rating, as in PyPSA-Eur. */
const TRANSFORMER_REACTANCE = 0.1
/** A substation's assumed load, as a share of what one circuit at its lowest voltage carries. */
const ASSUMED_LOADING = 0.1
const MVAR_PER_MW = Math.tan(Math.acos(0.95))
const SHORTEST_KM = 0.01

type Unit = GeneratorData & { pmax: number; pg: number }

const ratingAt = (kv: number): number => standardLine(kv, 1, BASE_MVA).ratingMva

const givenLoads = (demand: Demand): LoadData[] =>
  Array.from(demand.node, (bus, load) => ({
    id: textAt(demand.id, load),
    bus,
    mw: demand.loadMw[load],
    mvar: demand.loadMvar?.[load],
    customers: demand.customers?.[load],
    inService: demand.inService[load] === 1,
  }))

function givenUnits({ sources }: Grid): Unit[] {
  if (!sources) return []
  return Array.from(sources.node, (bus, source) => ({
    id: textAt(sources.id, source),
    bus,
    pmax: sources.capacityMw[source],
    inService: sources.inService[source] === 1,
    follows: sources.follows?.[source] === 1,
    // The reference is chosen here, so a capacity of 0 is no slack's missing one.
    lacksCapacity: false,
    pg: 0,
  }))
}

/** The units of limited capacity share the load in proportion to it, as far as it reaches. */
function shareLoad(units: Unit[], loadMw: number): void {
  const limited = units.filter(({ pmax }) => pmax < Infinity)
  const capacityMw = total(limited.map(({ pmax }) => pmax))
  const loading = Math.min(1, Math.max(0, loadMw) / capacityMw || 0)
  for (const unit of limited) unit.pg = unit.pmax * loading
}

class Estimate {
  readonly builder: CaseBuilder
  readonly map: MappedGrid
  /** What each line was taken to be. */
  readonly types: string[] = []
  assumedLoads = 0
  assumedInfeeds = 0
  /** The sum of the ratings of the lines at each node. */
  private readonly carriedMva: Float64Array
  private readonly pieces: UnionFind
  private readonly loadOfPiece = new Map<number, number>()

  constructor(private readonly grid: Grid) {
    const { nodes, lines } = grid
    const map = new MappedGrid(grid)
    this.map = map
    this.builder = new CaseBuilder(grid.name, BASE_MVA)
    this.carriedMva = new Float64Array(nodes.count)
    this.pieces = new UnionFind(nodes.count)
    for (let line = 0; line < lines.count; line++)
      if (!map.isTransformer(line))
        for (const node of map.endsOf(line)) this.carriedMva[node] += ratingAt(map.lineKv(line))
    map.nodeKv.forEach((kv, node) => this.builder.addBus({ id: String(node), kv }))
    for (let line = 0; line < lines.count; line++) this.addBranch(line)
    if (grid.demand) for (const load of givenLoads(grid.demand)) this.addLoad(load)
    else this.addAssumedLoads()
    this.addSources()
  }

  private addBranch(line: number): void {
    const [from, to] = this.map.endsOf(line)
    const inService = this.grid.lines.inService[line] === 1 && this.map.lineKind(line) !== 'dc_line'
    if (inService) this.pieces.union(from, to)
    if (this.map.isTransformer(line)) this.addTransformer(from, to, inService)
    else this.addLine(line, inService)
  }

  /** A transformer is rated for all the lines on its stronger side. */
  private addTransformer(from: number, to: number, inService: boolean): void {
    const mvaAt = (node: number): number => this.carriedMva[node] || ratingAt(this.map.nodeKv[node])
    const rateA = Math.max(mvaAt(from), mvaAt(to))
    const x = (TRANSFORMER_REACTANCE * BASE_MVA) / rateA
    this.builder.addBranch({ from, to, inService, x, tap: 1, rateA })
    this.types.push('estimated: transformer')
  }

  /** A DC line also stays as an open branch, so that the grid's lines keep their positions. */
  private addLine(line: number, inService: boolean): void {
    const { builder, grid, map } = this
    const [from, to] = map.endsOf(line)
    const kv = map.lineKv(line)
    const km = map.kmOf(line)
    if (Number.isNaN(km))
      throw new InputError(
        `The line ${lineLabel(grid, line)} has no length, so its impedance cannot be estimated.`,
        'Give its ends places, or add a column length_km.',
        { inOption: 'estimateImpedances' },
      )
    const { ratingMva, ...values } = standardLine(kv, Math.max(km, SHORTEST_KM), BASE_MVA)
    builder.addBranch({ from, to, inService, ...values, rateA: map.isJoint(line) ? 0 : ratingMva })
    const isDcLine = map.lineKind(line) === 'dc_line'
    if (isDcLine)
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
    this.types.push(isDcLine ? 'estimated: DC line' : `estimated: ${lineTypeFor(kv).name} at ${kv} kV`)
  }

  private addLoad(load: LoadData): void {
    this.builder.addLoad({ ...load, mvar: load.mvar ?? load.mw * MVAR_PER_MW })
    if (load.inService === false) return
    const piece = this.pieces.find(load.bus)
    this.loadOfPiece.set(piece, (this.loadOfPiece.get(piece) ?? 0) + load.mw)
  }

  /** Puts a load at the lowest voltage of each substation that a line reaches. */
  private addAssumedLoads(): void {
    const { grid, map } = this
    const highSides = new Set<number>()
    for (let line = 0; line < grid.lines.count; line++) {
      if (!map.isTransformer(line)) continue
      const [from, to] = map.endsOf(line)
      highSides.add(map.nodeKv[to] > map.nodeKv[from] ? to : from)
    }
    for (let bus = 0; bus < grid.nodes.count; bus++) {
      const isSubstation = !/^(junction|plant)$/.test(map.nodeKind(bus))
      if (!isSubstation || highSides.has(bus) || this.pieces.sizeOf(bus) === 1) continue
      const mw = ASSUMED_LOADING * ratingAt(map.nodeKv[bus])
      this.addLoad({ id: `assumed load ${nodeId(grid, bus)}`, bus, mw })
      this.assumedLoads++
    }
  }

  /**
   * Each piece's sources share its load, and the largest that forms a grid is its reference. A map ends at its border, so a piece that
   * its sources cannot supply gets an infeed, unless the user has given both sources and loads.
   */
  private addSources(): void {
    const { grid, pieces, builder } = this
    const units = givenUnits(grid)
    const mayAssumeInfeeds = !grid.demand || units.length === 0
    const running = units.filter(({ inService }) => inService)
    const runningInPiece = groupBy(running, ({ bus }) => pieces.find(bus))
    for (const [piece, members] of groupBy(indices(grid.nodes.count), (node) => pieces.find(node))) {
      const own = runningInPiece.get(piece) ?? []
      const loadMw = this.loadOfPiece.get(piece) ?? 0
      const capacityMw = total(own.map(({ pmax }) => pmax))
      const forming = own.filter(({ follows }) => !follows)
      shareLoad(own, loadMw)
      if (mayAssumeInfeeds && members.length > 1 && (capacityMw < loadMw || forming.length === 0)) {
        const infeed = this.infeedAmong(members, Math.max(0, loadMw - capacityMw))
        forming.push(infeed)
        units.push(infeed)
        this.assumedInfeeds++
      }
      if (forming.length === 0) continue
      const largest = forming.reduce((best, unit) => (unit.pmax > best.pmax ? unit : best))
      builder.buses[largest.bus].type = BUS_TYPE.reference
    }
    for (const unit of units) builder.addGenerator(unit)
  }

  /** An unlimited source at the node of the highest voltage and, among those, of the strongest lines. */
  private infeedAmong(nodes: number[], pg: number): Unit {
    const strength = (node: number): number => this.map.nodeKv[node] * 1e6 + this.carriedMva[node]
    const bus = nodes.reduce((best, node) => (strength(node) > strength(best) ? node : best))
    return { id: `assumed infeed ${nodeId(this.grid, bus)}`, bus, pmax: Infinity, inService: true, pg }
  }
}

/** The sentence that stays with the grid and marks its results. */
function estimateMark({ assumedLoads, assumedInfeeds }: Estimate): string {
  const assumed: string[] = []
  if (assumedLoads > 0) assumed.push('loads')
  if (assumedInfeeds > 0) assumed.push('infeeds')
  const clause = assumed.length > 0 ? `, and ${assumed.join(' and ')} are assumed` : ''
  return `Impedances and ratings are estimated from standard line types${clause}, so electrical results are only indicative.`
}

function assumptionSentences({ map, assumedLoads, assumedInfeeds }: Estimate): string[] {
  const sentences: string[] = []
  if (map.partsWithAssumedKv > 0)
    sentences.push(
      `In ${counted(map.partsWithAssumedKv, 'part')} with no voltage, minor lines count as ${ASSUMED_KV.minor} kV and others as ${ASSUMED_KV.other} kV.`,
    )
  if (assumedLoads > 0)
    sentences.push(
      'Each substation draws a tenth of what one of its circuits carries; open a table of loads with the map to replace that.',
    )
  if (assumedInfeeds > 0)
    sentences.push(`An unlimited infeed supplies ${counted(assumedInfeeds, 'piece')} with too few plants.`)
  return sentences
}

export function withEstimatedCase(grid: Grid, { report }: ReadContext): Grid {
  if (grid.electrical) {
    const needless = phrase`The case has impedances of its own, so ${option('estimateImpedances')} changes nothing.`
    if (!grid.estimated) report(note('estimated', {}, needless))
    return grid
  }
  const estimate = new Estimate(grid)
  const { electrical, sources, demand, dcLineIds, lines } = estimate.builder.finish({ checkStored: false })
  const estimated = estimateMark(estimate)
  report(warning('estimated', {}, [estimated, ...assumptionSentences(estimate)].join(' ')))
  const others = grid.lines.attributes.filter(({ name }) => name !== 'impedance')
  const attributes = [...others, { name: 'impedance', values: textColumn(estimate.types) }]
  return {
    ...grid,
    electrical,
    sources,
    demand,
    dcLineIds,
    estimated,
    nodes: { ...grid.nodes, voltageKv: toShared(estimate.map.nodeKv) },
    lines: { ...grid.lines, inService: lines.inService, attributes },
  }
}
