import { lineOfEnd, nodeAtEnd, otherEnd } from '../../../engine/feeders/devices'
import type { NewDevice, NewTie } from '../../../engine/planning/feeder/measures'
import { capitalised } from '../../../results/sentences/phrases'
import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import type { FaultPlanAnalysis } from './analysis'
import type { FeederWorth } from './judging'

function worthColumns({ setting, plan }: FaultPlanAnalysis): Column[] {
  const each = (valueOf: (worth: FeederWorth) => number): number[] => plan.measures.map(valueOf)
  const saved = numberColumn(
    'saidi_saved_min',
    'Saves (min)',
    each(({ saidiHours }) => 60 * saidiHours),
  )
  const cost = numberColumn(
    'cost',
    'Cost',
    each((worth) => worth.cost),
    0,
  )
  const saifi = numberColumn(
    'saifi_saved',
    'SAIFI saved',
    each((worth) => worth.saifi),
    3,
  )
  if (setting.unit !== 'MW') return [saved, cost, saifi]
  return [
    saved,
    cost,
    numberColumn(
      'benefit_over_cost',
      'Benefit over cost',
      each(({ ratio }) => ratio),
      2,
    ),
    saifi,
    numberColumn(
      'energy_saved_mwh',
      'Saves (MWh a year)',
      each(({ energyMwh }) => energyMwh),
    ),
  ]
}

/** The measures as a table that `--changes` reads. */
function measureTable(analysis: FaultPlanAnalysis): Table {
  const { setting, plan } = analysis
  const { measures } = plan
  const ofDevices = (valueOf: (device: NewDevice) => number): Int32Array =>
    Int32Array.from(measures, (measure) => (measure.kind === 'tie' ? -1 : valueOf(measure)))
  const ofTies = (valueOf: (tie: NewTie) => number, none: number): number[] =>
    measures.map((measure) => (measure.kind === 'tie' ? valueOf(measure) : none))
  const tieColumns: Column[] = [
    { key: 'from', title: 'From', kind: 'node', values: Int32Array.from(ofTies(({ from }) => from, -1)) },
    { key: 'to', title: 'To', kind: 'node', values: Int32Array.from(ofTies(({ to }) => to, -1)) },
    numberColumn(
      'length_km',
      'Length (km)',
      ofTies(({ km }) => km, NaN),
      2,
    ),
    numberColumn(
      'rating_mva',
      'Rating (MVA)',
      ofTies(({ rating }) => (rating < Infinity ? rating : NaN), NaN),
    ),
  ]
  return {
    id: 'measures',
    title: 'The plan, as changes',
    raw: true,
    columns: [
      {
        key: 'change',
        title: 'Change',
        kind: 'text',
        values: measures.map(({ kind }) => (kind === 'tie' ? kind : 'device')),
      },
      {
        key: 'device',
        title: 'Device',
        kind: 'text',
        values: measures.map(({ kind }) => (kind === 'tie' ? '' : kind)),
      },
      { key: 'line', title: 'Line', kind: 'line', values: ofDevices(({ end }) => lineOfEnd(end)) },
      {
        key: 'at',
        title: 'At',
        kind: 'node',
        values: ofDevices(({ end }) => nodeAtEnd(setting.grid.lines, end)),
      },
      ...(measures.some(({ kind }) => kind === 'tie') ? tieColumns : []),
      ...worthColumns(analysis),
    ],
  }
}

function gainTable(analysis: FaultPlanAnalysis): Table {
  const { lines } = analysis.setting.grid
  const { measures } = analysis.plan
  const ends = measures.map((measure) =>
    measure.kind === 'tie'
      ? [measure.from, measure.to]
      : [measure.end, otherEnd(measure.end)].map((end) => nodeAtEnd(lines, end)),
  )
  return {
    id: 'gains',
    title: 'What each measure buys',
    columns: [
      {
        key: 'measure',
        title: 'Measure',
        kind: 'text',
        values: measures.map(({ kind }, at) => `${at + 1}. ${capitalised(kind)}`),
      },
      { key: 'at', title: 'At', kind: 'node', values: Int32Array.from(ends, ([near]) => near) },
      { key: 'towards', title: 'Towards', kind: 'node', values: Int32Array.from(ends, ([, far]) => far) },
      ...worthColumns(analysis),
    ],
  }
}

export const faultPlanTables = (analysis: FaultPlanAnalysis): Table[] => [
  measureTable(analysis),
  gainTable(analysis),
]
