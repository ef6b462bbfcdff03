import { InputError, type Location } from '../../errors'
import { option, phrase } from '../../messages'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import type { Sheet } from '../table/sheet'
import { addTimesOfDay, instantAt, settleTimes, unclearZone } from './settle-times'
import { HAS_OFFSET } from './time-reader'

/**
 * The times of a table in which every row needs one, and one without an offset is in UTC. `columns` holds the column of dates,
 * and that of the times of day if they stand apart. The function that is returned gives a row's milliseconds since 1970, or throws.
 */
export async function readUtcTimes(
  sheet: Sheet,
  columns: number[],
  { options, report }: ReadContext,
): Promise<(index: number) => number> {
  const read = await sheet.read(
    Object.fromEntries(columns.map((column, at) => [at, { column, kind: 'time' as const }])),
  )
  const where = (index: number): Location => ({
    file: sheet.name,
    row: read.row[index] || undefined,
    field: sheet.header[columns[0]],
  })
  const written = Object.values(read.columns)
  const unclear = unclearZone(written)
  if (unclear)
    throw new InputError(
      unclear.cause,
      'Write an offset such as -06:00 in their place.',
      where(unclear.index),
    )
  settleTimes(written, options.dates, where, sheet.dateOrder)
  const times = written.at(0)
  if (written.length > 1) addTimesOfDay(written[0], written[1])
  if (options.timezone && times && !(times.bits.all & HAS_OFFSET)) {
    const text = phrase`Its times are read as UTC, since ${option('timezone')} is only for outage logs. To give another zone, write offsets such as -05:00.`
    report(warning('times-in-utc', { file: sheet.name }, text))
  }
  return (index) => {
    const instant = times ? instantAt(times, index) : NaN
    if (!Number.isNaN(instant)) return instant
    const cell = times?.unreadable.find((cell) => cell.index === index)
    throw new InputError(
      cell ? `“${cell.text}” is not a time.` : 'The row has no date and time.',
      'Write it as 2024-07-08 06:00.',
      where(index),
    )
  }
}
