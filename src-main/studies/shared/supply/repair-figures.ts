// The course of a repair as charts and as a replay.
import { darkness } from '../../../engine/repair/darkness'
import type { Jobs } from '../../../engine/repair/jobs'
import type { Restoration } from '../../../engine/repair/restoration'
import type { SupplyNetwork } from '../../../engine/supply/network'
import type { Chart, Series } from '../../../results/charts/chart'
import { drawnSteps } from '../../../results/charts/series'
import type { Replay } from '../../../results/layer'
import type { Colour } from '../../../results/palette'
import { counted, formatNumber } from '../../../results/sentences/phrases'
import type { Units } from './loss-report'
import type { Setting } from './setting'

const MOST_STEPS = 1500
const MOST_CREWS_DRAWN = 30
const MOST_JOBS_DRAWN = 1500

export const hoursInWords = (hours: number): string =>
  hours >= 96
    ? `${formatNumber(hours / 24, hours >= 480 ? 0 : 1)} days`
    : counted(Number(hours.toPrecision(3)), 'hour')

export const energyUnit = ({ unit, people }: Units): string =>
  ({ MW: 'MWh', nodes: 'node-hours', customers: people === 'people' ? 'person-hours' : 'customer-hours' })[
    unit
  ]

export function restorationSeries(name: string, { time, unserved }: Restoration, colour: Colour): Series {
  const drawn = drawnSteps(time.length - 1)
  return { name, mark: 'step', colour, x: drawn.map((at) => time[at]), y: drawn.map((at) => unserved[at]) }
}

export function crewChart(jobs: Jobs, { order, crew, start, end }: Restoration): Chart {
  const shown = Array.from(order)
    .filter((job) => crew[job] < MOST_CREWS_DRAWN)
    .slice(0, MOST_JOBS_DRAWN)
  const spans = (name: string, kind: 'node' | 'line', colour: Colour): Series => {
    const own = shown.filter((job) => jobs[kind][job] >= 0)
    return {
      name,
      mark: 'spans',
      colour,
      x: own.map((job) => start[job]),
      xHigh: own.map((job) => end[job]),
      y: own.map((job) => crew[job] + 1),
      nodes: kind === 'node' ? Int32Array.from(own, (job) => jobs.node[job]) : undefined,
    }
  }
  const greatest = (values: ArrayLike<number>): number => Math.max(0, ...shown.map((job) => values[job]))
  return {
    id: 'crews',
    title: 'Each crew’s jobs',
    caption:
      shown.length < order.length
        ? `It shows ${formatNumber(shown.length)} early jobs of ${formatNumber(order.length)}.`
        : undefined,
    x: { label: 'Hours', domain: [0, greatest(end) || 1] },
    y: { label: 'Crew', domain: [greatest(crew) + 1.5, 0.5] },
    series: [spans('Nodes', 'node', 'orange'), spans('Lines', 'line', 'blue')].filter(
      ({ x }) => x.length > 0,
    ),
  }
}

export interface OutageReplay {
  replay: Replay & Required<Pick<Replay, 'recovery'>>
  stepHours: number
  unserved: Float64Array
}

/** Each job's asset is out from `failHour` until `backHour`, or for good without that. It opens at the worst step. */
export async function outageReplay(
  setting: Setting,
  network: SupplyNetwork,
  jobs: Jobs,
  { failHour, backHour, lastHour }: { failHour: Float64Array; backHour?: Float64Array; lastHour: number },
): Promise<OutageReplay> {
  const [stepName, stepHours] = (
    [
      ['Hour', 1],
      ['Day', 24],
      ['Week', 168],
    ] as const
  ).find(([, hours]) => lastHour / hours <= MOST_STEPS) ?? ['Year', 8760]
  const stepAt = (hour: number): number => Math.ceil(hour / stepHours - 1e-9)
  const lastStep = Math.max(1, stepAt(lastHour))
  const failStep = Int32Array.from(failHour, stepAt)
  const backStep = backHour ? Int32Array.from(backHour, stepAt) : failStep.map(() => -1)
  const { darkFrom, darkUntil, unserved, customersOut } = await darkness(
    network,
    jobs,
    { failStep, backStep },
    lastStep,
  )
  const byAsset = (kind: 'node' | 'line', steps: Int32Array): Int32Array => {
    const all = new Int32Array(setting.grid[`${kind}s`].count).fill(-1)
    jobs[kind].forEach((item, job) => item >= 0 && (all[item] = steps[job]))
    return all
  }
  return {
    stepHours,
    unserved,
    replay: {
      stepName,
      lastStep,
      initialStep: unserved.indexOf(Math.max(...unserved)),
      nodeStep: byAsset('node', failStep),
      lineStep: byAsset('line', failStep),
      recovery: {
        nodeBack: byAsset('node', backStep),
        lineBack: byAsset('line', backStep),
        darkFrom,
        darkUntil,
      },
      readout: network.customers
        ? { label: `${setting.people} without power`, values: customersOut.map(Math.round) }
        : { label: setting.unit === 'MW' ? 'MW not served' : 'nodes without power', values: unserved },
    },
  }
}
