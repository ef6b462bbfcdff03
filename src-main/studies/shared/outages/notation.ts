// Outages as flags and table cells write them.
import type { Outage } from '../../../engine/power/outages/outage'
import { InputError, type Location } from '../../../errors'
import { assetAt, findAsset } from '../../../grid/changes/assets'
import type { Change } from '../../../grid/changes/changes'
import {
  branchesJoining,
  changesOf,
  OUTAGE_ASSETS,
  unitsAmong,
  wholeUnit,
} from '../../../grid/changes/outages'
import type { Grid } from '../../../grid/grid'
import { findNode } from '../../../grid/lookup'

export type OutageElement = keyof Outage | 'windings'

/** The words for each element, in text and as column names; the first is the one that we write. */
export const ELEMENT_WORDS: Record<OutageElement, string[]> = {
  branches: ['branch', 'line', 'transformer'],
  windings: ['winding'],
  generators: ['generator', 'gen'],
  buses: ['bus', 'node'],
  dcLines: ['dc line', 'dcline', 'dc_line', 'dc-line', 'dc'],
  loads: ['load'],
}

const ELEMENTS = Object.keys(ELEMENT_WORDS) as OutageElement[]
/** A text with more dashes than this is not searched for bus ids. */
const MOST_DASHES = 20

const unknownId = (cause: string, remedy: string, where: Location): InputError =>
  new InputError(cause, remedy, { ...where, code: 'unknown-id' })

/** The one branch between these buses. Three buses name a three-winding transformer, by its winding at the first. */
export function branchBetween(
  grid: Grid,
  buses: string[],
  circuit: string | undefined,
  where: Location,
): number {
  const found = branchesJoining(grid, buses, circuit)
  if (found.length === 1) return found[0]
  const between = `between ${buses.map((id) => `“${id}”`).join(' and ')}`
  if (found.length > 1)
    throw unknownId(`There are ${found.length} circuits ${between}.`, 'Give the circuit too.', where)
  throw unknownId(
    `There is no ${circuit ? `circuit “${circuit}”` : 'branch'} ${between}.`,
    'Use the ids that the case gives.',
    where,
  )
}

/** Every way to join the parts between a text's dashes into at most `most` bus ids. An id may hold dashes itself. */
function busLists(grid: Grid, parts: string[], most = 3): string[][] {
  if (parts.length === 0) return [[]]
  if (most === 0) return []
  const lists: string[][] = []
  for (let end = 1; end <= parts.length; end++) {
    const id = parts.slice(0, end).join('-').trim()
    if (findNode(grid, id) < 0) continue
    for (const rest of busLists(grid, parts.slice(end), most - 1)) lists.push([id, ...rest])
  }
  return lists
}

/** "1-3", "1-3:2" or "1-3-2" for circuit 2, and "1-3-7" or "1-3-7:2" for three windings. */
function branchByEnds(grid: Grid, text: string, where: Location): number | undefined {
  const [, ends = text, circuit] = /^(.*)(?::|\s(?:circuit|ckt)\s)(.*)$/i.exec(text) ?? []
  const parts = ends.split(/[-–]/)
  if (parts.length > MOST_DASHES) return undefined
  const readings = busLists(grid, parts).map((buses) => ({ buses, circuit: circuit?.trim() }))
  // Unless the circuit is marked, the last part may be the circuit.
  if (!circuit)
    for (const buses of busLists(grid, parts.slice(0, -1)))
      readings.push({ buses, circuit: parts.at(-1)?.trim() })
  const possible = readings.filter(({ buses }) => buses.length > 1)
  // If no reading names a branch, the last one gives the error its words.
  const meant =
    possible.find(({ buses, circuit }) => branchesJoining(grid, buses, circuit).length > 0) ?? possible.at(-1)
  return meant && branchBetween(grid, meant.buses, meant.circuit, where)
}

/** `rows` is how many elements of the kind there are, if they can be named by their rows. */
function noSuchElement(
  kind: keyof Outage,
  text: string,
  rows: number | undefined,
  where: Location,
): InputError {
  const noun = { ...ELEMENT_WORDS, buses: ['node'], dcLines: ['DC line'] }[kind][0]
  const remedy = rows
    ? `Give its row in the case, from 1 to ${rows}, or its ${kind === 'branches' ? 'buses and circuit, as in 4-9:1' : 'id'}.`
    : `Use an id from the ${kind === 'buses' ? 'node table' : 'case'}.`
  return unknownId(`“${text}” is no ${noun} of this grid.`, remedy, where)
}

/** The element that a text names by its id, its row or, for a branch, its ends. */
function positionOf(grid: Grid, kind: keyof Outage, text: string, where: Location): number {
  const rows = {
    branches: grid.lines.count,
    generators: grid.sources?.count ?? grid.electrical?.generators.bus.length,
    dcLines: grid.electrical?.dcLines.from.length,
    buses: undefined,
    loads: undefined,
  }[kind]
  const row = Number(text || NaN)
  const byId = findAsset(grid, { kind: OUTAGE_ASSETS[kind], id: text })
  // The number of a branch or generator is always its row, as in our tables.
  const meansRow = Number.isInteger(row) && (kind === 'branches' || kind === 'generators')
  if (byId >= 0 && !meansRow) return byId
  if (Number.isInteger(row) && row >= 1 && row <= (rows ?? 0)) return row - 1
  const byEnds = kind === 'branches' ? branchByEnds(grid, text, where) : undefined
  if (byEnds !== undefined) return byEnds
  throw noSuchElement(kind, text, rows, where)
}

/** What the loss of one element switches off. A winding, named as a branch, takes its transformer with it. */
export function elementChanges(grid: Grid, element: OutageElement, text: string, where: Location): Change[] {
  const kind = element === 'windings' ? 'branches' : element
  const position = positionOf(grid, kind, text, where)
  return changesOf(grid, { [kind]: element === 'branches' ? wholeUnit(grid, position) : [position] })
}

const PREFIX = new RegExp(`^(${Object.values(ELEMENT_WORDS).flat().join('|')})(?:[\\s:]+|(?=\\d))(.*)$`, 'is')

export const namesAnElement = (text: string): boolean => PREFIX.test(text.trim())

/** Reads "12", "12+40", "4-9:1" or "branch 12 + bus 7 + generator 3". With no word, it is a branch. */
export function parseOutage(grid: Grid, text: string, where: Location): Change[] {
  return text.split('+').flatMap((part) => {
    const whole = part.trim()
    // A line's own id may look like an element's word and a number.
    const isLineId = findAsset(grid, { kind: 'line', id: whole }) >= 0
    const prefixed = isLineId ? null : PREFIX.exec(whole)
    const [, word = 'branch', rest = whole] = prefixed ?? []
    const element = ELEMENTS.find((each) => ELEMENT_WORDS[each].includes(word.toLowerCase())) ?? 'branches'
    return elementChanges(grid, element, rest.trim(), where)
  })
}

/** An outage's elements, with a three-winding transformer as one branch. */
export function elementsOf(grid: Grid, outage: Outage): { element: OutageElement; item: number }[] {
  const { units, windings } = unitsAmong(grid, outage.branches ?? [])
  const items: Partial<Record<OutageElement, number[]>> = { ...outage, branches: units, windings }
  return ELEMENTS.flatMap((element) => (items[element] ?? []).map((item) => ({ element, item })))
}

/** The outage's one element of this kind, or −1 if it is anything else. */
export function onlyElement(grid: Grid, outage: Outage, wanted: OutageElement): number {
  const [first, second] = elementsOf(grid, outage)
  return first?.element === wanted && !second ? first.item : -1
}

/** What stands for an element in the notation: its id, or its row from 1. */
function idOrRow(grid: Grid, element: OutageElement, item: number): string | number {
  const row = item + 1
  if (element === 'branches' || element === 'windings' || element === 'generators') return row
  const asset = assetAt(grid, OUTAGE_ASSETS[element], item)
  if (!('id' in asset)) return row
  // An id that is empty, or holds a + or a comma, could not be read back.
  return element === 'dcLines' && !/^[^+,]+$/.test(asset.id) ? row : asset.id
}

export const elementText = (grid: Grid, element: OutageElement, item: number): string =>
  `${ELEMENT_WORDS[element][0]} ${idOrRow(grid, element, item)}`

/** An outage as the text that `parseOutage` reads. */
export const outageText = (grid: Grid, outage: Outage): string =>
  elementsOf(grid, outage)
    .map(({ element, item }) => elementText(grid, element, item))
    .join(' + ')
