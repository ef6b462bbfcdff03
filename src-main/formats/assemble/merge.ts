import { sharedArray } from '../../engine/arrays'
import { TextBuilder } from '../../grid/columns/text-builder'
import { textCount, type TextColumn } from '../../grid/columns/text-column'
import type { Attribute } from '../../grid/grid'

type Values = Attribute['values']

/** Where a table's rows go: from a first position onwards, or each to its own, with −1 for nowhere. */
export type Placing = number | Int32Array

const itemOf = (placing: Placing, row: number): number =>
  typeof placing === 'number' ? placing + row : placing[row]

const lengthOf = (values: Values): number => ('offsets' in values ? textCount(values) : values.length)

function mergeNumbers(count: number, columns: [Placing, Float64Array][]): Float64Array {
  const merged = sharedArray(Float64Array, count).fill(NaN)
  for (const [placing, values] of columns)
    for (let row = 0; row < values.length; row++) {
      const item = itemOf(placing, row)
      if (item >= 0 && Number.isNaN(merged[item])) merged[item] = values[row]
    }
  return merged
}

function mergeTexts(count: number, columns: [Placing, Values][]): TextColumn {
  const texts = columns.map(([, values]) => asText(values))
  // Text is built in order, so each item's table and row are found first.
  const tableOf = new Int32Array(count).fill(-1)
  const rowOf = new Int32Array(count)
  texts.forEach(({ offsets }, table) => {
    const [placing] = columns[table]
    for (let row = 0; row + 1 < offsets.length; row++) {
      const item = itemOf(placing, row)
      if (item < 0 || tableOf[item] >= 0 || offsets[row] === offsets[row + 1]) continue
      tableOf[item] = table
      rowOf[item] = row
    }
  })
  const merged = new TextBuilder()
  for (let item = 0; item < count; item++) {
    if (tableOf[item] < 0) merged.padTo(item + 1)
    else merged.addRow(texts[tableOf[item]], rowOf[item])
  }
  return merged.finish()
}

/** One column of `count` items from the same column of several tables. The first value that is not empty stays. */
export function mergeColumn<T extends Values>(
  count: number,
  columns: [Placing, T | undefined][],
): T | undefined {
  const given = columns.filter((column): column is [Placing, T] => column[1] !== undefined)
  if (given.length === 0) return undefined
  const [[firstPlacing, firstValues]] = given
  if (given.length === 1 && firstPlacing === 0 && lengthOf(firstValues) === count) return firstValues
  if (given.some(([, values]) => 'offsets' in values)) return mergeTexts(count, given) as T
  return mergeNumbers(count, given as [Placing, Float64Array][]) as T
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
      const occurrence = (seen.get(name) ?? 0) + 1
      seen.set(name, occurrence)
      const unique = occurrence === 1 ? name : `${name} (${occurrence})`
      byName.set(unique, [...(byName.get(unique) ?? []), [placing, values]])
    }
  }
  return [...byName].map(([name, columns]) => ({ name, values: mergeColumn(count, columns) as Values }))
}
