// From spans to circuits, each of which runs between two buses.
import { total } from '../../engine/arrays'
import { addUnder, groupBy } from '../../engine/group-by'
import type { Relation } from './extract'
import type { Junction, Span } from './spans'
import { kmAlong } from './stretches'
import { voltagesOf, type System } from './tags'

/** A minor line is of this voltage at most. */
const HIGHEST_MINOR_KV = 50

export interface Bus {
  site: Junction
  /** NaN where no tag tells. */
  kv: number
  /** Set for a junction that only one circuit relation passes through. */
  relation?: Relation
}

/** One circuit on one span. */
export interface Strand extends Omit<System, 'circuits'> {
  span: Span
  relation?: Relation
  km: number
  /** Its part of the length of the route, which the span's circuits share. */
  routeKm: number
  buses: Bus[]
}

/** A chain of strands. `buses` are those at its two ends. */
export interface Circuit {
  legs: { strand: Strand; isBackward: boolean }[]
  buses: [Bus, Bus]
}

const isMinor = ({ span }: Strand): boolean => span.stretch.way.tags.power?.startsWith('minor') ?? false

export function strandsOf(span: Span): Strand[] {
  const { systems, relations } = span.stretch
  const carried = systems.filter(({ current }) => current !== 'railway')
  const km = kmAlong(span.stretch, span.first, span.last)
  const routeKm = km / total(carried.map(({ circuits }) => circuits))
  return carried.flatMap(({ kv, current, circuits }) => {
    const named = relations.filter(
      ({ tags }) => voltagesOf(tags).includes(kv) || (systems.length === 1 && !tags.voltage),
    )
    // With more relations than circuits, they do not say which is which.
    const relationOf = (at: number): Relation | undefined =>
      named.length <= circuits ? named[at] : undefined
    return Array.from({ length: circuits }, (_, at) => ({
      span,
      kv,
      current,
      km,
      routeKm,
      relation: relationOf(at),
      buses: [],
    }))
  })
}

function strandsBySite(strands: Strand[]): Map<Junction, Strand[]> {
  const bySite = new Map<Junction, Strand[]>()
  for (const strand of strands) for (const site of strand.span.sites) addUnder(bySite, site, strand)
  return bySite
}

/** An untagged line has the voltage of the line that it continues in the open. */
function spreadVoltages(strands: Strand[], bySite: Map<Junction, Strand[]>): void {
  const known = strands.filter(({ kv }) => kv).sort((a, b) => b.kv - a.kv)
  for (const { span, kv } of known)
    for (const site of span.sites.filter(({ station }) => !station))
      for (const other of bySite.get(site) ?? []) {
        if (other.kv || (isMinor(other) && kv > HIGHEST_MINOR_KV)) continue
        other.kv = kv
        known.push(other)
      }
}

/** The voltage of the bus that a strand reaches. In a station, an untagged or DC strand takes the highest that fits. */
function levelAt(site: Junction, strand: Strand, there: Strand[]): number {
  const { station } = site
  if (!station || (strand.kv && strand.current === 'ac')) return strand.kv
  const reaching = there.filter(({ kv, current }) => kv && current === 'ac').map(({ kv }) => kv)
  const fitting = (levels: number[]): number[] =>
    levels.filter((kv) => !isMinor(strand) || kv <= HIGHEST_MINOR_KV)
  const levels = [fitting(reaching), fitting(voltagesOf(station.tags))].find(({ length }) => length > 0)
  return levels?.reduce((a, b) => Math.max(a, b)) ?? strand.kv
}

/**
 * Splits the strands of one voltage at a site into those of each bus. In the open, a circuit relation that passes through
 * has a bus of its own, and the other strands share the bus under the key undefined.
 */
function busGroups(
  level: Strand[],
  passingRelation: (strand: Strand) => Relation | undefined,
): Map<Relation | undefined, Strand[]> {
  const groups = groupBy(level, passingRelation)
  const otherSpans = new Set(groups.get(undefined)?.map(({ span }) => span))
  const isTap = groups.size > 1 && otherSpans.size === 1
  if (!isTap) return groups
  // A lone span that is in no relation would reach nothing, so it taps the first relation.
  const tapped = [...groups.keys()].find(Boolean)
  return groupBy(level, (strand) =>
    passingRelation(strand) === tapped ? undefined : passingRelation(strand),
  )
}

/** Gives each strand its two buses, and returns the strands at each bus. */
function connect(bySite: Map<Junction, Strand[]>): Map<Bus, Strand[]> {
  const byBus = new Map<Bus, Strand[]>()
  for (const [site, there] of bySite) {
    const byRelation = groupBy(there, ({ relation }) => relation)
    const passingRelation = ({ relation }: Strand): Relation | undefined =>
      !site.station && (byRelation.get(relation)?.length ?? 0) > 1 ? relation : undefined
    for (const [kv, level] of groupBy(there, (strand) => levelAt(site, strand, there)))
      for (const [relation, strands] of busGroups(level, passingRelation)) {
        const bus = { site, kv, relation }
        for (const strand of strands) strand.buses[strand.span.sites.indexOf(site)] = bus
        byBus.set(bus, strands)
      }
  }
  return byBus
}

/** The strand that follows each one, if the circuits of one span just go on along another here. Otherwise undefined. */
function successors({ site }: Bus, strands: Strand[]): Map<Strand, Strand> | undefined {
  const [before, after, ...others] = groupBy(strands, ({ span }) => span).values()
  if (site.station || others.length > 0) return undefined
  if (before.length !== after?.length || before[0].current !== after[0].current) return undefined
  return new Map(before.flatMap((strand, at) => [[strand, after[at]] as const, [after[at], strand] as const]))
}

export function circuitsOf(strands: Strand[]): Circuit[] {
  const bySite = strandsBySite(strands)
  spreadVoltages(strands, bySite)
  const through = new Map(Array.from(connect(bySite), ([bus, there]) => [bus, successors(bus, there)]))
  const taken = new Set<Strand>()
  const circuits: Circuit[] = []
  const follow = (first: Strand, start: Bus): void => {
    const legs: Circuit['legs'] = []
    let bus = start
    let strand: Strand | undefined = first
    while (strand && !taken.has(strand)) {
      taken.add(strand)
      const isBackward: boolean = strand.buses[0] !== bus
      legs.push({ strand, isBackward })
      bus = strand.buses[isBackward ? 0 : 1]
      strand = through.get(bus)?.get(strand)
    }
    if (legs.length > 0) circuits.push({ legs, buses: [start, bus] })
  }
  for (const strand of strands) for (const bus of strand.buses) if (!through.get(bus)) follow(strand, bus)
  // What is left are rings that reach nothing.
  for (const strand of strands) follow(strand, strand.buses[0])
  return circuits
}
