// Memory that held small arrays stays with the process when they are freed, while that of a large one goes back to the system.
// So the parts of a large table wait in large slabs until they are joined.
import { sharedArray, type NumberArray } from '../../engine/arrays'
import type { ColumnData } from '../table/columns'

const SLAB_BYTES = 64 * 2 ** 20

type ViewType = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => NumberArray

/** The slabs of one column. Room that is never written to costs nothing. */
export class Slabs {
  private free: Uint8Array = new Uint8Array(0)

  private copyOf(array: NumberArray): NumberArray {
    const size = 8 * Math.ceil(array.byteLength / 8)
    if (size > this.free.length) this.free = sharedArray(Uint8Array, Math.max(size, SLAB_BYTES))
    const copy = new (array.constructor as ViewType)(this.free.buffer, this.free.byteOffset, array.length)
    copy.set(array)
    this.free = this.free.subarray(size)
    return copy
  }

  /** The same part of the column, with its arrays in the slabs. */
  keep(part: ColumnData): ColumnData {
    const entries = Object.entries(part).map(([key, value]) => [
      key,
      ArrayBuffer.isView(value) ? this.copyOf(value as NumberArray) : value,
    ])
    return Object.fromEntries(entries)
  }
}
