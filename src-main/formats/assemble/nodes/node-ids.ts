// Ids for the rows of a node table that have none, or that only share a name with a node elsewhere.
import { greatCircleKm, type Places } from '../../../engine/spatial/sphere'
import {
  findId,
  findIds,
  idAt,
  IdInterner,
  NO_ID,
  type IdColumn,
  type IdIndex,
} from '../../../grid/columns/id-index'
import { textColumn } from '../../../grid/columns/text-builder'
import type { TextColumn } from '../../../grid/columns/text-column'
import { counted } from '../../../results/sentences/phrases'
import { Flagged, note, rowIn, warning } from '../../import/findings'
import type { ReadContext } from '../../import/read-context'
import { convertColumn } from '../../table/columns'
import { isNameTheId, type InputTable } from '../roles/roles'
import type { Fields } from '../rows/fields'

/** Two rows of one table are one substation only at one spot; two tables may place it a little differently. */
const SAME_SPOT_KM = 0.001
const SAME_SITE_KM = 1

/** Whether any of these ids occurs twice, or is already known. */
function hasRepeats(own: IdColumn, known: IdIndex & { count: number }): boolean {
  const seen = new IdInterner()
  seen.internInPlace({ keys: own.keys.slice(), texts: own.texts })
  return seen.count < own.keys.length || (known.count > 0 && findIds(known, own).some((node) => node >= 0))
}

function reportNamesakes(
  namesakes: Flagged,
  ids: string[],
  { isOnlyByPlace }: InputTable,
  fields: Fields,
  context: ReadContext,
): void {
  if (namesakes.count === 0) return
  const rows = namesakes.items.map((row) => rowIn(fields, row))
  const text = `Kept apart from a namesake elsewhere: ${counted(namesakes.count, 'node')}, as ${namesakes.named((row) => ids[row])}.`
  const advice = 'A line that gives such a name ends at the first; give each an id to be sure.'
  if (isOnlyByPlace) context.report(note('namesakes', rows[0], text, { rows }))
  else context.report(warning('namesakes', rows[0], `${text} ${advice}`, { rows }))
}

/**
 * The id of each row, and its name. Rows without an id become `P1`, `P2`, … Where the names serve as ids, a namesake at
 * another place becomes `Kingston (2)`. `knownPlaces` gives the places of the `known` nodes.
 */
export function nodeIdsOf(
  table: InputTable,
  fields: Fields,
  places: Places | undefined,
  known: IdInterner,
  knownPlaces: () => Places,
  context: ReadContext,
): { own: IdColumn; name?: TextColumn } {
  const { ids: given, count, name } = fields
  const mayShareNames = given && places && isNameTheId(table) && hasRepeats(given, known)
  if (given && !mayShareNames && !given.keys.includes(NO_ID)) return { own: given, name }

  const names = Array.from({ length: count }, (_, row) => (given ? idAt(given, row) : ''))
  const taken = new Set(names)
  const lastNumber = new Map<string, number>()
  const freeId = (stem: string, least: number, idOf: (number: number) => string): string => {
    let number = Math.max(least, (lastNumber.get(stem) ?? 0) + 1)
    while (taken.has(idOf(number)) || findId(known, idOf(number)) >= 0) number++
    lastNumber.set(stem, number)
    return idOf(number)
  }
  const earlier = mayShareNames ? knownPlaces() : undefined
  const firstRow = new Map<string, number>()
  const namesakes = new Flagged()
  const ids = names.map((own, row) => {
    if (!own) return freeId('', known.count + row + 1, (number) => `P${number}`)
    if (!earlier || !places) return own
    const isApart = (others: Places, at: number, km: number): boolean =>
      greatCircleKm(places.lon[row], places.lat[row], others.lon[at], others.lat[at]) > km
    const first = firstRow.get(own)
    if (first === undefined) firstRow.set(own, row)
    const isNamesake =
      first === undefined
        ? isApart(earlier, findId(known, own), SAME_SITE_KM)
        : isApart(places, first, SAME_SPOT_KM)
    if (!isNamesake) return own
    namesakes.add(row)
    return freeId(own, 2, (number) => `${own} (${number})`)
  })
  reportNamesakes(namesakes, ids, table, fields, context)
  return {
    own: convertColumn(textColumn(ids), 'id', 'point'),
    name: name ?? (namesakes.count ? textColumn(names) : undefined),
  }
}
