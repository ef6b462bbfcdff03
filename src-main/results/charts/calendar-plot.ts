// A calendar is a few paths, one for each colour, since an element for each of 7,000 days would hold up the window.
import { extent } from '../../engine/arrays'
import { commonDays, dayCount, type Days } from '../../engine/record/calendar'
import { svgText } from '../figure-svg'
import type { Paint } from '../layer'
import { legendOf, type Legend, type LegendEntry } from '../legend'
import { swatchesOf, swatchIndices } from '../map/swatches'
import { colourOf, SURFACES, type Theme } from '../palette'
import { formatNumber } from '../sentences/phrases'
import { cornerOfDay, type CalendarLayout } from './calendar-layout'
import type { Chart, Series } from './chart'
import { dateText, shortDate } from './date-axis'

/** This share of the days, the calmest, all get the first colour, so that a single tiny value does not stretch the scale. */
const CALMEST = 0.05
const LABEL_HEIGHT = 11
const HATCH_SPACING = 5
/** In pixels, a narrower day has no gap beside it. */
const NARROWEST_APART = 5

export function calendarSpan({ x, series }: Chart): Days {
  const [first, last] = x.domain ?? extent(series.flatMap((one) => extent(one.x)).filter(Number.isFinite))
  return { first, last }
}

function dailyPaint({ y, series: [daily] }: Chart): Paint {
  const values = Float64Array.from(daily.y, (value) => (value > 0 ? value : NaN))
  const sorted = values.filter((value) => value > 0).sort()
  const [min = 1, max = 1] = [sorted.at(CALMEST * sorted.length), sorted.at(-1)]
  return {
    title: y.label,
    values,
    scale: { kind: 'sequential', min, max, log: true },
    observed: daily.observed,
  }
}

const daysOf = (series: Series | undefined, { first, last }: Days): number[] =>
  Array.from(series?.x ?? []).filter((day) => day >= first && day <= last)

export function calendarLegend(chart: Chart, theme: Theme): Legend {
  const [, singledOut, missing] = chart.series as (Series | undefined)[]
  const entries: LegendEntry[] = []
  if (singledOut?.x.length)
    entries.push({ label: singledOut.name, colour: colourOf('red', theme), symbol: 'dot' })
  if (missing?.x.length)
    entries.push({ label: missing.name, colour: SURFACES[theme].muted, symbol: 'hatched' })
  return { ...legendOf(dailyPaint(chart), 'area', theme), entries }
}

/** The date, its value or the lack of one, and what singles it out. */
export function dayFacts({ y, series }: Chart, day: number): string[] {
  const [at, singledOutAt = -1, missingAt = -1] = series.map(({ x }) => Array.from(x).indexOf(day))
  if (missingAt >= 0) return [dateText(day), series[2].name]
  const value = `${y.label}: ${formatNumber(series[0].y[at] ?? 0)}`
  return [dateText(day), value, ...(singledOutAt >= 0 ? [series[1].name] : [])]
}

/** The days joined into stretches, none of which leaves its row. */
function stretchesOf(days: number[], { rows }: CalendarLayout): Days[] {
  const rowStarts = new Set(rows.map(({ first }) => first))
  const stretches: Days[] = []
  for (const day of days.toSorted((a, b) => a - b)) {
    const latest = stretches.at(-1)
    if (latest?.last === day - 1 && !rowStarts.has(day)) latest.last = day
    else stretches.push({ first: day, last: day })
  }
  return stretches
}

const rounded = (pixels: number): number => Number(pixels.toFixed(2))

/** Narrow days overlap a little, so that no seam shows between them. */
function boxOfDays(layout: CalendarLayout, days: Days): number[] {
  const { dayWidth, rowHeight } = layout
  const width = dayWidth * dayCount(days) + (dayWidth < NARROWEST_APART ? 0.3 : -1)
  return [...cornerOfDay(layout, days.first), width, rowHeight - Math.min(1.5, rowHeight / 8)].map(rounded)
}

function shadedDays(layout: CalendarLayout, days: number[], colour: string): string {
  const pieces =
    layout.dayWidth < NARROWEST_APART
      ? stretchesOf(days, layout)
      : days.map((day) => ({ first: day, last: day }))
  const boxes = pieces.map((piece) => boxOfDays(layout, piece))
  const path = boxes.map(([x, y, width, height]) => `M${x} ${y}h${width}v${height}h${-width}z`).join('')
  return path && `<path fill="${colour}" d="${path}"/>`
}

function hatchedDays(layout: CalendarLayout, days: number[], colour: string): string {
  let path = ''
  for (const stretch of stretchesOf(days, layout)) {
    const [x, y, width, height] = boxOfDays(layout, stretch)
    // Each stroke rises at 45° from `foot` on the box's lower edge, and is cut off at the box's sides.
    for (let foot = 1 - height; foot < width; foot += HATCH_SPACING) {
      const start = Math.max(0, foot)
      const length = rounded(Math.min(width, foot + height) - start)
      path += `M${rounded(x + start)} ${rounded(y + height - start + foot)}l${length} ${-length}`
    }
  }
  return path && `<path fill="none" stroke="${colour}" stroke-width="0.7" d="${path}"/>`
}

function dottedDays(layout: CalendarLayout, days: number[], theme: Theme): string {
  const radius = rounded(Math.max(1.8, Math.min(3.5, layout.rowHeight / 4, layout.dayWidth * 2)))
  const paint = `fill="${colourOf('red', theme)}" stroke="${SURFACES[theme].paper}" stroke-width="0.8"`
  const dots = days.map((day) => {
    const [x, y, width, height] = boxOfDays(layout, { first: day, last: day })
    return `<circle cx="${rounded(x + width / 2)}" cy="${rounded(y + height / 2)}" r="${radius}" ${paint}/>`
  })
  return dots.join('')
}

function headingsSvg(
  { span, kind, rows, left, top, dayWidth, rowHeight }: CalendarLayout,
  theme: Theme,
): string {
  const stride = Math.ceil(LABEL_HEIGHT / rowHeight)
  const rowLabels = rows.map((row, i) => {
    const label = kind.label(commonDays(row, span).first)
    return i % stride ? '' : svgText(label, left - 6, top + (i + 0.5) * rowHeight + 3, 'text-anchor="end"')
  })
  const headings = kind.headings.map(({ text, column, span }) => {
    const fitting = kind.name === 'year' && span * dayWidth < 22 ? text[0] : text
    return svgText(fitting, left + (column + span / 2) * dayWidth, top - 5, 'text-anchor="middle"')
  })
  return `<g font-size="10" fill="${SURFACES[theme].muted}">${[...rowLabels, ...headings].join('')}</g>`
}

/** Only a row of a week has room for the dates. Each is written in the colour that stands out from its day's. */
function datesSvg(layout: CalendarLayout, days: number[], strongDays: number[], theme: Theme): string {
  if (layout.kind.name !== 'week') return ''
  const dates = days.map((day) => {
    const [x, y] = cornerOfDay(layout, day)
    const colour = SURFACES[theme][strongDays.includes(day) ? 'paper' : 'text']
    return svgText(shortDate(day).date, x + 3, y + LABEL_HEIGHT, `font-size="10" fill="${colour}"`)
  })
  return dates.join('')
}

/** The calendar as the inside of an SVG element. A day with no value is grey if it was calm, and hatched if it is missing. */
export function calendarMarkup(chart: Chart, layout: CalendarLayout, theme: Theme): string {
  const { span } = layout
  const [daily, singledOut, missing] = chart.series
  const paint = dailyPaint(chart)
  const { swatchOf } = swatchIndices(paint)
  const swatches = swatchesOf(paint, theme)
  const swatchOfDay = new Map(Array.from(daily.x, (day, i) => [day, swatchOf[i]]))
  const daysWith = (isWanted: (swatch: number) => boolean): number[] =>
    daysOf(daily, span).filter((day) => isWanted(swatchOfDay.get(day) ?? -1))
  const missingDays = new Set(daysOf(missing, span))
  const allDays = Array.from({ length: dayCount(span) }, (_, later) => span.first + later)
  const coveredDays = allDays.filter((day) => !missingDays.has(day))
  return [
    headingsSvg(layout, theme),
    shadedDays(layout, coveredDays, SURFACES[theme].calm),
    hatchedDays(layout, [...missingDays], SURFACES[theme].muted),
    ...swatches.map(({ colour }, step) =>
      shadedDays(
        layout,
        daysWith((swatch) => swatch === step),
        colour,
      ),
    ),
    datesSvg(
      layout,
      allDays,
      daysWith((swatch) => swatch >= swatches.length / 2 - 1),
      theme,
    ),
    dottedDays(layout, daysOf(singledOut, span), theme),
  ].join('')
}
