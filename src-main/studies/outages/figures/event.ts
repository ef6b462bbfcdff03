// An event's curve of customers out, and its replay on the map.
import { extent, gather, total } from '../../../engine/arrays'
import { rankGroups } from '../../../engine/record/backtest'
import { customersOutByStep, type OutageCurve } from '../../../engine/record/events'
import { HOUR_MS } from '../../../engine/record/log'
import { tallyBy } from '../../../engine/record/tally'
import type { Chart } from '../../../results/charts/chart'
import type { Layer } from '../../../results/layer'
import { isoMinute } from '../../../results/sentences/dates'
import { cellShapes } from '../../shared/cell-shapes'
import type { RecordedEvent } from '../analysis/events'
import type { NamedGroups } from '../analysis/groups'
import type { RecordSetting } from '../analysis/setting'
import { peakClock } from '../sentences/findings'
import { countScale } from './layers'

const CURVE_POINTS = 1000
const MOST_STEPS = 120
/** A replay has a value for each cell at each step. */
const MOST_VALUES = 4_000_000
const STEP_HOURS = [1 / 12, 0.25, 0.5, 1, 2, 3, 6, 12, 24]
/** A large utility's event runs on through weeks of ordinary outages. What is drawn keeps above this share of the peak. */
const LEAST_SHARE_DRAWN = 0.02

/** The map is framed on the cells that hold this share of the event, and not on the everyday outages far away. */
const SHARE_FRAMED = 0.9

/** How many of the first amounts it takes to reach a share of them all. */
function countHolding(amounts: Float64Array, share: number): number {
  let missing = share * total(amounts)
  let count = 0
  do missing -= amounts[count++]
  while (missing > 0 && count < amounts.length)
  return count
}

/** From just before the curve first reaches a visible share of its peak, until it leaves that for good. */
function visiblePart({ curve: { time, out }, peak }: RecordedEvent): OutageCurve {
  const isVisible = (count: number): boolean => count >= LEAST_SHARE_DRAWN * peak.customers
  const first = Math.max(0, out.findIndex(isVisible) - 1)
  const end = out.findLastIndex(isVisible) + 2
  return { time: time.subarray(first, end), out: out.subarray(first, end) }
}

const outLabel = ({ log }: RecordSetting): string => (log.customers ? 'Customers out' : 'Outages under way')

export function eventChart(setting: RecordSetting, event: RecordedEvent, id: string, title: string): Chart {
  const { peak } = event
  const { time, out } = visiblePart(event)
  const stride = Math.ceil(time.length / CURVE_POINTS)
  const points = Array.from(time.keys()).filter(
    (point) => point % stride === 0 || time[point] === peak.time || point === time.length - 1,
  )
  const hours = points.map((point) => (time[point] - peak.time) / HOUR_MS)
  const half = { axis: 'x', value: peak.hoursToHalf, label: 'half back' } as const
  return {
    id,
    title,
    sensitive: event.rows.length === 1,
    caption: `The peak was at ${isoMinute(peakClock(setting, event))}.`,
    x: { label: 'Hours from the peak' },
    y: { label: outLabel(setting) },
    series: [
      {
        name: outLabel(setting),
        mark: 'step',
        x: [hours[0], ...hours],
        y: [0, ...points.map((point) => out[point])],
        observed: true,
      },
    ],
    rules: [
      ...(peak.hoursToHalf < peak.hoursToNineTenths ? [half] : []),
      { axis: 'x', value: peak.hoursToNineTenths, label: 'nine tenths' },
    ],
  }
}

/** The customers out in each cell, at even steps of which one is the peak. */
export function eventReplay(
  setting: RecordSetting,
  event: RecordedEvent,
  cells: NamedGroups,
): Layer | undefined {
  const { log } = setting
  const { rows, peak, curve } = event
  const tallies = tallyBy(log, rows, cells)
  const struck = rankGroups(tallies, tallies.customerMinutes, cells.names)
  if (struck.length === 0) return undefined
  const shapeOfCell = new Int32Array(cells.count)
  for (const [shape, cell] of struck.entries()) shapeOfCell[cell] = shape
  const shapes = { codes: cells.codes.map((cell) => shapeOfCell[cell] ?? -1), count: struck.length }

  const [start, end] = extent(visiblePart(event).time)
  const leastHours = (end - start) / HOUR_MS / Math.min(MOST_STEPS, MOST_VALUES / struck.length)
  const stepMs =
    HOUR_MS * (STEP_HOURS.find((hours) => hours >= leastHours) ?? 24 * Math.ceil(leastHours / 24))
  const peakStep = Math.ceil((peak.time - start) / stepMs)
  const firstTime = peak.time - peakStep * stepMs
  const steps = Math.ceil((end - firstTime) / stepMs) + 1
  const times = Array.from({ length: steps }, (_, step) => firstTime + step * stepMs)
  const areaValues = customersOutByStep(log, rows, shapes, { firstTime, stepMs, steps }).map(
    (out) => out || NaN,
  )
  const clockShift = peakClock(setting, event) - peak.time
  return {
    id: 'replay',
    title: 'The event',
    areas: {
      title: outLabel(setting),
      observed: true,
      framed: countHolding(gather(tallies.customerMinutes, struck), SHARE_FRAMED),
      values: areaValues.slice(peakStep * struck.length, (peakStep + 1) * struck.length),
      scale: countScale(areaValues),
      shapes: cellShapes(Array.from(struck, (cell) => cells.names[cell])),
    },
    replay: {
      stepName: 'Step',
      lastStep: steps - 1,
      initialStep: peakStep,
      areaValues,
      chart: 'event',
      chartX: times.map((time) => (time - peak.time) / HOUR_MS),
      captions: times.map((time) => isoMinute(time + clockShift)),
      readout: {
        label: outLabel(setting).toLowerCase(),
        values: times.map((time) => curve.out[curve.time.findLastIndex((since) => since <= time)] ?? 0),
      },
    },
  }
}
