import type { Attribute, Lines, Nodes } from '../grid'

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '')

/** The column of exactly this name, or else the first that differs from it only in case and punctuation. */
export function attributeNamed(
  { attributes }: { attributes: Attribute[] },
  wanted: string,
): Attribute['values'] | undefined {
  const alike = attributes.filter(({ name }) => plain(name) === plain(wanted))
  return (alike.find(({ name }) => name === wanted) ?? alike[0])?.values
}

export function numbersNamed(items: Nodes | Lines, wanted: string): Float64Array | undefined {
  const values = attributeNamed(items, wanted)
  return values && !('offsets' in values) ? values : undefined
}
