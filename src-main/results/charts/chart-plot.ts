import * as Plot from '@observablehq/plot'
import { extent } from '../../engine/arrays'
import { FIGURE_FONT, figureSvg } from '../figure-svg'
import type { Legend, LegendEntry } from '../legend'
import { textWidth } from '../map/marks'
import { CATEGORICAL, colourOf, SURFACES, type Theme } from '../palette'
import { formatNumber, percent } from '../sentences/phrases'
import { calendarLayout } from './calendar-layout'
import { calendarLegend, calendarMarkup, calendarSpan } from './calendar-plot'
import type { Axis, Chart, Series } from './chart'
import { dateText, dateTicks } from './date-axis'

export interface PlotSettings {
  width: number
  height: number
  theme: Theme
  /** Outside a browser, a stand-in for its document. */
  document?: Document
}

export interface ChartPoint {
  x: number
  y: number
  yHigh: number
  colour: string
  node?: number
}

function seriesColour(chart: Chart, series: Series, theme: Theme, point = 0): string {
  const own = Array.isArray(series.colour) ? series.colour[point] : series.colour
  const isFirstObserved = series === chart.series.find(({ observed }) => observed)
  const usual = isFirstObserved ? 'teal' : CATEGORICAL[chart.series.indexOf(series) % CATEGORICAL.length]
  return colourOf(own ?? usual, theme)
}

/** Values that a log axis cannot show become gaps. */
export function pointsOf(chart: Chart, series: Series, theme: Theme): ChartPoint[] {
  const shown = (value: number, { log }: Axis): number => (log && value <= 0 ? NaN : value)
  return Array.from(series.x, (x, i) => ({
    x: shown(x, chart.x),
    y: shown(series.y[i], chart.y),
    yHigh: shown(series.yHigh?.[i] ?? NaN, chart.y),
    colour: seriesColour(chart, series, theme, i),
    node: series.nodes?.[i],
  }))
}

export function axisText(axis: Axis, value: number): string {
  if (axis.dates) return dateText(value)
  return axis.categories?.[value] ?? (axis.percent ? percent(value) : formatNumber(value))
}

/** More diamonds than this would hide the line or the bars that carry them. */
const MOST_DIAMONDS = 16

/** The mark of what was observed, on evenly spaced points. */
function diamondMark(points: ChartPoint[], theme: Theme, x = (point: ChartPoint) => point.x): Plot.Markish {
  const stride = Math.ceil(points.length / MOST_DIAMONDS)
  return Plot.dot(
    points.filter((_, i) => i % stride === 0),
    {
      x,
      y: 'y',
      symbol: 'diamond2',
      r: 3.4,
      fill: 'colour',
      stroke: SURFACES[theme].paper,
      strokeWidth: 0.8,
    },
  )
}

function barMark(chart: Chart, series: Series, points: ChartPoint[], theme: Theme): Plot.Markish {
  const barSeries = chart.series.filter(({ mark }) => mark === 'bars')
  const xs = [...new Set(barSeries.flatMap(({ x }) => Array.from(x)))].sort((a, b) => a - b)
  const gap = xs.length > 1 ? Math.min(...xs.slice(1).map((x, i) => x - xs[i])) : 1
  const width = (0.8 * gap) / barSeries.length
  const left = ({ x }: ChartPoint): number => x - 0.4 * gap + width * barSeries.indexOf(series)
  const least = Math.min(...barSeries.flatMap(({ y }) => Array.from(y).filter((value) => value > 0)))
  const base = chart.y.domain?.[0] ?? (chart.y.log ? least / 2 : 0)
  const bars = Plot.rect(points, {
    x1: left,
    x2: (point: ChartPoint) => left(point) + width,
    y1: base,
    y2: 'y',
    fill: 'colour',
  })
  const isMarked = series.observed && points.length <= MOST_DIAMONDS
  return isMarked ? [bars, diamondMark(points, theme, (point) => left(point) + width / 2)] : bars
}

function seriesMarks(chart: Chart, series: Series, theme: Theme): Plot.Markish {
  const points = pointsOf(chart, series, theme)
  const colour = seriesColour(chart, series, theme)
  const line = (options: Plot.LineOptions = {}): Plot.Markish =>
    Plot.line(points, { x: 'x', y: 'y', stroke: colour, strokeWidth: 1.8, ...options })
  const dots = (): Plot.Markish =>
    Plot.dot(points, {
      x: 'x',
      y: 'y',
      fill: 'colour',
      symbol: series.observed ? 'diamond2' : undefined,
      r: points.length > 150 ? 1.8 : 3,
      fillOpacity: points.length > 150 ? 0.7 : 1,
    })
  const draw: Record<Series['mark'], () => Plot.Markish> = {
    line,
    dots,
    'line-dots': () => [line(), dots()],
    dashed: () => line({ strokeDasharray: '5 4' }),
    step: () => line({ curve: 'step-after' }),
    band: () => Plot.areaY(points, { x: 'x', y1: 'y', y2: 'yHigh', fill: colour, fillOpacity: 0.25 }),
    bars: () => barMark(chart, series, points, theme),
    spans: () =>
      Plot.rect(points, {
        x1: 'x',
        x2: Array.from(series.xHigh ?? []),
        y1: ({ y }: ChartPoint) => y - 0.4,
        y2: ({ y }: ChartPoint) => y + 0.4,
        fill: 'colour',
        insetRight: 0.8,
      }),
  }
  const carriesDiamonds = series.observed && ['line', 'dashed', 'step'].includes(series.mark)
  const labels =
    series.labels &&
    Plot.text(points, { x: 'x', y: 'y', text: series.labels, fill: colour, textAnchor: 'end', dx: -6 })
  return [draw[series.mark](), carriesDiamonds ? diamondMark(points, theme) : null, labels]
}

function valuesOn(chart: Chart, which: 'x' | 'y'): number[] {
  const values = chart.series.flatMap((series) => Array.from(series[which]))
  return values.filter((value) => Number.isFinite(value) && !(chart[which].log && value <= 0))
}

/** The multiples of each power of ten that get a tick: the shorter the axis, the more. */
function tickMultiples(low: number, high: number, decades: number, most: number): number[] {
  if (Math.log10(high / low) < 0.7) return [1, 1.5, 2, 3, 4, 5, 7]
  return 3 * decades <= 1.5 * most ? [1, 2, 5] : [1]
}

/** Ticks at round values in each decade. An axis of many decades gets only some powers of ten. */
function logTicks([low, high]: [number, number], most: number): number[] {
  const first = Math.floor(Math.log10(low))
  const last = Math.ceil(Math.log10(high))
  const steps = tickMultiples(low, high, last - first, most)
  const stride = Math.max(1, Math.ceil((last - first) / (most + 1)))
  const ticks: number[] = []
  for (let power = first; power <= last; power += stride)
    ticks.push(...steps.map((step) => Number(`${step}e${power}`)))
  return ticks.filter((tick) => tick >= low && tick <= high)
}

function scaleOf(chart: Chart, which: 'x' | 'y', mostTicks: number): Plot.ScaleOptions {
  const axis = chart[which]
  const { label, log, categories } = axis
  const tickFormat = (value: number): string => axisText(axis, value).replace(/\.0+e/, 'e')
  const common = { label, labelAnchor: 'center', labelArrow: 'none', tickFormat, tickSize: 3 } as const
  if (categories)
    return { ...common, domain: [-0.5, categories.length - 0.5], ticks: categories.map((_, i) => i) }
  const values = valuesOn(chart, which)
  const ruled = (chart.rules ?? []).filter((rule) => rule.axis === which).map(({ value }) => value)
  const [low, high] = extent([...values, ...ruled])
  if (axis.dates) {
    const labels = dateTicks(...(axis.domain ?? [low, high]), mostTicks)
    return { ...common, domain: axis.domain, ticks: [...labels.keys()], tickFormat: (day) => labels.get(day) }
  }
  if (log) {
    const domain = axis.domain ?? (low <= high ? [low / 1.25, high * 1.25] : [1, 10])
    return { ...common, type: 'log', domain, ticks: logTicks(domain, mostTicks) }
  }
  const span = axis.domain ? Math.abs(axis.domain[1] - axis.domain[0]) : high - low
  const hasWholeTicks = !axis.percent && values.every(Number.isInteger) && span <= mostTicks
  return {
    ...common,
    domain: axis.domain,
    nice: !axis.domain && which === 'y',
    ticks: hasWholeTicks ? Math.max(1, Math.floor(span)) : mostTicks,
  }
}

function ruleMarks({ rules = [] }: Chart, theme: Theme): Plot.Markish[] {
  const { muted, paper } = SURFACES[theme]
  const style = { stroke: muted, strokeDasharray: '2 3' }
  return rules.map(({ axis, value, label = '' }) =>
    axis === 'x'
      ? [
          Plot.ruleX([value], style),
          Plot.text([label], { x: value, frameAnchor: 'top', textAnchor: 'end', dx: -4, fill: muted }),
        ]
      : [
          Plot.ruleY([value], style),
          // A halo, since the label may lie on a bar.
          Plot.text([label], {
            y: value,
            frameAnchor: 'right',
            dy: -6,
            fill: paper,
            stroke: paper,
            strokeWidth: 4,
          }),
          Plot.text([label], { y: value, frameAnchor: 'right', dy: -6, fill: muted }),
        ],
  )
}

/** The room left of the plot, for the y axis's label and its longest tick. */
function leftMargin(chart: Chart): number {
  const ends = extent(valuesOn(chart, 'y')).map((value) => axisText(chart.y, Number(value.toPrecision(3))))
  const longest = Math.max(...ends.map((text) => text.length + 1))
  return 30 + textWidth('0'.repeat(Math.max(4, Math.min(longest, 10))), 11)
}

/** About how many lines the longest of the names takes, broken between words to fit `room` pixels. */
function mostLinesOf(names: string[], room: number): number {
  const linesOf = (name: string): number => {
    let lines = 0
    let left = 0
    for (const word of name.split(' ')) {
      const width = textWidth(`${word} `, 10)
      if (width > left) {
        lines++
        left = room
      }
      left -= width
    }
    return lines
  }
  return Math.max(...names.map(linesOf))
}

export function plotChart(
  chart: Chart,
  { width, height, theme, document }: PlotSettings,
): SVGSVGElement & Plot.Plot {
  const { categories = [] } = chart.x
  const room = (width - 90) / categories.length
  const wraps = categories.some((name) => textWidth(name, 11) > room)
  const x = scaleOf(chart, 'x', Math.max(3, Math.floor(width / 90)))
  const plot = Plot.plot({
    document,
    width,
    height,
    marginTop: 10,
    marginRight: 30,
    marginBottom: wraps ? 28 + 10 * Math.max(2, Math.min(5, mostLinesOf(categories, room))) : 36,
    marginLeft: leftMargin(chart),
    style: { fontFamily: FIGURE_FONT, fontSize: '11px', color: SURFACES[theme].muted, background: 'none' },
    ariaLabel: chart.title,
    color: { type: 'identity' },
    x,
    y: { ...scaleOf(chart, 'y', Math.max(3, Math.floor(height / 45))), grid: true },
    marks: [
      wraps ? Plot.axisX({ ...(x as Plot.AxisXOptions), fontSize: 10, lineWidth: room / 11 }) : null,
      Plot.frame({ anchor: 'bottom', strokeOpacity: 0.5 }),
      ...chart.series.map((series) => seriesMarks(chart, series, theme)),
      ...ruleMarks(chart, theme),
    ],
  }) as SVGSVGElement & Plot.Plot
  // Plot's own style sheet would break a strict content policy, and its labelled groups have no role.
  plot.querySelector('style')?.remove()
  for (const group of plot.querySelectorAll('g[aria-label], line[aria-label]'))
    group.removeAttribute('aria-label')
  plot.setAttribute('role', 'img')
  return plot
}

const SYMBOLS: Record<Series['mark'], LegendEntry['symbol']> = {
  line: 'line',
  'line-dots': 'line',
  step: 'line',
  dashed: 'dashed',
  dots: 'dot',
  bars: 'area',
  band: 'area',
  spans: 'area',
}

/** A lone series needs no entry, since its axes name it. Nor do bars in several colours, which their categories name. */
export function chartLegend(chart: Chart, theme: Theme): Legend {
  if (chart.calendar) return calendarLegend(chart, theme)
  const isAllObserved = chart.series.length > 0 && chart.series.every(({ observed }) => observed)
  const labelOf = ({ name, observed }: Series): string =>
    observed && !isAllObserved && !/observed|recorded/i.test(name) ? `${name} (observed)` : name
  const named =
    chart.series.length > 1 ? chart.series.filter(({ colour, name }) => name && !Array.isArray(colour)) : []
  return {
    observed: isAllObserved || undefined,
    entries: named.map((series) => ({
      label: labelOf(series),
      colour: seriesColour(chart, series, theme),
      symbol: series.observed && !isAllObserved ? 'diamond' : SYMBOLS[series.mark],
    })),
  }
}

/** The legends under a chart's figure: its own, unless that is empty. */
export function chartLegends(chart: Chart, theme: Theme): Legend[] {
  const legend = chartLegend(chart, theme)
  return legend.entries.length || legend.ramp || legend.observed ? [legend] : []
}

function pictureOf(chart: Chart, settings: PlotSettings): string {
  const { width, height, theme } = settings
  if (chart.calendar) return calendarMarkup(chart, calendarLayout(calendarSpan(chart), width, height), theme)
  const { muted } = SURFACES[theme]
  const drawn = plotChart(chart, settings).innerHTML.replaceAll('="currentColor"', `="${muted}"`)
  return `<g text-anchor="middle" fill="${muted}">${drawn}</g>`
}

/** The chart as a vector figure with its legend. */
export function chartSvg(chart: Chart, settings: PlotSettings): string {
  const { width, height, theme } = settings
  return figureSvg(pictureOf(chart, settings), chartLegends(chart, theme), width, height, theme)
}
