import type { Restoration } from '../../engine/repair/restoration'
import type { Series } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import type { Replay } from '../../results/layer'
import type { Colour } from '../../results/palette'
import type { Figures } from '../../results/result'
import { amountPaint, crewChart } from '../shared/supply/figures'
import { outageReplay, stepOfHour } from '../shared/supply/replay'
import { lossTitle } from '../shared/supply/units'
import type { RepairPlan } from './analysis'
import { MOST_MOMENTS } from './switching'

function restorationSeries(name: string, { time, unserved }: Restoration, colour: Colour): Series {
  const drawn = drawnSteps(time.length - 1)
  return { name, mark: 'step', colour, x: drawn.map((at) => time[at]), y: drawn.map((at) => unserved[at]) }
}

/** What the devices do at each step of the replay. Undefined if they do nothing, or if only the first of it is known. */
function operationsOf({ switching, plan }: RepairPlan, stepHours: number): Replay['operations'] {
  if (!switching?.operations.length || plan.time.length > MOST_MOMENTS) return undefined
  return switching.operations.map(({ hour, end, action }) => ({
    step: stepOfHour(hour, stepHours),
    end,
    action,
  }))
}

export async function restoreFigures(repairs: RepairPlan): Promise<Figures> {
  const { setting, network, jobs, plan, shortestFirst, withOneMore, saving, hours, regions } = repairs
  const { replay, stepHours } = await outageReplay(setting, network, jobs, {
    failHour: new Float64Array(jobs.hours.length),
    backHour: plan.end,
    lastHour: hours,
  })
  return {
    layers: [
      {
        id: 'replay',
        title: 'The lights come back',
        replay: {
          ...replay,
          operations: operationsOf(repairs, stepHours),
          chart: stepHours === 1 ? 'restoration' : undefined,
        },
      },
      {
        id: 'hours',
        title: 'Hours without power',
        nodes: amountPaint('Hours without power', plan.hoursOut),
      },
      ...(regions?.layers() ?? []),
    ],
    charts: [
      {
        id: 'restoration',
        title: 'Restoration curve',
        caption: 'The area under a curve is its energy not served.',
        x: { label: 'Hours' },
        y: { label: lossTitle(setting) },
        series: [
          restorationSeries('Shortest job first', shortestFirst, 'grey'),
          ...(saving > 0 ? [restorationSeries('With one more crew', withOneMore, 'green')] : []),
          restorationSeries('This order', plan, 'blue'),
        ],
      },
      crewChart(jobs, plan),
    ],
  }
}
