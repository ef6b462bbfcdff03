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
import type { LinePiece } from './line-tables'

/** The table that holds each kind of element. */
const ELEMENT_TABLES: Record<string, RegExp> = { l: /line$/i, t: /trafo$/i, t3: /trafo3w$/i }

/** Takes the lines with an open switch out of service, and returns the switches between two buses as lines. */
export async function applySwitches(
  table: InputTable,
  pieces: LinePiece[],
  ids: IdInterner,
  context: ReadContext,
): Promise<LinePiece> {
  const fields = await readFields(table, context)
  const { file, count, attributes, inService = new Uint8Array(count).fill(1) } = fields
  const titles = attributes.map(({ name }) => name)
  const [elements, kinds] = ['element', 'et'].map((name) =>
    asText(attributes[findColumn(titles, [name])]?.values ?? new Float64Array(count).fill(NaN)),
  )
  const buses = fields.ids as IdColumn
  const targets = pieces
    .filter(({ id, count }) => id && count > 0)
    .map((piece) => ({
      piece,
      title: titleOf({ name: locationOf(piece, 0).file ?? '' }),
      index: new IdInterner(piece.id as TextColumn),
    }))
  const couplers: number[] = []
  const lost = new Flagged()
  for (const row of indices(count)) {
    const kind = textAt(kinds, row)
    const element = textAt(elements, row)
    if (kind === 'b' && element && idAt(buses, row)) couplers.push(row)
    else if (!inService[row]) {
      const found = targets
        .filter(({ title }) => Object.hasOwn(ELEMENT_TABLES, kind) && ELEMENT_TABLES[kind].test(title))
        .map(({ piece, index }) => ({ piece, line: findId(index, element) }))
        .filter(({ line }) => line >= 0)
      if (found.length === 0) lost.add(row)
      // A transformer with three windings is two lines, and a switch on one side opens only those that end there.
      const bus = findId(ids, idAt(buses, row))
      for (const { piece, line } of found)
        if (found.length === 1 || piece.from[line] === bus || piece.to[line] === bus)
          piece.inService[line] = 0
    }
  }
  if (lost.count)
    context.report(
      warning(
        'unknown-elements',
        rowIn(fields, lost.items[0]),
        `No table has the element of ${counted(lost.count, 'open switch', 'open switches')}, so nothing was opened. Open the tables “line” and “trafo” with this one.`,
        { rows: lost.items.map((row) => rowIn(fields, row)) },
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
