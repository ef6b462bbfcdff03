// Lists of switches as pandapower writes them: each is at a bus, and on a line, a transformer or another bus.
import { gather, indices } from '../../../engine/arrays'
import { findId, idAt, IdInterner, type IdColumn } from '../../../grid/columns/id-index'
import { gatherTexts } from '../../../grid/columns/text-builder'
import { textAt, type TextColumn } from '../../../grid/columns/text-column'
import { locationOf } from '../../../grid/grid'
import { counted } from '../../../results/sentences/phrases'
import { Flagged, rowIn, warning } from '../../import/findings'
import type { ReadContext } from '../../import/read-context'
import { findColumn } from '../../table/column-names'
import { convertColumn } from '../../table/columns'
import { asText } from '../merge'
import { titleOf, type InputTable } from '../roles/roles'
import { readFields } from '../rows/read-fields'
import type { LineBatch } from './line-tables'

/** The table that holds each kind of element. */
const ELEMENT_TABLES: Record<string, RegExp> = { l: /line$/i, t: /trafo$/i, t3: /trafo3w$/i }

/** A line table that switches may refer to, by its title and its lines' ids. */
interface SwitchedTable {
  lines: LineBatch
  title: string
  ids: IdInterner
}

/** Takes the element of an open switch out of service, and says whether any table has it. */
function openElement(tables: SwitchedTable[], kind: string, element: string, bus: number): boolean {
  if (!Object.hasOwn(ELEMENT_TABLES, kind)) return false
  const found = tables
    .filter(({ title }) => ELEMENT_TABLES[kind].test(title))
    .map(({ lines, ids }) => ({ lines, line: findId(ids, element) }))
    .filter(({ line }) => line >= 0)
  // A transformer with three windings is two lines, and a switch on one side opens only those that end there.
  for (const { lines, line } of found)
    if (found.length === 1 || lines.from[line] === bus || lines.to[line] === bus) lines.inService[line] = 0
  return found.length > 0
}

/** Takes the lines with an open switch out of service, and returns the switches between two buses as lines. */
export async function applySwitches(
  table: InputTable,
  batches: LineBatch[],
  ids: IdInterner,
  context: ReadContext,
): Promise<LineBatch> {
  const fields = await readFields(table, context)
  const { file, count, attributes, inService = new Uint8Array(count).fill(1) } = fields
  const titles = attributes.map(({ name }) => name)
  const [elements, kinds] = ['element', 'et'].map((name) =>
    asText(attributes[findColumn(titles, [name])]?.values ?? new Float64Array(count).fill(NaN)),
  )
  const buses = fields.ids as IdColumn
  const targets = batches
    .filter(({ id, count }) => id && count > 0)
    .map((lines) => ({
      lines,
      title: titleOf({ name: locationOf(lines, 0).file ?? '' }),
      ids: new IdInterner(lines.id as TextColumn),
    }))
  const couplers: number[] = []
  const unknown = new Flagged()
  for (const row of indices(count)) {
    const kind = textAt(kinds, row)
    const element = textAt(elements, row)
    if (kind === 'b' && element && idAt(buses, row)) couplers.push(row)
    else if (!inService[row]) {
      const isKnown = openElement(targets, kind, element, findId(ids, idAt(buses, row)))
      if (!isKnown) unknown.add(row)
    }
  }
  if (unknown.count)
    context.report(
      warning(
        'unknown-elements',
        rowIn(fields, unknown.items[0]),
        `No table has the element of ${counted(unknown.count, 'open switch', 'open switches')}, so nothing was opened. Open the tables “line” and “trafo” with this one.`,
        { rows: unknown.items.map((row) => rowIn(fields, row)) },
      ),
    )
  const from = { keys: gather(buses.keys, couplers), texts: buses.texts }
  const to = convertColumn(gatherTexts(elements, couplers), 'id', 'point')
  ids.internInPlace(from, to)
  return {
    count: couplers.length,
    from: from.keys,
    to: to.keys,
    inService: gather(inService, couplers),
    attributes: [],
    origin: { files: [{ name: file, first: 0 }], row: gather(fields.row, couplers) },
  }
}
