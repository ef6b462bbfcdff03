import { concatenate } from '../../engine/arrays'
import { withSharedRoom } from '../../grid/columns/text-builder'
import { meansMissing } from '../table/numbers'
import { DAY_FIRST, EITHER_ORDER, MONTH_FIRST, TimeReader, UNCLEAR_ZONE } from './time-reader'

export const UNREADABLE_KEPT = 50

export interface CellText {
  index: number
  text: string
}

type Trait = 'dayFirst' | 'monthFirst' | 'eitherOrder' | 'unclearZone'

/** Times as they are written. `settleTimes` decides what the cells leave open. */
export interface TimeColumn {
  /** Each row's `clock`, `offset` and form, as `TimeReader` gives them. The clock is NaN where there is no time. */
  clocks: Float64Array
  offsets: Int16Array
  forms: Uint8Array
  /** The bits that some of the times have, and those that all have. */
  bits: { some: number; all: number }
  /** Some time has an offset other than 0. */
  isOffUtc: boolean
  /** The first cell of each kind that bears on the whole column. */
  first: Partial<Record<Trait, CellText>>
  /** The first few cells that hold something other than a time or a word for none. */
  unreadable: CellText[]
}

export const shortened = (text: string): string => (text.length > 60 ? `${text.slice(0, 59)}…` : text)

const cellAt = (index: number, bytes: Uint8Array, start: number, end: number): CellText => ({
  index,
  text: shortened(Buffer.from(bytes.subarray(start, end)).toString()),
})

export class TimeBuilder {
  private clocks = new Float64Array(0)
  private offsets = new Int16Array(0)
  private forms = new Uint8Array(0)
  private readonly bits = { some: 0, all: ~0 }
  private isOffUtc = false
  private readonly first: TimeColumn['first'] = {}
  private readonly unreadable: CellText[] = []
  private readonly reader = new TimeReader()

  reserve(rows: number): void {
    this.clocks = withSharedRoom(this.clocks, rows)
    this.offsets = withSharedRoom(this.offsets, rows)
    this.forms = withSharedRoom(this.forms, rows)
  }

  set(index: number, bytes: Uint8Array, start: number, end: number): void {
    const { reader, first, bits } = this
    const form = reader.read(bytes, start, end)
    this.forms[index] = form
    if (form === 0) {
      this.clocks[index] = NaN
      if (start === end || this.unreadable.length === UNREADABLE_KEPT) return
      const cell = cellAt(index, bytes, start, end)
      if (!meansMissing(cell.text)) this.unreadable.push(cell)
      return
    }
    this.clocks[index] = reader.clock
    this.offsets[index] = reader.offset
    this.isOffUtc ||= reader.offset !== 0
    bits.some |= form
    bits.all &= form
    const order = form & EITHER_ORDER
    if (order === EITHER_ORDER) first.eitherOrder ??= cellAt(index, bytes, start, end)
    else if (order === DAY_FIRST) first.dayFirst ??= cellAt(index, bytes, start, end)
    else if (order === MONTH_FIRST) first.monthFirst ??= cellAt(index, bytes, start, end)
    if (form & UNCLEAR_ZONE) first.unclearZone ??= cellAt(index, bytes, start, end)
  }

  finish(count: number): TimeColumn {
    return {
      clocks: this.clocks.subarray(0, count),
      offsets: this.offsets.subarray(0, count),
      forms: this.forms.subarray(0, count),
      bits: this.bits,
      isOffUtc: this.isOffUtc,
      first: this.first,
      unreadable: this.unreadable,
    }
  }
}

export function joinTimes(parts: TimeColumn[]): TimeColumn {
  const all = (key: 'clocks' | 'offsets' | 'forms'): ArrayLike<number>[] => parts.map((part) => part[key])
  const first: TimeColumn['first'] = {}
  const unreadable: CellText[] = []
  let start = 0
  for (const part of parts) {
    const moved = ({ index, text }: CellText): CellText => ({ index: start + index, text })
    for (const [trait, cell] of Object.entries(part.first)) first[trait as Trait] ??= moved(cell)
    unreadable.push(...part.unreadable.slice(0, UNREADABLE_KEPT - unreadable.length).map(moved))
    start += part.clocks.length
  }
  return {
    clocks: concatenate(Float64Array, all('clocks')),
    offsets: concatenate(Int16Array, all('offsets')),
    forms: concatenate(Uint8Array, all('forms')),
    bits: {
      some: parts.reduce((some, { bits }) => some | bits.some, 0),
      all: parts.reduce((all, { bits }) => all & bits.all, ~0),
    },
    isOffUtc: parts.some(({ isOffUtc }) => isOffUtc),
    first,
    unreadable,
  }
}
