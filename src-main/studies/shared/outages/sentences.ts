// Outages in sentences: by their ids for an engineer, and by their places for anyone else.
import type { Outage } from '../../../engine/power/outages/outage'
import { loadTowns } from '../../../formats/gis/atlas'
import { nearestTown } from '../../../grid/atlas'
import { wholeUnit } from '../../../grid/changes/outages'
import { textAt } from '../../../grid/columns/text-column'
import type { Grid } from '../../../grid/grid'
import { lineLabel, nodeId } from '../../../grid/lookup'
import { formatNumber, listed } from '../../../results/sentences/phrases'
import { nodeWithName } from '../../../results/tables/table'
import type { NamedOutage } from './list'
import { elementsOf, elementText, type OutageElement } from './notation'

const MOST_LISTED = 3
/** A bus further than this from any town is not named after one. */
const NEAR_KM = 50

/** An element by its ids. */
function elementPhrase(grid: Grid, element: OutageElement, item: number): string {
  if (element === 'buses') return `bus ${nodeWithName(grid, item)}`
  const windings = element === 'branches' ? wholeUnit(grid, item) : []
  if (windings.length > 1)
    return `the three-winding transformer ${windings.map((branch) => nodeId(grid, grid.lines.from[branch])).join('-')}`
  const text = elementText(grid, element, item).replace(/^dc/, 'DC')
  return element === 'branches' || element === 'windings' ? `${text} (${lineLabel(grid, item)})` : text
}

/** "branch 12 (Alpha – Beta) and generator 3" */
export const outagePhrase = (grid: Grid, outage: Outage): string =>
  listed(
    elementsOf(grid, outage).map(({ element, item }) => elementPhrase(grid, element, item)),
    MOST_LISTED,
  ) || 'nothing'

/** "Glen Rose" in "GLEN ROSE 1 2"; undefined for a name such as "Bus 7". */
function placeInName(busName: string): string | undefined {
  const name = busName.replace(/([\s~_-]+V?[\d.]+)+$/, '').replace(/\s+/g, ' ')
  if (!/\p{L}{3}/u.test(name) || /^(bus|node|gen)(?!\p{L})/iu.test(name)) return undefined
  const isAllCapitals = /^[\p{Lu}\s.'-]{4,}$/u.test(name)
  return isAllCapitals ? name.replace(/(?<=\p{L})\p{L}+/gu, (rest) => rest.toLowerCase()) : name
}

/** The place in a bus's name, or else the town nearby. */
function placeOf({ nodes }: Grid, bus: number): { name: string; near: boolean } | undefined {
  const name = nodes.name && placeInName(textAt(nodes.name, bus))
  if (name) return { name, near: false }
  if (!Number.isFinite(nodes.lon[bus])) return undefined
  const town = nearestTown(loadTowns(), nodes.lon[bus], nodes.lat[bus])
  return town.km < NEAR_KM ? { name: town.name, near: true } : undefined
}

/** "at Glen Rose", or "between Austin and Waco"; undefined unless each bus has a place. */
export function whereabouts(grid: Grid, buses: number[]): string | undefined {
  const places = buses.map((bus) => placeOf(grid, bus)).filter((place) => place !== undefined)
  if (places.length < buses.length) return undefined
  const [first, last = first] = places
  if (first.name === last.name) return `${first.near ? 'near' : 'at'} ${first.name}`
  return first.near || last.near
    ? `between the areas of ${first.name} and ${last.name}`
    : `between ${first.name} and ${last.name}`
}

/** "345/22 kV " for buses at these voltages; empty unless all their voltages are known. */
export function voltagePrefix({ nodes }: Grid, buses: number[]): string {
  const levels = [...new Set(buses.map((bus) => nodes.voltageKv?.[bus] ?? NaN))].sort((a, b) => b - a)
  return levels.length > 0 && levels.every((kv) => kv > 0)
    ? `${levels.map((kv) => formatNumber(kv)).join('/')} kV `
    : ''
}

/** What an element is, and the buses that give it its place. */
interface Description {
  thing: string
  buses: number[]
}

function describeBranch(grid: Grid, branch: number, hasTap: boolean, isWinding: boolean): Description {
  const { from, to } = grid.lines
  const windings = wholeUnit(grid, branch)
  const ends = windings.length > 1 ? windings.map((winding) => from[winding]) : [from[branch], to[branch]]
  const voltages = voltagePrefix(grid, ends)
  // Eight, eleven and eighteen start with a vowel.
  const article = /^(8|1[18][ /])/.test(voltages) ? 'an' : 'a'
  const isTransformer = voltages.includes('/') || hasTap
  if (!isTransformer) return { thing: `${article} ${voltages}line`, buses: ends }
  return { thing: `${isWinding ? 'a winding of ' : ''}${article} ${voltages}transformer`, buses: [ends[0]] }
}

function describeElement(grid: Grid, element: OutageElement, item: number): Description | undefined {
  const { electrical, demand } = grid
  if (element === 'buses') return { thing: `the ${voltagePrefix(grid, [item])}busbar`, buses: [item] }
  if (element === 'loads') return { thing: 'a load', buses: [demand?.node[item] ?? 0] }
  if (!electrical) return undefined
  const { generators, dcLines, branches } = electrical
  if (element === 'generators') return { thing: 'a generator', buses: [generators.bus[item]] }
  if (element === 'dcLines') return { thing: 'the DC line', buses: [dcLines.from[item], dcLines.to[item]] }
  return describeBranch(grid, item, branches.tap[item] !== 0, element === 'windings')
}

function elementInWords(grid: Grid, element: OutageElement, item: number): string {
  const description = describeElement(grid, element, item)
  const where = description && whereabouts(grid, description.buses)
  return where ? `${description.thing} ${where}` : elementPhrase(grid, element, item)
}

/** "a 345/22 kV transformer at Glen Rose". It falls back on ids where the case has neither names nor places. */
export function outageInWords(grid: Grid, { name, outage }: NamedOutage): string {
  const elements = elementsOf(grid, outage)
  const words = elements.slice(0, MOST_LISTED).map(({ element, item }) => elementInWords(grid, element, item))
  const all = listed(words, MOST_LISTED, elements.length) || 'nothing'
  return name ? `“${name}” (${all.replace(/ \((.*?)\)/g, ', $1')})` : all
}

/** The sentence that tells an engineer which equipment a headline means; empty if the headline already does. */
export function outageIdentity(grid: Grid, subject: string, { outage }: NamedOutage): string {
  const ids = outagePhrase(grid, outage)
  return outageInWords(grid, { name: '', outage }) === ids ? '' : `${subject} is ${ids}.`
}
