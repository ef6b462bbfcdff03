import type { Attribute, Lines, Nodes } from '../grid'

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '')

/** The column of this name, whatever its case and punctuation. */
export const attributeNamed = (
  { attributes }: { attributes: Attribute[] },
  wanted: string,
): Attribute['values'] | undefined => attributes.find(({ name }) => plain(name) === plain(wanted))?.values

export function numbersNamed(items: Nodes | Lines, wanted: string): Float64Array | undefined {
  const values = attributeNamed(items, wanted)
  return values && !('offsets' in values) ? values : undefined
}
