import type { LogColumns } from './log'

/** The rows that say again what an earlier row says, in every column that was read. */
export function repeatedRows(log: LogColumns, ordered: Int32Array): number[] {
  const categories = [log.cause, log.substation, log.feeder, log.region, log.node, log.line]
  const columns = [
    ...[log.end, log.customers, log.customerMinutes, log.lon, log.lat],
    ...categories.map((column) => column?.codes),
  ].filter((column) => column !== undefined)
  function compare(a: number, b: number): number {
    for (const column of columns) {
      const difference =
        column[a] - column[b] || Number(Number.isNaN(column[a])) - Number(Number.isNaN(column[b]))
      if (difference) return difference
    }
    return 0
  }
  const repeated: number[] = []
  for (let first = 0, end = 1; first < ordered.length; first = end++) {
    while (end < ordered.length && log.start[ordered[end]] === log.start[ordered[first]]) end++
    if (end - first === 1) continue
    const together = Array.from(ordered.subarray(first, end)).sort(compare)
    for (let i = 1; i < together.length; i++)
      if (compare(together[i - 1], together[i]) === 0) repeated.push(together[i])
  }
  return repeated
}
