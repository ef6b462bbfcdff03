import { createHash } from 'node:crypto'
import type { NumberArray } from '../../engine/arrays'
import { packChunks, unpack } from '../../grid/columns/pack'
import { mapArrays } from '../map-arrays'

/** Smaller arrays travel with each job. */
const SMALLEST_BROADCAST = 16 * 2 ** 10

interface Reference {
  $broadcast: string
}

export interface SplitValue {
  /** The value, packed, with references in place of its large arrays. */
  outline: Uint8Array[]
  /** Those arrays, packed, under the hash of their contents. The grid is thus sent once, however many tasks share it. */
  arrays: Map<string, Uint8Array[]>
  /** A hash of the whole. */
  id: string
}

const hashOf = (chunks: Uint8Array[]): string =>
  chunks.reduce((hash, chunk) => hash.update(chunk), createHash('sha256')).digest('hex')

export function splitValue(value: object): SplitValue {
  const arrays = new Map<string, Uint8Array[]>()
  const outline = packChunks(
    mapArrays(value, (array): NumberArray | Reference => {
      if (array.byteLength < SMALLEST_BROADCAST) return array
      const chunks = packChunks(array)
      const $broadcast = hashOf(chunks)
      arrays.set($broadcast, chunks)
      return { $broadcast }
    }),
  )
  return { outline, arrays, id: hashOf(outline) }
}

export function joinValue(outline: Uint8Array, arrays: Map<string, NumberArray>): object {
  const isReference = (item: object): item is Reference & NumberArray => '$broadcast' in item
  return mapArrays(unpack(outline), (reference) => arrays.get(reference.$broadcast), isReference) as object
}
