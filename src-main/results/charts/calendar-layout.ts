// Where a calendar puts each day: in a row for each week, month or year, whichever is the shortest that has room.
import { daysOfMonth, daysOfYear, monthOfDay, yearOfDay, type Days } from '../../engine/record/calendar'
import { shortDate } from './date-axis'

const MARGINS = { left: 58, top: 18, right: 10, bottom: 4 }
const TALLEST_ROW = 44

interface RowKind {
  name: 'week' | 'month' | 'year'
  columns: number
  /** In pixels. With less, a longer kind of row is taken. */
  lowest: number
  /** The whole row that holds this day. */
  around(day: number): Days
  label(firstDay: number): string
  /** Each with the column that it starts over, and the number of columns that it spans. */
  headings: { text: string; column: number; span: number }[]
}

/** 1 January 1970 was a Thursday, and a week starts on Monday. */
function weekAround(day: number): Days {
  const first = 7 * Math.floor((day + 3) / 7) - 3
  return { first, last: first + 6 }
}

const MONTHS_OF_1970 = Array.from({ length: 12 }, (_, month) => daysOfMonth(12 * 1970 + month))

const ROW_KINDS: RowKind[] = [
  {
    name: 'week',
    columns: 7,
    lowest: 18,
    around: weekAround,
    label: (day) => `${shortDate(day).date} ${shortDate(day).month}`,
    headings: 'Mon Tue Wed Thu Fri Sat Sun'.split(' ').map((text, column) => ({ text, column, span: 1 })),
  },
  {
    name: 'month',
    columns: 31,
    lowest: 7,
    around: (day) => daysOfMonth(monthOfDay(day)),
    label: (day) => `${shortDate(day).month} ${shortDate(day).year}`,
    headings: [1, 5, 10, 15, 20, 25, 30].map((date) => ({ text: String(date), column: date - 1, span: 1 })),
  },
  {
    name: 'year',
    columns: 366,
    lowest: 0,
    around: (day) => daysOfYear(yearOfDay(day)),
    label: (day) => shortDate(day).year,
    headings: MONTHS_OF_1970.map(({ first }) => ({ text: shortDate(first).month, column: first, span: 30 })),
  },
]

export interface CalendarLayout {
  span: Days
  kind: RowKind
  /** The first and last may reach beyond the span. */
  rows: Days[]
  left: number
  top: number
  dayWidth: number
  rowHeight: number
}

function rowsOver(span: Days, { around }: RowKind): Days[] {
  const rows: Days[] = []
  for (let day = span.first; day <= span.last; day = around(day).last + 1) rows.push(around(day))
  return rows
}

export function calendarLayout(span: Days, width: number, height: number): CalendarLayout {
  const { left, top, right, bottom } = MARGINS
  const room = height - top - bottom
  const kind = ROW_KINDS.find((kind) => rowsOver(span, kind).length * kind.lowest <= room) ?? ROW_KINDS[2]
  const rows = rowsOver(span, kind)
  const dayWidth = (width - left - right) / kind.columns
  return { span, kind, rows, left, top, dayWidth, rowHeight: Math.min(TALLEST_ROW, room / rows.length) }
}

/** The top left corner of a day of the span. */
export function cornerOfDay(
  { rows, left, top, dayWidth, rowHeight }: CalendarLayout,
  day: number,
): [number, number] {
  const row = rows.findIndex(({ last }) => day <= last)
  return [left + dayWidth * (day - rows[row].first), top + rowHeight * row]
}

/** The day of the span that is drawn at a point, if any. */
export function dayAtPoint(layout: CalendarLayout, x: number, y: number): number | undefined {
  const { span, rows, left, top, dayWidth, rowHeight } = layout
  const row = rows[Math.floor((y - top) / rowHeight)] as Days | undefined
  if (!row || x < left) return undefined
  const day = row.first + Math.floor((x - left) / dayWidth)
  return day >= span.first && day <= Math.min(row.last, span.last) ? day : undefined
}
