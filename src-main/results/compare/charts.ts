import { extent } from '../../engine/arrays'
import type { Chart, Series } from '../charts/chart'
import type { Colour } from '../palette'
import { SIDE_COLOURS, type ComparedRun, type Sides } from './side'

/** More series than this on each side would make one chart unreadable. */
const MOST_SERIES = 2
/** For a side's second series, where that cannot be dashed. */
const SECOND_COLOURS: Colour[] = ['red', 'purple']

function leadingCurve({
  result: { findings, charts },
}: ComparedRun): { chart: Chart; series: Series } | undefined {
  const chart = charts.find(({ id }) => id === findings?.curve?.chart)
  const series = chart?.series.find(({ name }) => name === findings?.curve?.series)
  return chart && series && { chart, series }
}

const sameAxes = (a: Chart, b: Chart): boolean =>
  a.x.label === b.x.label && a.y.label === b.y.label && String(a.x.categories) === String(b.x.categories)

/** The chart with its categories in the given order, if it has the same ones: each side may rank them its own way. */
function inOrderOf(order: string[] | undefined, chart: Chart): Chart {
  const places = chart.x.categories?.map((name) => order?.indexOf(name) ?? -1)
  if (!places || places.includes(-1) || new Set(places).size !== order?.length) return chart
  const series = chart.series.map((one) => ({ ...one, x: Array.from(one.x, (at) => places[at] ?? at) }))
  return { ...chart, x: { ...chart.x, categories: order }, series }
}

/** Overlaid bars would hide each other. Colour now tells the sides apart, so a side's second line is dashed. */
function overlaidMark({ mark }: Series, position: number): Series['mark'] {
  if (mark === 'bars') return 'dots'
  return position > 0 && mark === 'line' ? 'dashed' : mark
}

function overlaidChart(sides: Sides, charts: [Chart, Chart], picked: Series[][]): Chart {
  const series = picked.flatMap((own, side) =>
    own.map((series, i): Series => ({
      ...series,
      name: own.length > 1 ? `${sides[side].name}: ${series.name}` : sides[side].name,
      colour: i > 0 && overlaidMark(series, i) !== 'dashed' ? SECOND_COLOURS[side] : SIDE_COLOURS[side],
      mark: overlaidMark(series, i),
    })),
  )
  const axis = (key: 'x' | 'y'): Chart['x'] => {
    const [first, second] = charts.map((chart) => chart[key].domain)
    return { ...charts[0][key], domain: first && second && extent([...first, ...second]) }
  }
  // A rule that differs, such as each side's mean, would be read as that of both.
  const rules = charts[0].rules?.filter(({ axis, value }) =>
    charts[1].rules?.some((other) => other.axis === axis && other.value === value),
  )
  return { ...charts[0], x: axis('x'), y: axis('y'), series, rules }
}

/** One chart with the leading curve of each result, then every other chart that the two have in common. */
export function comparedCharts(sides: Sides): Chart[] {
  const [first, second] = sides.map(leadingCurve)
  const leading =
    first && second && sameAxes(first.chart, second.chart)
      ? [overlaidChart(sides, [first.chart, second.chart], [[first.series], [second.series]])]
      : []
  const common = sides[0].result.charts.flatMap((chart) => {
    const twin = sides[1].result.charts.find(({ id }) => id === chart.id)
    const other = twin && inOrderOf(chart.x.categories, twin)
    // Two calendars cannot be laid over each other.
    if (!other || chart.calendar || !sameAxes(chart, other) || chart.id === leading[0]?.id) return []
    const picked = [chart, other].map(({ series }, side) => {
      const drawn = series.filter(({ mark }) => mark !== 'band')
      const named = drawn.filter(({ name }) => name === sides[side].result.findings?.curve?.series)
      return named.length > 0 ? named : drawn.slice(0, MOST_SERIES)
    })
    return [overlaidChart(sides, [chart, other], picked)]
  })
  return [...leading, ...common]
}
