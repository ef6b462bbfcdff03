import { gather, indices } from '../../../engine/arrays'
import { MISMATCH_TOLERANCE } from '../../../engine/power/ac/newton'
import type { Start } from '../../../engine/power/ac/starts'
import type { PowerFlow } from '../../../engine/power/power-flow'
import type { Chart, Series } from '../../../results/charts/chart'
import type { Colour } from '../../../results/palette'
import { START_NAMES } from '../sentences'

const MOST_DOTS = 1500
/** However many buses there are, this many of the lowest and of the highest voltages are all drawn. */
const EXTREMES_DRAWN = 50

/** A rule at the limit, if all buses share one and it is in a plausible range. */
function commonLimitRules(limits: Float64Array, label: string): NonNullable<Chart['rules']> {
  const [first] = limits
  const isCommon = limits.every((limit) => limit === first)
  return isCommon && first > 0 && first < 2 ? [{ axis: 'y', value: first, label }] : []
}

export function voltageProfile({ vm, network: { buses } }: PowerFlow): Chart {
  const sorted = indices(vm.length)
    .filter((bus) => vm[bus] > 0)
    .sort((a, b) => vm[a] - vm[b])
  const every = Math.ceil(sorted.length / MOST_DOTS)
  const isOutside = (bus: number): boolean =>
    vm[bus] < buses.vmin[bus] - 1e-7 || vm[bus] > (buses.vmax[bus] || Infinity) + 1e-7
  const drawn = indices(sorted.length).filter(
    (rank) => rank % every === 0 || rank < EXTREMES_DRAWN || rank >= sorted.length - EXTREMES_DRAWN,
  )
  const dots = (name: string, colour: Colour, outside: boolean): Series => {
    const ranks = drawn.filter((rank) => isOutside(sorted[rank]) === outside)
    const nodes = gather(sorted, ranks)
    return { name, colour, mark: 'dots', x: ranks.map((rank) => rank + 1), y: gather(vm, nodes), nodes }
  }
  return {
    id: 'profile',
    title: 'Voltage profile',
    caption: 'The energised buses, from the lowest voltage to the highest.',
    x: { label: 'Buses, in order of voltage' },
    y: { label: 'Voltage (pu)' },
    series: [dots('Within limits', 'blue', false), dots('Outside limits', 'red', true)].filter(
      ({ x }) => x.length > 0,
    ),
    rules: [...commonLimitRules(buses.vmin, 'Lower limit'), ...commonLimitRules(buses.vmax, 'Upper limit')],
  }
}

export function convergenceChart({ attempts }: PowerFlow): Chart {
  const series = new Map<Start, Series & { x: number[]; y: number[] }>()
  let iteration = 0
  for (const { start, mismatches } of attempts) {
    const line = series.get(start) ?? { name: START_NAMES[start], mark: 'line-dots', x: [], y: [] }
    series.set(start, line)
    for (const mismatch of mismatches) {
      line.x.push(iteration++)
      line.y.push(Math.max(mismatch, 1e-16))
    }
  }
  return {
    id: 'convergence',
    title: 'Convergence',
    caption: 'Near a solution, each Newton step doubles the number of correct digits.',
    x: { label: 'Iteration' },
    y: { label: 'Greatest mismatch (pu)', log: true },
    series: [...series.values()],
    rules: [{ axis: 'y', value: MISMATCH_TOLERANCE, label: 'Tolerance' }],
  }
}
