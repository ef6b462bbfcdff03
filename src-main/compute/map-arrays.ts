import type { NumberArray } from '../engine/arrays'

const isTypedArray = (item: object): item is NumberArray => ArrayBuffer.isView(item)

/** A copy of plain data with each typed array (or whatever else `matches`) replaced. */
export function mapArrays<Item extends NumberArray = NumberArray>(
  value: unknown,
  replace: (item: Item) => unknown,
  matches = isTypedArray as (item: object) => item is Item,
): unknown {
  if (value === null || typeof value !== 'object') return value
  if (matches(value)) return replace(value)
  if (Array.isArray(value)) return value.map((item) => mapArrays(item, replace, matches))
  if (Object.getPrototypeOf(value) !== Object.prototype) return value
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, mapArrays(item, replace, matches)]),
  )
}
