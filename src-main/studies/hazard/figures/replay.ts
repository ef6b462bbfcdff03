// The typical sample hour by hour, with the feeders' expected loss.
import { indices } from '../../../engine/arrays'
import type { FeederExposure } from '../../../engine/hazard/exposure/feeders'
import {
  feederCourse,
  hoursUntilBack,
  stepsUntilBelow,
  type FeederTiming,
} from '../../../engine/hazard/risk/feeder-course'
import type { Darkness } from '../../../engine/repair/darkness'
import { QUICK, RepairPlanner } from '../../../engine/repair/restoration'
import { Ties } from '../../../engine/repair/ties'
import { supplySolver } from '../../../engine/supply/solver'
import type { Chart, Series } from '../../../results/charts/chart'
import type { Layer, Recovery } from '../../../results/layer'
import type { RiskModel } from '../../shared/risk/risk-model'
import { crewChart } from '../../shared/supply/figures'
import { outageReplay, stepOfHour } from '../../shared/supply/replay'
import { leadingTitle, readoutLabel } from '../../shared/supply/units'
import { HOURS_RANGE } from '../toll'
import type { TypicalSample } from '../typical-sample'
import { eyeAtSteps, timelineOf } from './timeline'

export const WHOLE_LOSS = 'All the loss'
/** The map tells the nodes whose feeders lack more than these shares. */
const FEEDER_LEVELS = [0.1, 0.5]

/** What the event adds to the loss at each step, in customers where there are any. */
interface Course {
  inNetwork: Float64Array
  inAll: Float64Array
  range?: Float64Array[]
}

function courseOf(
  { setting: { network } }: RiskModel,
  feeders: FeederExposure,
  timing: FeederTiming,
  darkness: Darkness,
): Course {
  const lost = network.customers ? darkness.customersOut : darkness.unserved
  // Nothing has failed yet at step 0.
  const inNetwork = lost.map((amount) => Math.max(0, amount - lost[0]))
  const withFeeders = (exposure: FeederExposure): Float64Array =>
    feederCourse(exposure, network.customers ?? network.load, timing, darkness).map(
      (amount, step) => amount + inNetwork[step],
    )
  const { fitted } = feeders
  const range =
    fitted &&
    (['low', 'high'] as const).map((end) =>
      withFeeders({
        ...feeders,
        chance: fitted[end],
        hours: feeders.hours.map((hours) => HOURS_RANGE[end] * hours),
      }),
    )
  return { inNetwork, inAll: withFeeders(feeders), range }
}

function courseSeries(
  { setting }: RiskModel,
  { inNetwork, inAll, range }: Course,
  hasFeeders: boolean,
): Series[] {
  const x = indices(inAll.length)
  const ofNetwork: Series = { name: 'Loss in the network', mark: 'step', colour: 'blue', x, y: inNetwork }
  if (!hasFeeders) return [ofNetwork]
  return [
    {
      name: WHOLE_LOSS,
      mark: 'line',
      colour: 'orange',
      x,
      y: inAll,
    },
    ...(range
      ? [{ name: 'Range', mark: 'band', colour: 'orange', x, y: range[0], yHigh: range[1] } satisfies Series]
      : []),
    ...(setting.isPlacesAlone ? [] : [ofNetwork]),
  ]
}

function courseCaption({ setting }: RiskModel, { items, fitted }: FeederExposure, hasCrews: boolean): string {
  const sentences = [
    !setting.isPlacesAlone &&
      `The network’s loss is that of a typical sample${hasCrews ? '' : ', which without crews is not repaired'}.`,
    fitted &&
      items.length > 0 &&
      'Once the event has passed, each hour brings back a fixed share of a place’s customers who are still out.',
  ]
  return sentences.filter(Boolean).join(' ')
}

function feederStates(feeders: FeederExposure, timing: FeederTiming, nodeCount: number): Recovery['feeders'] {
  const strikeStep = new Int32Array(nodeCount).fill(-1)
  feeders.items.forEach((node, at) => {
    strikeStep[node] = timing.strikeStep[at]
  })
  const levels = FEEDER_LEVELS.map((share) => ({
    share,
    until: stepsUntilBelow(feeders, share, nodeCount, timing),
  }))
  return { strikeStep, levels }
}

/** The crews set out once the event has passed, and the feeders start to come back then too. Undefined if nothing fails. */
export async function sampleReplay(
  model: RiskModel,
  { event, jobs }: TypicalSample,
  crews: number | undefined,
  ground: Partial<Layer>,
): Promise<{ layer: Layer; charts: Chart[] } | undefined> {
  const { setting, sampling, set } = model
  const { network } = sampling
  const { footprint, title } = set.events[event]
  const [{ feeders }] = model.exposures[event]
  const hasFeeders = feeders.items.length > 0
  if (!hasFeeders && jobs.hours.length === 0) return undefined
  const storm = footprint.kind === 'storm' ? footprint.storm : undefined
  const timeline = timelineOf(model, storm, jobs, feeders)
  const { repairsFrom } = timeline
  const plan =
    crews && jobs.hours.length > 0
      ? new RepairPlanner(network, await supplySolver(network), jobs, QUICK, await Ties.of(network)).best(
          crews,
        )
      : undefined
  const { replay, stepHours, darkness } = await outageReplay(setting, network, jobs, {
    failHour: timeline.jobHours,
    backHour: plan?.end.map((hour) => repairsFrom + hour),
    startHour: repairsFrom,
    lastHour: repairsFrom + Math.max(plan?.time.at(-1) ?? 0, hoursUntilBack(feeders, network.load)),
  })
  const strikeStep = Int32Array.from(timeline.feederHours, (hour) => stepOfHour(hour, stepHours))
  const timing = { strikeStep, startHour: repairsFrom, stepHours }
  const course = courseOf(model, feeders, timing, darkness)
  const { inAll } = course
  const chart: Chart = {
    id: 'course',
    title: `Loss and restoration${set.isSet ? ` in ${title}` : ''}`,
    caption: courseCaption(model, feeders, !!crews) || undefined,
    x: { label: `${replay.stepName}s` },
    y: { label: leadingTitle(setting) },
    series: courseSeries(model, course, hasFeeders),
    rules: storm && (plan || hasFeeders) ? [{ axis: 'x', value: repairsFrom / stepHours }] : undefined,
  }
  const recovery: Recovery = {
    ...replay.recovery,
    feeders: hasFeeders ? feederStates(feeders, timing, network.load.length) : undefined,
    eye: storm && eyeAtSteps(storm, timeline, stepHours, inAll.length),
  }
  const readout = {
    label: readoutLabel(setting),
    values: network.customers ? inAll.map(Math.round) : inAll,
    isRough: true,
  }
  return {
    layer: {
      ...ground,
      id: 'replay',
      title: 'One possible course',
      replay: {
        ...replay,
        chart: chart.id,
        recovery,
        readout,
        initialStep: inAll.indexOf(Math.max(...inAll)),
      },
    },
    charts: [
      chart,
      ...(plan ? [{ ...crewChart(jobs, plan), title: 'Each crew’s jobs in that sample' }] : []),
    ],
  }
}
