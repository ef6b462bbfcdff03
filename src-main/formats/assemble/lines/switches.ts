// Lists of switches as pandapower writes them: each is at a bus, and on a line, a transformer or another bus.
import { gather, indices, sharedArray } from '../../../engine/arrays'
import { fromEnd, toEnd } from '../../../engine/feeders/devices'
import { findId, idAt, IdInterner, type IdColumn } from '../../../grid/columns/id-index'
import { gatherTexts } from '../../../grid/columns/text-builder'
import { textAt, type TextColumn } from '../../../grid/columns/text-column'
import { wordColumn } from '../../../grid/feeders/device-columns'
import { locationOf } from '../../../grid/grid'
import { counted } from '../../../results/sentences/phrases'
import { inSeries, NO_SWITCHGEAR, type Switchgear } from '../../electrical/switchgear'
import { Flagged, rowIn, warning } from '../../import/findings'
import type { ReadContext } from '../../import/read-context'
import { DEVICE_COLUMN, deviceOfSwitch } from '../../pandapower/switchgear'
import { findColumn } from '../../table/column-names'
import { convertColumn } from '../../table/columns'
import { equip } from '../feeders/equip'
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
  /** By line end. */
  switchgear: Map<number, Switchgear>
}

/** Puts a switch at its element's end, and says whether any table has that element. */
function placeSwitch(
  tables: SwitchedTable[],
  kind: string,
  element: string,
  bus: number,
  own: Switchgear,
): boolean {
  if (!Object.hasOwn(ELEMENT_TABLES, kind)) return false
  const found = tables
    .filter(({ title }) => ELEMENT_TABLES[kind].test(title))
    .map((table) => ({ ...table, line: findId(table.ids, element) }))
    .filter(({ line }) => line >= 0)
  for (const { lines, switchgear, line } of found) {
    // A transformer with three windings is two lines, and a switch on one side is only on those that end there.
    if (found.length > 1 && lines.from[line] !== bus && lines.to[line] !== bus) continue
    const end = lines.to[line] === bus ? toEnd(line) : fromEnd(line)
    switchgear.set(end, inSeries(own, switchgear.get(end)))
  }
  return found.length > 0
}

/** Puts the switches on their lines, and returns the switches between two buses as lines. */
export async function applySwitches(
  table: InputTable,
  batches: LineBatch[],
  ids: IdInterner,
  context: ReadContext,
): Promise<LineBatch> {
  const fields = await readFields(table, context)
  const { file, count, attributes, inService = new Uint8Array(count).fill(1) } = fields
  const titles = attributes.map(({ name }) => name)
  const [elements, kinds, types, ownKinds] = ['element', 'et', 'type', DEVICE_COLUMN].map((name) =>
    asText(attributes[findColumn(titles, [name])]?.values ?? new Float64Array(count).fill(NaN)),
  )
  const buses = fields.ids as IdColumn
  const targets = batches
    .filter(({ id, count }) => id && count > 0)
    .map((lines) => ({
      lines,
      title: titleOf({ name: locationOf(lines, 0).file ?? '' }),
      ids: new IdInterner(lines.id as TextColumn),
      switchgear: new Map<number, Switchgear>(),
    }))
  const switchgearAt = (row: number): Switchgear => ({
    device: deviceOfSwitch(textAt(types, row), textAt(ownKinds, row)),
    isOpen: !inService[row],
  })
  const couplers: number[] = []
  const unknown = new Flagged()
  for (const row of indices(count)) {
    const kind = textAt(kinds, row)
    const element = textAt(elements, row)
    if (kind === 'b' && element && idAt(buses, row)) couplers.push(row)
    else {
      const isKnown = placeSwitch(targets, kind, element, findId(ids, idAt(buses, row)), switchgearAt(row))
      if (!isKnown && !inService[row]) unknown.add(row)
    }
  }
  for (const { lines, switchgear } of targets.filter((target) => target.switchgear.size > 0))
    equip(lines, (line) => [fromEnd(line), toEnd(line)].map((end) => switchgear.get(end) ?? NO_SWITCHGEAR))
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
  const batch: LineBatch = {
    count: couplers.length,
    from: from.keys,
    to: to.keys,
    inService: sharedArray(Uint8Array, couplers.length).fill(1),
    attributes: [{ name: 'kind', values: wordColumn(couplers.length, () => 'switch') }],
    origin: { files: [{ name: file, first: 0 }], row: gather(fields.row, couplers) },
  }
  equip(batch, (line) => [switchgearAt(couplers[line]), NO_SWITCHGEAR])
  return batch
}
