// Outages in sentences: by their ids for an engineer, and by their places for anyone else.
import type { Outage } from '../../../engine/power/outages/outage'
import { loadTowns } from '../../../formats/gis/atlas'
import { nearestTown } from '../../../grid/atlas'
import { wholeUnit } from '../../../grid/changes/outages'
import { textAt } from '../../../grid/columns/text-column'
import type { Grid } from '../../../grid/grid'
import { lineLabel, nodeId } from '../../../grid/lookup'
import { formatNumber, listed } from '../../../results/sentences/phrases'
import { nodeWithName, type Table } from '../../../results/tables/table'
import type { NamedOutage } from './list'
import { elementsOf, elementText, type OutageElement } from './notation'

const MOST_LISTED = 3
const MOST_IN_WORDS = 10
/** A bus further than this from any town is not named after one. */
const NEAR_KM = 50

function elementPhrase(grid: Grid, element: OutageElement, item: number): string {
  const text = elementText(grid, element, item).replace(/^dc/, 'DC')
  if (element === 'buses') return `bus ${nodeWithName(grid, item)}`
  const windings = element === 'branches' ? wholeUnit(grid, item) : []
  if (windings.length > 1)
    return `the three-winding transformer ${windings.map((branch) => nodeId(grid, grid.lines.from[branch])).join('-')}`
  return element === 'branches' || element === 'windings' ? `${text} (${lineLabel(grid, item)})` : text
}

/** "branch 12 (Alpha – Beta) and generator 3" */
export const outagePhrase = (grid: Grid, outage: Outage): string =>
  listed(
    elementsOf(grid, outage).map(({ element, item }) => elementPhrase(grid, element, item)),
    MOST_LISTED,
  ) || 'nothing'

/** The place in a bus's name, "Glen Rose" in "GLEN ROSE 1 2", or else the town nearby. */
function placeOf({ nodes }: Grid, bus: number): { name: string; near: boolean } | undefined {
  const name = (nodes.name ? textAt(nodes.name, bus) : '')
    .replace(/([\s~_-]+V?[\d.]+)+$/, '')
    .replace(/\s+/g, ' ')
  if (/\p{L}{3}/u.test(name) && !/^(bus|node|gen)(?!\p{L})/iu.test(name)) {
    const isShouted = /^[\p{Lu}\s.'-]{4,}$/u.test(name)
    return {
      name: isShouted ? name.replace(/(?<=\p{L})\p{L}+/gu, (rest) => rest.toLowerCase()) : name,
      near: false,
    }
  }
  const town = Number.isFinite(nodes.lon[bus])
    ? nearestTown(loadTowns(), nodes.lon[bus], nodes.lat[bus])
    : undefined
  return town && town.km < NEAR_KM ? { name: town.name, near: true } : undefined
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

function elementInWords(grid: Grid, element: OutageElement, item: number): string {
  const { lines, nodes, electrical, demand } = grid
  const rated = (buses: number[], noun: string): string => {
    const levels = [...new Set(buses.map((bus) => nodes.voltageKv?.[bus] ?? NaN))].sort((a, b) => b - a)
    return levels.every((kv) => kv > 0)
      ? `${levels.map((kv) => formatNumber(kv)).join('/')} kV ${noun}`
      : noun
  }
  const placed = (thing: string, buses: number[]): string => {
    const where = whereabouts(grid, buses)
    return where ? `${thing} ${where}` : elementPhrase(grid, element, item)
  }
  if (element === 'buses') return placed(`the ${rated([item], 'busbar')}`, [item])
  if (element === 'loads') return placed('a load', [demand?.node[item] ?? 0])
  if (!electrical) return elementPhrase(grid, element, item)
  if (element === 'generators') return placed('a generator', [electrical.generators.bus[item]])
  if (element === 'dcLines')
    return placed('the DC line', [electrical.dcLines.from[item], electrical.dcLines.to[item]])
  const windings = wholeUnit(grid, item)
  const ends =
    windings.length > 1 ? windings.map((branch) => lines.from[branch]) : [lines.from[item], lines.to[item]]
  const isTransformer = rated(ends, '').includes('/') || electrical.branches.tap[item] !== 0
  const thing = `a ${rated(ends, isTransformer ? 'transformer' : 'line')}`.replace(
    /^a(?= (8|1[18][ /]))/,
    'an',
  )
  return isTransformer
    ? placed(`${element === 'windings' ? 'a winding of ' : ''}${thing}`, [ends[0]])
    : placed(thing, ends)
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

/**
 * The worst outages for a reader who knows places and not ids. `tell` gives what is lost, what that does without
 * naming anything, and where. Parallel circuits would read the same, and are told once.
 */
export function worstInWords<Row>(
  ranked: Row[],
  tell: (row: Row) => [loss: string, harm: string, where?: string],
): Table {
  const told = new Map<string, ReturnType<typeof tell>>()
  for (const row of ranked) {
    const cells = tell(row)
    if (told.set(cells.join('\n'), cells).size === MOST_IN_WORDS) break
  }
  const columns = Object.entries({ loss: 'Loss of', harm: 'What it does', where: 'Where' }).map(
    ([key, title], at) => ({
      key,
      title,
      kind: 'text' as const,
      values: Array.from(told.values(), (cells) =>
        (cells[at] ?? '').replace(/^./, (first) => first.toUpperCase()),
      ),
      sensitive: key !== 'harm',
    }),
  )
  return {
    id: 'worst',
    title: 'The worst, in words',
    columns: columns.filter(({ values }) => values.some(Boolean)),
  }
}
