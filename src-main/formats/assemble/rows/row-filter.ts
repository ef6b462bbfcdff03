// Which rows of a table are no data, and which cannot be read.
import { gather, indices } from '../../../engine/arrays'
import { idAt, NO_ID, type IdColumn } from '../../../grid/columns/id-index'
import { textAt } from '../../../grid/columns/text-column'
import { counted } from '../../../results/sentences/phrases'
import { pickShapes } from '../../gis/shapes'
import { refuseRow, type BadRow } from '../../import/bad-rows'
import { Flagged, note, rowIn, warning } from '../../import/findings'
import type { ReadContext } from '../../import/read-context'
import { findColumn } from '../../table/column-names'
import { isErrorCell, UNSAVED_FORMULA } from '../../table/numbers'
import { pickItems } from '../pick'
import { isNameTheId, type InputTable, type Role } from '../roles/roles'
import type { Fields } from './fields'

export type Fault = Pick<BadRow, 'cause' | 'remedy'>

const TOTAL = /^((grand|sub)[ -]?)?(totals?|sum|summe|gesamt)\s*:?$/i

/** The first letters of the words in `TOTAL`. */
const TOTAL_INITIALS = [...'gst'].map((letter) => letter.charCodeAt(0))
const LOWER_CASE_BIT = 32
const HASH = 35

/** The first byte of an id that is kept as text, which `key` must be. */
const initialOf = ({ texts }: IdColumn, key: number): number => texts.bytes[texts.offsets[-2 - key]]

export function errorCellFault(text: string, title: string): Fault | undefined {
  if (text === UNSAVED_FORMULA)
    return {
      cause: `The formula under ${title} was saved without its value.`,
      remedy: 'Open the workbook in a spreadsheet program, and save it again.',
    }
  return isErrorCell(text)
    ? { cause: `“${text}” under ${title} is a spreadsheet’s error.`, remedy: 'Correct its formula.' }
    : undefined
}

/** The fields of these rows, which may repeat. */
export function pickRows(fields: Fields, rows: Int32Array): Fields {
  const { ids, ends, points, shapes, supply } = fields
  const pickIds = ({ keys, texts }: IdColumn): IdColumn => ({ keys: gather(keys, rows), texts })
  return {
    ...pickItems(fields, rows),
    ids: ids && pickIds(ids),
    ends: ends && [pickIds(ends[0]), pickIds(ends[1])],
    points: points && [gather(points[0], rows), gather(points[1], rows)],
    shapes: shapes && pickShapes(shapes, rows),
    supply: Object.fromEntries(Object.entries(supply).map(([role, values]) => [role, gather(values, rows)])),
  }
}

const hasShape = ({ shapes }: Fields, index: number): boolean =>
  shapes !== undefined && shapes.rows[index] < shapes.rows[index + 1]

export const hasPlace = (fields: Fields, index: number): boolean =>
  hasShape(fields, index) || (fields.points !== undefined && !Number.isNaN(fields.points[0][index]))

/** A spreadsheet's last row may add up every column, the coordinates too. */
function sumsThePlaces({ points, count }: Fields, index: number): boolean {
  const isSum = (values: Float64Array): boolean => {
    const sumOfAll = values.reduce((sum, value) => sum + (value || 0), 0)
    return Math.abs(sumOfAll - 2 * values[index]) <= 1e-3 * Math.abs(values[index])
  }
  return index === count - 1 && count > 2 && !!points?.every(isSum)
}

/** Whether a row that has an id is a total. Most are ruled out by their first letter, since there may be millions. */
function isTotalById(fields: Fields, ids: IdColumn, index: number): boolean {
  const key = ids.keys[index]
  const isInteger = key >= 0
  if (isInteger || !TOTAL_INITIALS.includes(initialOf(ids, key) | LOWER_CASE_BIT)) return false
  return (!hasPlace(fields, index) || sumsThePlaces(fields, index)) && TOTAL.test(idAt(ids, index))
}

/** Collects the rows of a table that are refused or left out, and then takes them out of its fields. */
export class RowFilter {
  readonly file: string
  private readonly dropped = new Set<number>()
  private readonly totals = new Flagged()
  private readonly undrawn = new Flagged()

  constructor(
    private readonly table: InputTable,
    readonly row: Int32Array,
    private readonly context: ReadContext,
  ) {
    this.file = table.sheet.name
  }

  refuse(index: number, fault: Fault): void {
    if (this.dropped.has(index)) return
    this.dropped.add(index)
    refuseRow(this.context, { ...rowIn(this, index), ...fault, isFeature: this.table.sheet.countsFeatures })
  }

  private leaveOut(index: number, among?: Flagged): void {
    if (!this.dropped.has(index)) among?.add(index)
    this.dropped.add(index)
  }

  private titleOf(role: Role): string {
    return this.table.sheet.header[this.table.roles[role] as number]
  }

  /** Two failed look-ups must not meet at a node called #N/A. */
  private refuseErrorCells(ids: IdColumn, role: Role): void {
    if (!ids.texts.bytes.includes(HASH)) return
    ids.keys.forEach((key, index) => {
      if (key >= NO_ID || initialOf(ids, key) !== HASH) return
      const fault = errorCellFault(idAt(ids, index), this.titleOf(role))
      if (fault) this.refuse(index, fault)
    })
  }

  private isTotal({ ids, ends, id, name, attributes }: Fields, index: number): boolean {
    const labels = [id, name, ...attributes.map(({ values }) => values)]
    return [
      ...[ids, ...(ends ?? [])].map((column) => (column ? idAt(column, index) : '')),
      ...labels.map((column) => (column && 'offsets' in column ? textAt(column, index) : '')),
    ].some((text) => TOTAL.test(text))
  }

  private checkLines(fields: Fields): void {
    const { ends, count, shapes } = fields
    if (ends) {
      this.refuseErrorCells(ends[0], 'from')
      this.refuseErrorCells(ends[1], 'to')
    }
    if (ends?.every(({ keys }) => !keys.includes(NO_ID))) return
    // A reinforcement plan lists nodes to harden among its lines, in rows with a `node` and no ends.
    const isPlan = !shapes && findColumn(this.table.sheet.header, ['node']) >= 0
    for (let index = 0; index < count; index++) {
      const hasFrom = ends !== undefined && ends[0].keys[index] !== NO_ID
      const hasTo = ends !== undefined && ends[1].keys[index] !== NO_ID
      if ((hasFrom && hasTo) || hasShape(fields, index)) continue
      if (this.isTotal(fields, index)) this.leaveOut(index, this.totals)
      else if (!hasFrom && !hasTo && isPlan) this.leaveOut(index)
      else if (!hasFrom && !hasTo && shapes) this.leaveOut(index, this.undrawn)
      else
        this.refuse(index, {
          cause: `The line has no end under “${this.titleOf(hasFrom ? 'to' : 'from')}”.`,
          remedy: 'Fill it in.',
        })
    }
  }

  private checkRowWithoutId(fields: Fields, index: number): void {
    const { holds, isOnlyByPlace } = this.table
    const isNodes = holds === 'nodes'
    // `nodeIdsOf` makes up an id for a node that its place identifies.
    if (isNodes && hasPlace(fields, index) && (fields.shapes || isOnlyByPlace || isNameTheId(this.table)))
      return
    if (this.isTotal(fields, index)) this.leaveOut(index, this.totals)
    else if (isNodes && fields.shapes) this.leaveOut(index, this.undrawn)
    else if (isNodes) this.refuse(index, { cause: 'The node has no id.', remedy: 'Give it one.' })
  }

  /** Checks the rows of a table of nodes, or of equipment at nodes. */
  private checkNodes(fields: Fields): void {
    const { ids, count, shapes } = fields
    const { sheet, holds, isOnlyByPlace } = this.table
    if (ids) this.refuseErrorCells(ids, holds === 'nodes' ? 'id' : 'bus')
    const mayHaveTotals = !sheet.holds
    for (let index = 0; index < count; index++) {
      if (!ids || ids.keys[index] === NO_ID) this.checkRowWithoutId(fields, index)
      else if (mayHaveTotals && isTotalById(fields, ids, index)) this.leaveOut(index, this.totals)
      else if (isOnlyByPlace && shapes && !hasPlace(fields, index)) this.leaveOut(index, this.undrawn)
    }
  }

  private report(rows: Flagged, finding: typeof warning, check: string, text: string): void {
    if (rows.count === 0) return
    const locations = rows.items.map((index) => rowIn(this, index))
    this.context.report(
      finding(check, locations[0], `${text}: ${counted(rows.count, 'row')}.`, { rows: locations }),
    )
  }

  /** The fields without the rows that were refused, those of totals, and those that only a missing geometry could join. */
  applyTo(fields: Fields): Fields {
    if (this.table.holds === 'lines') this.checkLines(fields)
    else this.checkNodes(fields)
    this.report(this.totals, note, 'total-rows', 'Left out as a total')
    this.report(this.undrawn, warning, 'no-geometry', 'Left out, since there is no geometry to join by')
    return this.without(fields)
  }

  without(fields: Fields): Fields {
    if (this.dropped.size === 0) return fields
    const kept = indices(fields.count).filter((index) => !this.dropped.has(index))
    return pickRows(fields, kept)
  }
}
