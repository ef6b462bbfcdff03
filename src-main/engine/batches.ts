/** The items in order, in runs whose sizes add up to at most `limit`. An item over the limit is a run of its own. */
export function inBatches<T>(items: readonly T[], sizeOf: (item: T) => number, limit: number): T[][] {
  const batches: T[][] = []
  let size = Infinity
  for (const item of items) {
    if (size + sizeOf(item) > limit) {
      batches.push([])
      size = 0
    }
    batches[batches.length - 1].push(item)
    size += sizeOf(item)
  }
  return batches
}
