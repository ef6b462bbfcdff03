import { concatenate } from '../../engine/arrays'
import { NO_ID, plainInteger, type IdColumn } from '../../grid/columns/id-index'
import { joinTexts, TextBuilder, withSharedRoom } from '../../grid/columns/text-builder'
import { textCount, type TextColumn } from '../../grid/columns/text-column'
import { joinTimes, TimeBuilder, type TimeColumn } from '../times/time-column'
import { CategoryBuilder, joinCategories, type CategoryColumn } from './category-column'
import {
  isInDoubt,
  meansMissing,
  parseAngle,
  parseNumber,
  parseVoltage,
  quickNumber,
  type DecimalMark,
} from './numbers'

/** NaN stands for a cell that is empty or no number. */
export interface NumberColumn {
  values: Float64Array
  /** How many cells held something other than a number or a word for none, and the first of them. */
  unreadable: number
  firstUnreadable?: { index: number; text: string }
  /** The first cell such as `1,234` that could be read in two ways. */
  firstInDoubt?: { index: number; text: string }
  /** The rows of a column of voltages whose cells name their own unit. Their values are in kV already. */
  withOwnUnit?: number[]
}

/** What each kind of column is read into. `coordinate` and `voltage` are numbers that may carry their units. */
export interface ColumnKinds {
  id: IdColumn
  text: TextColumn
  number: NumberColumn
  coordinate: NumberColumn
  voltage: NumberColumn
  time: TimeColumn
  category: CategoryColumn
}
export type ColumnKind = keyof ColumnKinds
export type ColumnData = ColumnKinds[ColumnKind]

/** A column to read, by its position in the header. */
export interface ColumnRequest<Kind extends ColumnKind = ColumnKind> {
  column: number
  kind: Kind
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true })
const encoder = new TextEncoder()

/** Turns cells, given as bytes, into a column of ids, text or numbers. */
export class ColumnBuilder {
  keys = new Int32Array(0)
  values = new Float64Array(0)
  readonly markByte: number
  private readonly texts = new TextBuilder()
  private readonly notes: Omit<NumberColumn, 'values'> = { unreadable: 0 }

  constructor(
    readonly kind: ColumnKind,
    private readonly mark: DecimalMark,
  ) {
    this.markByte = mark.endsWith('comma') ? 44 : 46
  }

  reserve(rows: number): void {
    if (this.kind === 'id') this.keys = withSharedRoom(this.keys, rows)
    else if (this.kind !== 'text') this.values = withSharedRoom(this.values, rows)
  }

  set(index: number, bytes: Uint8Array, start: number, end: number): void {
    if (this.kind === 'text') this.texts.addBytes(bytes, start, end)
    else if (this.kind === 'id') this.keys[index] = this.keyOf(bytes, start, end)
    else {
      const value = quickNumber(bytes, start, end, this.markByte)
      this.values[index] =
        Number.isNaN(value) && start < end
          ? this.slowNumber(index, decoder.decode(bytes.subarray(start, end)))
          : value
    }
  }

  /** The cell's key in an `IdColumn`: a plain integer is its own key, and any other id is kept as text. */
  private keyOf(bytes: Uint8Array, start: number, end: number): number {
    if (start === end) return NO_ID
    const value = plainInteger(bytes, start, end)
    if (value >= 0) return value
    // In UTF-8, the combining accents and all that follows them start with 0xCC or more.
    let at = start
    while (at < end && bytes[at] < 0xcc) at++
    if (at === end) this.texts.addBytes(bytes, start, end)
    else {
      // macOS may save é as e and an accent, and the two must be one id.
      const composed = encoder.encode(decoder.decode(bytes.subarray(start, end)).normalize())
      this.texts.addBytes(composed, 0, composed.length)
    }
    return -1 - this.texts.count
  }

  private voltage(index: number, text: string): number {
    if (/v/i.test(text)) {
      this.notes.withOwnUnit ??= []
      this.notes.withOwnUnit.push(index)
    }
    return parseVoltage(text, this.mark)
  }

  private slowNumber(index: number, text: string): number {
    const { kind, mark, notes } = this
    let value = parseNumber(text, mark)
    if (!Number.isNaN(value) || meansMissing(text)) return value
    if (kind === 'coordinate') value = parseAngle(text)
    else if (kind === 'voltage') value = this.voltage(index, text)
    if (!Number.isNaN(value)) return value
    if (isInDoubt(text, mark)) notes.firstInDoubt ??= { index, text }
    notes.firstUnreadable ??= { index, text: text.slice(0, 60) }
    notes.unreadable++
    return NaN
  }

  finish(count: number): ColumnData {
    if (this.kind === 'text') return this.texts.finish()
    if (this.kind === 'id') return { keys: this.keys.subarray(0, count), texts: this.texts.finish() }
    return { values: this.values.subarray(0, count), ...this.notes }
  }
}

export function builderFor(
  kind: ColumnKind,
  mark: DecimalMark,
): ColumnBuilder | TimeBuilder | CategoryBuilder {
  if (kind === 'time') return new TimeBuilder()
  return kind === 'category' ? new CategoryBuilder() : new ColumnBuilder(kind, mark)
}

/** A column of text, read as another kind. */
export function convertColumn<Kind extends ColumnKind>(
  column: TextColumn,
  kind: Kind,
  mark: DecimalMark,
): ColumnKinds[Kind] {
  if (kind === 'text') return column as ColumnKinds[Kind]
  const builder = builderFor(kind, mark)
  const count = textCount(column)
  builder.reserve(count)
  for (let row = 0; row < count; row++)
    builder.set(row, column.bytes, column.offsets[row], column.offsets[row + 1])
  return builder.finish(count) as ColumnKinds[Kind]
}

function joinIds(parts: IdColumn[]): IdColumn {
  const keys = concatenate(
    Int32Array,
    parts.map((part) => part.keys),
  )
  let start = 0
  let textsBefore = 0
  for (const part of parts) {
    const end = start + part.keys.length
    if (textsBefore > 0)
      for (let row = start; row < end; row++) if (keys[row] < NO_ID) keys[row] -= textsBefore
    start = end
    textsBefore += textCount(part.texts)
  }
  return { keys, texts: joinTexts(parts.map((part) => part.texts)) }
}

function joinNumbers(parts: NumberColumn[]): NumberColumn {
  const joined: NumberColumn = {
    values: concatenate(
      Float64Array,
      parts.map((part) => part.values),
    ),
    unreadable: 0,
  }
  let start = 0
  for (const part of parts) {
    for (const key of ['firstUnreadable', 'firstInDoubt'] as const)
      joined[key] ??= part[key] && { ...part[key], index: start + part[key].index }
    joined.unreadable += part.unreadable
    if (part.withOwnUnit) {
      joined.withOwnUnit ??= []
      for (const row of part.withOwnUnit) joined.withOwnUnit.push(start + row)
    }
    start += part.values.length
  }
  return joined
}

/** The parts of one column, end to end. */
export function joinColumn(kind: ColumnKind, parts: ColumnData[]): ColumnData {
  if (parts.length === 1) return parts[0]
  if (kind === 'text') return joinTexts(parts as TextColumn[])
  if (kind === 'time') return joinTimes(parts as TimeColumn[])
  if (kind === 'category') return joinCategories(parts as CategoryColumn[])
  return kind === 'id' ? joinIds(parts as IdColumn[]) : joinNumbers(parts as NumberColumn[])
}
