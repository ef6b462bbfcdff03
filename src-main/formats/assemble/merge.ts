import { sharedArray } from '../../engine/arrays'
import { TextBuilder } from '../../grid/columns/text-builder'
import { textCount, type TextColumn } from '../../grid/columns/text-column'
import type { Attribute } from '../../grid/grid'

type Values = Attribute['values']

/** Where a table's rows go: from a first position onwards, or each to its own, with −1 for nowhere. */
export type Placing = number | Int32Array

/** One column of `count` items from the same column of several tables. The first value that is not empty stays. */
export function mergeColumn<T extends Values>(
  count: number,
  pieces: [Placing, T | undefined][],
): T | undefined {
  const given = pieces.filter((piece): piece is [Placing, T] => piece[1] !== undefined)
  if (given.length === 0) return undefined
  const lengthOf = (values: Values): number => ('offsets' in values ? textCount(values) : values.length)
  if (given.length === 1 && given[0][0] === 0 && lengthOf(given[0][1]) === count) return given[0][1]
  const itemOf = (placing: Placing, row: number): number =>
    typeof placing === 'number' ? placing + row : placing[row]

  if (given.every(([, values]) => !('offsets' in values))) {
    const merged = sharedArray(Float64Array, count).fill(NaN)
    for (const [placing, values] of given as [Placing, Float64Array][])
      for (let row = 0; row < values.length; row++) {
        const item = itemOf(placing, row)
        if (item >= 0 && Number.isNaN(merged[item])) merged[item] = values[row]
      }
    return merged as T
  }
  const texts = given.map(([, values]) => asText(values))
  const [pieceOf, rowOf] = [new Int32Array(count).fill(-1), new Int32Array(count)]
  texts.forEach(({ offsets }, piece) => {
    for (let row = 0; row + 1 < offsets.length; row++) {
      const item = itemOf(given[piece][0], row)
      if (item < 0 || pieceOf[item] >= 0 || offsets[row] === offsets[row + 1]) continue
      pieceOf[item] = piece
      rowOf[item] = row
    }
  })
  const merged = new TextBuilder()
  pieceOf.forEach((piece, item) =>
    piece < 0 ? merged.padTo(item + 1) : merged.addRow(texts[piece], rowOf[item]),
  )
  return merged.finish() as T
}

export function asText(values: Values): TextColumn {
  if ('offsets' in values) return values
  const texts = new TextBuilder()
  for (const value of values) texts.add(Number.isNaN(value) ? '' : String(value))
  return texts.finish()
}

/** Attributes of the same name become one column; a name repeated within a table gets a number. */
export function mergeAttributes(
  count: number,
  tables: { placing: Placing; attributes: Attribute[] }[],
): Attribute[] {
  const byName = new Map<string, [Placing, Values][]>()
  for (const { placing, attributes } of tables) {
    const seen = new Map<string, number>()
    for (const { name, values } of attributes) {
      seen.set(name, (seen.get(name) ?? 0) + 1)
      const unique = seen.get(name) === 1 ? name : `${name} (${seen.get(name)})`
      byName.set(unique, [...(byName.get(unique) ?? []), [placing, values]])
    }
  }
  return [...byName].map(([name, pieces]) => ({ name, values: mergeColumn(count, pieces) as Values }))
}
