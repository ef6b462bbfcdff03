// The ways of power lines, with the circuits that each carries.
import { addUnder } from '../../engine/group-by'
import { RADIANS } from '../../engine/spatial/sphere'
import { eastward } from '../join/place-index'
import { memberIds, runsOf, type OsmExtract, type Relation, type Way, type WayStretch } from './extract'
import { LINES, systemsOf, type System } from './tags'

/** An unbroken stretch of a line's way. */
export interface Stretch extends WayStretch {
  way: Way
  systems: System[]
  /** The circuit relations that it is a member of. */
  relations: Relation[]
}

const EQUATOR_KM = 6378.137
const ECCENTRICITY_SQUARED = 0.00669437999014

/** The length on the WGS 84 ellipsoid, as a GIS gives it. The curvature is taken as constant between two towers. */
export function kmAlong({ lon, lat }: WayStretch, first = 0, last = lon.length - 1): number {
  let km = 0
  for (let at = first; at < last; at++) {
    const middle = ((lat[at] + lat[at + 1]) / 2) * RADIANS
    const wSquared = 1 - ECCENTRICITY_SQUARED * Math.sin(middle) ** 2
    const east = eastward(lon[at + 1] - lon[at]) * Math.cos(middle)
    const north = ((lat[at + 1] - lat[at]) * (1 - ECCENTRICITY_SQUARED)) / wSquared
    km += (EQUATOR_KM / Math.sqrt(wSquared)) * RADIANS * Math.hypot(east, north)
  }
  return km
}

export const isLine = ({ tags }: Way): boolean => LINES.includes(tags.power ?? '')

/**
 * A way with no voltage of its own has those of its relations. Unless it counts its own circuits or cables, it has at
 * least one circuit for each relation.
 */
function systemsWith(way: Way, relations: Relation[]): System[] {
  const own = systemsOf(way.tags)
  const ofRelations = relations.flatMap(({ tags }) => systemsOf(tags).filter(({ kv }) => kv))
  const onePerVoltage = ofRelations
    .filter(({ kv }, at) => ofRelations.findIndex((other) => other.kv === kv) === at)
    .map((system) => ({ ...system, circuits: 1 }))
  const systems = own.some(({ kv }) => kv) || ofRelations.length === 0 ? own : onePerVoltage
  if (way.tags.circuits ?? way.tags.cables)
    return systems.length === 1 ? [{ ...systems[0], circuits: own[0].circuits }] : systems
  return systems.map((system) => ({
    ...system,
    circuits: Math.max(system.circuits, ofRelations.filter(({ kv }) => kv === system.kv).length),
  }))
}

function circuitRelationsByWay(relations: Relation[]): Map<number, Relation[]> {
  const byWay = new Map<number, Relation[]>()
  for (const relation of relations) {
    if (relation.tags.route !== 'power' && relation.tags.power !== 'circuit') continue
    for (const id of new Set(memberIds([relation], 'way'))) addUnder(byWay, id, relation)
  }
  return byWay
}

export function stretchesOf({ ways, relations, places }: OsmExtract): Stretch[] {
  const relationsOf = circuitRelationsByWay(relations)
  return ways.filter(isLine).flatMap((way) => {
    const own = relationsOf.get(way.id) ?? []
    const shared = { way, relations: own, systems: systemsWith(way, own) }
    return runsOf(way, places)
      .filter(({ nodes }) => nodes.length > 1)
      .map((run) => ({ ...run, ...shared }))
  })
}
