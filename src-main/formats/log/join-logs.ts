import { concatenate, sharedArray, total, type ArrayType, type NumberArray } from '../../engine/arrays'
import type { Categories } from '../../engine/record/log'
import type { OutageLog } from '../../grid/grid'

type ColumnOf<Column> = (log: OutageLog) => Column | undefined

/** The logs end to end. The rows of one that lacks a column have empty cells there. */
export function joinLogs(logs: OutageLog[]): OutageLog {
  if (logs.length === 1) return logs[0]
  const counts = logs.map(({ count }) => count)
  const count = total(counts)
  const firsts = counts.map((_, at) => total(counts.slice(0, at)))

  function numbers<Column extends NumberArray>(
    type: ArrayType<Column>,
    pick: ColumnOf<Column>,
    empty: number,
  ): Column | undefined {
    if (!logs.some(pick)) return undefined
    const joined = sharedArray(type, count)
    logs.forEach((log, at) => {
      const values = pick(log)
      if (values) joined.set(values, firsts[at])
      else joined.fill(empty, firsts[at], firsts[at] + log.count)
    })
    return joined
  }

  function categories(pick: ColumnOf<Categories>): Categories | undefined {
    const codes = numbers(Int32Array, (log) => pick(log)?.codes, -1)
    if (!codes) return undefined
    const labels = [...new Set(logs.flatMap((log) => pick(log)?.labels ?? []))]
    const codeOf = new Map(labels.map((label, code) => [label, code]))
    logs.forEach((log, at) => {
      const newCodes = Int32Array.from(pick(log)?.labels ?? [], (label) => codeOf.get(label) as number)
      for (let row = firsts[at]; row < firsts[at] + log.count; row++)
        if (codes[row] >= 0) codes[row] = newCodes[codes[row]]
    })
    return { codes, labels }
  }

  const leftOut = (reason: keyof OutageLog['leftOut']): number =>
    total(logs.map((log) => log.leftOut[reason]))
  return {
    count,
    start: numbers(Float64Array, (log) => log.start, NaN) as Float64Array,
    end: numbers(Float64Array, (log) => log.end, NaN) as Float64Array,
    clockOffset: numbers(Int16Array, (log) => log.clockOffset, 0),
    customers: numbers(Float64Array, (log) => log.customers, 0),
    customerMinutes: numbers(Float64Array, (log) => log.customerMinutes, NaN),
    lon: numbers(Float64Array, (log) => log.lon, NaN),
    lat: numbers(Float64Array, (log) => log.lat, NaN),
    cause: categories((log) => log.cause),
    substation: categories((log) => log.substation),
    feeder: categories((log) => log.feeder),
    region: categories((log) => log.region),
    node: categories((log) => log.node),
    line: categories((log) => log.line),
    origin: {
      files: logs.flatMap(({ origin }, at) =>
        origin.files.map(({ name, first }) => ({ name, first: firsts[at] + first })),
      ),
      row: concatenate(
        Int32Array,
        logs.map(({ origin }) => origin.row),
      ),
    },
    leftOut: {
      noStart: leftOut('noStart'),
      stillOut: leftOut('stillOut'),
      endsBeforeStart: leftOut('endsBeforeStart'),
      bad: leftOut('bad'),
    },
  }
}
