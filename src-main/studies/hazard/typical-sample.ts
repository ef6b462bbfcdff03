// One sample of the damage, to replay and to hand to other studies.
import { gather } from '../../engine/arrays'
import { lonNear } from '../../engine/hazard/exposure/polygons'
import type { Storm } from '../../engine/hazard/exposure/track'
import { peakStep } from '../../engine/hazard/exposure/wind'
import { sampleKey } from '../../engine/hazard/risk/failure-groups'
import { Failures } from '../../engine/hazard/risk/failures'
import type { Jobs } from '../../engine/repair/jobs'
import { QUICK, RepairPlanner, type Restoration } from '../../engine/repair/restoration'
import { sortedOrder } from '../../engine/sort'
import { supplySolver } from '../../engine/supply/solver'
import type { Chart } from '../../results/charts/chart'
import type { Layer } from '../../results/layer'
import { numberColumn, type Table } from '../../results/tables/table'
import type { Risk } from '../shared/risk/risk'
import type { RiskModel } from '../shared/risk/risk-model'
import { crewChart } from '../shared/supply/figures'
import { outageReplay } from '../shared/supply/replay'
import { lossTitle } from '../shared/supply/units'

/** The replay starts this long before the first failure, and repairs this long after the last. */
const MARGIN_HOURS = 6

export interface TypicalSample {
  event: number
  jobs: Jobs
}

/** The sample with the median loss, of the event that adds most to the whole. */
export function typicalSample({ set, exposures, sampling }: RiskModel, { events }: Risk): TypicalSample {
  const [event] = sortedOrder(
    events.map(({ mean }, at) => mean.unserved * set.events[at].rate),
    true,
  )
  const byLoss = sortedOrder(events[event].values.unserved)
  const failures = new Failures(exposures[event][0], sampling.draws)
  return {
    event,
    jobs: failures.draw(sampleKey(sampling.seed, event, byLoss[byLoss.length >> 1])).jobs(sampling),
  }
}

/** As damage for `restore`, `supply` and `cascade`, and as failed nodes, which for a line are its ends. */
export function sampleTables(
  { assets: { from, to } }: RiskModel,
  { jobs: { node, line, hours } }: TypicalSample,
): Table[] {
  const lines = line.filter((item) => item >= 0)
  const failed = new Set([...node.filter((item) => item >= 0), ...gather(from, lines), ...gather(to, lines)])
  return [
    {
      id: 'sample',
      title: 'Damage in the median sample',
      raw: true,
      columns: [
        { key: 'node', title: 'Node', kind: 'node', values: node },
        { key: 'line', title: 'Line', kind: 'line', values: line },
        numberColumn('repair_h', 'Repair (h)', hours),
      ],
    },
    {
      id: 'failed',
      title: 'Nodes hit in that sample',
      raw: true,
      columns: [{ key: 'node', title: 'Node', kind: 'node', values: Int32Array.from(failed) }],
    },
  ]
}

/** When the wind peaks at each job's node, or in the middle of its line. */
function peakHours({ assets: { nodes, from, to } }: RiskModel, storm: Storm, jobs: Jobs): Float64Array {
  const hours = jobs.hours.map((_, job) => {
    const [a, b] =
      jobs.node[job] >= 0 ? [jobs.node[job], jobs.node[job]] : [from[jobs.line[job]], to[jobs.line[job]]]
    const lon = (nodes.lon[a] + lonNear(nodes.lon[b], nodes.lon[a])) / 2
    return storm.hour[peakStep(storm, lon, (nodes.lat[a] + nodes.lat[b]) / 2)] ?? NaN
  })
  const known = hours.find((hour) => !Number.isNaN(hour)) ?? storm.hour[0]
  return hours.map((hour) => (Number.isNaN(hour) ? known : hour))
}

/** The sample hour by hour: a storm breaks each asset as its wind peaks there, and the crews set out once it has passed. */
export async function sampleReplay(
  model: RiskModel,
  { event, jobs }: TypicalSample,
  crews: number | undefined,
  ground: Partial<Layer>,
): Promise<{ layer: Layer; charts: Chart[] }> {
  const { setting, sampling, set } = model
  const { network } = sampling
  const { footprint, title } = set.events[event]
  const storm = footprint.kind === 'storm' ? footprint.storm : undefined
  const peaks = storm ? peakHours(model, storm, jobs) : jobs.hours.map(() => 0)
  const margin = storm ? MARGIN_HOURS : 0
  const startHour = Math.floor(peaks.reduce((a, b) => Math.min(a, b))) - Math.max(1, margin)
  const failHour = peaks.map((hour) => hour - startHour)
  const repairsFrom = Math.ceil(failHour.reduce((a, b) => Math.max(a, b))) + margin
  const plan: Restoration | undefined = crews
    ? new RepairPlanner(network, await supplySolver(network), jobs, QUICK).best(crews)
    : undefined
  const { replay, stepHours, unserved } = await outageReplay(setting, network, jobs, {
    failHour,
    backHour: plan?.end.map((hour) => repairsFrom + hour),
    lastHour: repairsFrom + (plan?.time.at(-1) ?? 0),
  })
  const steps = Array.from(unserved.keys())
  const eyeAt = (track: Float64Array): Float64Array =>
    Float64Array.from(steps, (step) => {
      const at =
        step * stepHours <= repairsFrom + 2 * margin
          ? storm?.hour.findLastIndex((hour) => hour <= startHour + step * stepHours)
          : -1
      return at === track.length - 1 ? NaN : (track[at ?? -1] ?? NaN)
    })
  const eye = storm && { lon: eyeAt(storm.lon), lat: eyeAt(storm.lat) }
  const course: Chart = {
    id: 'course',
    title: `The median sample${set.isSet ? ` of ${title}` : ''}, ${replay.stepName.toLowerCase()} by ${replay.stepName.toLowerCase()}`,
    caption: 'One possible course of the loss in the network. Feeders are not in it.',
    x: { label: `${replay.stepName}s` },
    y: { label: lossTitle(setting) },
    series: [{ name: 'Loss in the network', mark: 'step', x: steps, y: unserved }],
    rules: plan && storm ? [{ axis: 'x', value: repairsFrom / stepHours }] : undefined,
  }
  return {
    layer: {
      ...ground,
      id: 'replay',
      title: 'One possible course',
      replay: { ...replay, chart: course.id, recovery: { ...replay.recovery, eye } },
    },
    charts: [
      course,
      ...(plan ? [{ ...crewChart(jobs, plan), title: 'Each crew’s jobs in that sample' }] : []),
    ],
  }
}
