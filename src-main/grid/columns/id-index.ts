import { toShared } from '../../engine/arrays'
import { TextBuilder, withRoom } from './text-builder'
import { textAt, textCount, type TextColumn } from './text-column'

/** Ids that are plain integers below this are looked up by their value, and all others by a hash of their bytes. */
export const DIRECT_LIMIT = 2 ** 24
export const NO_ID = -1

/** Ids as a table holds them. A key is the id's value if it is a plain integer, NO_ID, or `-2 - row` of `texts`. */
export interface IdColumn {
  keys: Int32Array
  texts: TextColumn
}

/** Finds a position from an id. Plain data, so tasks can share it. Both tables hold positions plus one. */
export interface IdIndex {
  ids: TextColumn
  direct: Int32Array
  slots: Int32Array
}

/** The value of an id such as `7`, or −1 for any other, such as `007`. */
export function plainInteger(bytes: Uint8Array, start: number, end: number): number {
  const length = end - start
  if (length === 0 || length > 8 || (length > 1 && bytes[start] === 48)) return -1
  let value = 0
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - 48
    if (digit < 0 || digit > 9) return -1
    value = 10 * value + digit
  }
  return value < DIRECT_LIMIT ? value : -1
}

/** The slot that holds this id, or the free one where it belongs. */
function slotOf({ ids, slots }: IdIndex, source: Uint8Array, start: number, end: number): number {
  // FNV-1a, with linear probing.
  let hash = 0x811c9dc5 | 0
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ source[at], 0x01000193)
  const { bytes, offsets } = ids
  const mask = slots.length - 1
  for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
    const entry = slots[slot]
    if (entry === 0) return slot
    let known = offsets[entry - 1]
    if (offsets[entry] - known !== end - start) continue
    let at = start
    while (at < end && source[at] === bytes[known++]) at++
    if (at === end) return slot
  }
}

function findKey(index: IdIndex, key: number, { bytes, offsets }: TextColumn): number {
  if (key >= 0) return key < index.direct.length ? index.direct[key] - 1 : -1
  return key === NO_ID ? -1 : index.slots[slotOf(index, bytes, offsets[-2 - key], offsets[-1 - key])] - 1
}

const encoder = new TextEncoder()

/** The position of this id, or −1. */
export function findId(index: IdIndex, id: string): number {
  const bytes = encoder.encode(id)
  const value = plainInteger(bytes, 0, bytes.length)
  return value >= 0
    ? findKey(index, value, index.ids)
    : index.slots[slotOf(index, bytes, 0, bytes.length)] - 1
}

/** The position of each row's id, or −1. */
export function findIds(index: IdIndex, { keys, texts }: IdColumn): Int32Array {
  const positions = new Int32Array(keys.length)
  for (let row = 0; row < keys.length; row++) positions[row] = findKey(index, keys[row], texts)
  return positions
}

export function idAt({ keys, texts }: IdColumn, row: number): string {
  const key = keys[row]
  if (key >= 0) return String(key)
  return key === NO_ID ? '' : textAt(texts, -2 - key)
}

/** Numbers ids in the order in which they are first seen. */
export class IdInterner implements IdIndex {
  ids = new TextBuilder()
  direct = new Int32Array(1024)
  slots = new Int32Array(1024)
  private hashed = 0

  /** Starts from these ids, each at its row. Of equal ids the first is the one found. */
  constructor(known?: TextColumn) {
    if (!known) return
    for (let row = 0; row < textCount(known); row++) {
      const start = known.offsets[row]
      const end = known.offsets[row + 1]
      const value = plainInteger(known.bytes, start, end)
      const position = value >= 0 ? this.internInteger(value) : this.internBytes(known.bytes, start, end)
      // A repeated id still takes a row, so that later positions match their rows.
      if (position < row) this.ids.addRow(known, row)
    }
  }

  get count(): number {
    return this.ids.count
  }

  /** Makes room for a column in which most ids are new. */
  reserve({ keys, texts }: IdColumn): void {
    const integers = keys.length - textCount(texts)
    this.ids.reserve(keys.length, texts.bytes.length + String(DIRECT_LIMIT).length * integers)
    this.direct = withRoom(this.direct, integers + 1)
  }

  private internInteger(value: number): number {
    if (value >= this.direct.length) this.direct = withRoom(this.direct, value + 1)
    if (this.direct[value] === 0) {
      this.ids.addInteger(value)
      this.direct[value] = this.ids.count
    }
    return this.direct[value] - 1
  }

  /** The position of this text, which is added if it is new. It must not also be given as a plain integer. */
  internBytes(bytes: Uint8Array, start: number, end: number): number {
    const slot = slotOf(this, bytes, start, end)
    if (this.slots[slot] !== 0) return this.slots[slot] - 1
    this.ids.addBytes(bytes, start, end)
    this.slots[slot] = this.ids.count
    this.hashed++
    if (2 * this.hashed > this.slots.length) this.rehash()
    return this.ids.count - 1
  }

  private rehash(): void {
    const { slots, ids } = this
    this.slots = new Int32Array(4 * slots.length)
    for (const entry of slots)
      if (entry !== 0) this.slots[slotOf(this, ids.bytes, ids.offsets[entry - 1], ids.offsets[entry])] = entry
  }

  /** The position of one key of a column, which is added if it is new; −1 for NO_ID. */
  intern(key: number, texts: TextColumn): number {
    if (key >= 0) return this.internInteger(key)
    return key === NO_ID
      ? -1
      : this.internBytes(texts.bytes, texts.offsets[-2 - key], texts.offsets[-1 - key])
  }

  /** Replaces the keys of these columns by positions, row by row, which gives the order of first appearance. */
  internInPlace(first: IdColumn, second?: IdColumn): void {
    const a = first.keys
    const b = second?.keys
    for (let row = 0; row < a.length; row++) {
      const { direct } = this
      // Most keys of a large line table are integers that are known already.
      let key = a[row]
      a[row] =
        key >= 0 && key < direct.length && direct[key] > 0 ? direct[key] - 1 : this.intern(key, first.texts)
      if (b === undefined || second === undefined) continue
      key = b[row]
      b[row] =
        key >= 0 && key < direct.length && direct[key] > 0 ? direct[key] - 1 : this.intern(key, second.texts)
    }
  }

  finish(): IdIndex {
    return { ids: this.ids.finish(), direct: toShared(this.direct), slots: toShared(this.slots) }
  }
}
