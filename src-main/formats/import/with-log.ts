import { textColumn } from '../../grid/columns/text-builder'
import type { Grid } from '../../grid/grid'
import { option, phrase } from '../../messages'
import type { InputTable } from '../assemble/roles/roles'
import { warning } from './findings'
import type { ReadContext } from './read-context'

/** The grid, without nodes or lines, that holds a log which is opened alone. A project's is kept. */
export const logAlone = (name: string, ofProject?: Grid): Grid =>
  ofProject ?? {
    name,
    synthetic: false,
    nodes: {
      count: 0,
      id: textColumn([]),
      lon: new Float64Array(0),
      lat: new Float64Array(0),
      attributes: [],
    },
    lines: {
      count: 0,
      from: new Int32Array(0),
      to: new Int32Array(0),
      inService: new Uint8Array(0),
      attributes: [],
    },
    findings: [],
  }

function warnOfIdleOptions({ log }: Grid, hasTables: boolean, { options, report }: ReadContext): void {
  const idle = [
    options.timezone && options.timezone !== log?.timezone ? 'timezone' : [],
    options.dates && !hasTables ? 'dates' : [],
  ].flat()
  for (const key of idle) {
    const text = phrase`The project’s outage log has been read already, so ${option(key)} has no effect on it. To change its times, open its files again.`
    report(warning('log-already-read', {}, text))
  }
}

/** The grid with the log that these tables and a project make together, if there is one. */
export async function withLog(
  grid: Grid,
  { tables, logged, context }: { tables: InputTable[]; logged?: Grid; context: ReadContext },
): Promise<Grid> {
  const logTables = tables.filter(({ holds }) => holds === 'log')
  if (!logged && logTables.length === 0) return grid
  if (logged) warnOfIdleOptions(logged, logTables.length > 0, context)
  const synthetic =
    grid.synthetic || Boolean(logged?.synthetic) || logTables.some(({ sheet }) => sheet.synthetic)
  if (logTables.length === 0) return { ...grid, synthetic, log: logged?.log }
  const { readLog } = await import('../log/read-log')
  return { ...grid, synthetic, log: await readLog(logTables, logged?.log, context) }
}
