// The typical sample hour by hour.
import { extent } from '../../../engine/arrays'
import { lonNear } from '../../../engine/hazard/exposure/polygons'
import type { Storm } from '../../../engine/hazard/exposure/track'
import { peakStep } from '../../../engine/hazard/exposure/wind'
import type { Jobs } from '../../../engine/repair/jobs'
import { QUICK, RepairPlanner } from '../../../engine/repair/restoration'
import { Ties } from '../../../engine/repair/ties'
import type { Places } from '../../../engine/spatial/sphere'
import { supplySolver } from '../../../engine/supply/solver'
import type { Chart } from '../../../results/charts/chart'
import type { Layer } from '../../../results/layer'
import type { RiskModel } from '../../shared/risk/risk-model'
import { crewChart } from '../../shared/supply/figures'
import { outageReplay } from '../../shared/supply/replay'
import { lossTitle } from '../../shared/supply/units'
import type { TypicalSample } from '../typical-sample'

/** A storm's replay starts this long before the first failure, and its repairs this long after the last. */
const MARGIN_HOURS = 6

/** When the wind peaks at each job's node, or in the middle of its line. */
function peakHours({ assets: { nodes, from, to } }: RiskModel, storm: Storm, jobs: Jobs): Float64Array {
  const hours = jobs.hours.map((_, job) => {
    const [a, b] =
      jobs.node[job] >= 0 ? [jobs.node[job], jobs.node[job]] : [from[jobs.line[job]], to[jobs.line[job]]]
    const lon = (nodes.lon[a] + lonNear(nodes.lon[b], nodes.lon[a])) / 2
    const lat = (nodes.lat[a] + nodes.lat[b]) / 2
    return storm.hour[peakStep(storm, lon, lat)] ?? NaN
  })
  const known = hours.find((hour) => !Number.isNaN(hour)) ?? storm.hour[0]
  return hours.map((hour) => (Number.isNaN(hour) ? known : hour))
}

/** Where the eye is at each of these hours of its track; NaN before the track begins and once it has ended. */
function eyeAt(storm: Storm, hours: number[]): Places {
  const steps = hours.map((now) => storm.hour.findLastIndex((hour) => hour <= now))
  const along = (track: Float64Array): Float64Array =>
    Float64Array.from(steps, (step) => (step >= 0 && step < track.length - 1 ? track[step] : NaN))
  return { lon: along(storm.lon), lat: along(storm.lat) }
}

/** A storm breaks each asset as its wind peaks there, and the crews set out once it has passed. */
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
  const [firstPeak, lastPeak] = extent(peaks)
  const startHour = Math.floor(firstPeak) - Math.max(1, margin)
  const repairsFrom = Math.ceil(lastPeak - startHour) + margin
  const plan = crews
    ? new RepairPlanner(network, await supplySolver(network), jobs, QUICK, await Ties.of(network)).best(crews)
    : undefined
  const { replay, stepHours, unserved } = await outageReplay(setting, network, jobs, {
    failHour: peaks.map((hour) => hour - startHour),
    backHour: plan?.end.map((hour) => repairsFrom + hour),
    startHour: repairsFrom,
    lastHour: repairsFrom + (plan?.time.at(-1) ?? 0),
  })
  const steps = Array.from(unserved.keys())
  const eyeShownUntil = repairsFrom + 2 * margin
  const trackHours = steps.map((step) =>
    step * stepHours <= eyeShownUntil ? startHour + step * stepHours : NaN,
  )
  const eye = storm && eyeAt(storm, trackHours)
  const stepName = replay.stepName.toLowerCase()
  const course: Chart = {
    id: 'course',
    title: `The median sample${set.isSet ? ` of ${title}` : ''}, ${stepName} by ${stepName}`,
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
