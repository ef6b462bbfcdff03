import { DEVICE } from '../../engine/feeders/devices'
import { findAsset } from '../../grid/changes/assets'
import { requireEnd } from '../../grid/changes/changed-devices'
import type { Change } from '../../grid/changes/changes'
import { textAt } from '../../grid/columns/text-column'
import type { Grid } from '../../grid/grid'
import { findNode } from '../../grid/lookup'
import type { Findings } from '../../results/findings'
import type { Layer } from '../../results/layer'
import { numberColumn, type Table } from '../../results/tables/table'
import type { Subject } from '../model'

/** The first section's finding of this kind. Sections come in the order of their importance. */
export const findingOf = <Kind extends keyof Findings>({ sections }: Subject, kind: Kind): Findings[Kind] =>
  sections.map(({ result }) => result.findings?.[kind]).find((finding) => finding !== undefined)

/** The devices among a plan's measures, with a class for each kind. One on a line that the grid lacks is left out. */
function proposedDevices(grid: Grid, measures: Change[]): Layer['devices'] {
  const placed = measures
    .filter((change) => change.type === 'set-device')
    .filter(({ device, asset }) => device !== 'none' && findAsset(grid, asset) >= 0)
  if (placed.length === 0) return undefined
  const kinds = [...new Set(placed.map(({ device }) => device))]
  return {
    title: 'Proposed',
    ends: Int32Array.from(placed, (change) => requireEnd(grid, change)),
    kind: Uint8Array.from(placed, ({ device }) => DEVICE[device]),
    values: placed.map(({ device }) => kinds.indexOf(device)),
    scale: { kind: 'classes', classes: kinds.map((kind) => ({ label: `New ${kind}`, colour: 'green' })) },
  }
}

/** The layer with the devices that the report's plan proposes, unless it shows some of its own. */
export const withProposedDevices = (layer: Layer, subject: Subject, grid: Grid): Layer => ({
  ...layer,
  devices: layer.devices ?? proposedDevices(grid, findingOf(subject, 'measures') ?? []),
})

/** The one map of page one: the critical nodes, the hotspots and the plan, as far as they were studied. */
export function overviewLayer(subject: Subject, grid: Grid, critical: Int32Array): Layer {
  const measures = findingOf(subject, 'measures') ?? []
  const hotspots = findingOf(subject, 'hotspots') ?? []
  const newLines = measures.filter((change) => change.type === 'add-line')
  const hardened = measures.flatMap((change) =>
    change.type === 'harden' && change.asset.kind === 'node' ? [findAsset(grid, change.asset)] : [],
  )
  const values = new Float32Array(grid.nodes.count).fill(NaN)
  for (const node of critical) values[node] = 0
  for (const node of hardened) values[node] = 1
  const classes = [
    { label: 'Critical node', colour: 'red', weight: 1.6 },
    { label: 'To harden', colour: 'green', weight: 2.4 },
  ] as const
  const links: Layer['links'] = {
    title: 'Plan',
    from: Int32Array.from(newLines, ({ from }) => findNode(grid, from)),
    to: Int32Array.from(newLines, ({ to }) => findNode(grid, to)),
    values: new Uint8Array(newLines.length),
    scale: { kind: 'classes', classes: [{ label: 'New line', colour: 'green', weight: 2.4 }] },
  }
  const areas: Layer['areas'] = {
    title: 'Areas',
    shapes: hotspots,
    values: new Uint8Array(hotspots.length),
    scale: {
      kind: 'classes',
      classes: [{ label: findingOf(subject, 'hotspotLabel') ?? 'Hotspot', colour: 'orange' }],
    },
  }
  return {
    id: 'overview',
    title: 'Where the grid breaks',
    nodes: {
      title: 'Nodes',
      values,
      scale: { kind: 'classes', classes: classes.slice(0, hardened.length ? 2 : 1) },
    },
    links: newLines.length ? links : undefined,
    areas: hotspots.length ? areas : undefined,
  }
}

interface RegionTally {
  all: number
  critical: number
}

/** The critical nodes by region; undefined if the nodes lie in fewer than two. */
export function exposureByRegion({ nodes }: Grid, critical: Int32Array): Table | undefined {
  const { region } = nodes
  if (!region) return undefined
  const regions = new Map<string, RegionTally>()
  const tallyOf = (node: number): RegionTally => {
    const name = textAt(region, node) || 'Not given'
    const tally = regions.get(name) ?? { all: 0, critical: 0 }
    regions.set(name, tally)
    return tally
  }
  for (let node = 0; node < nodes.count; node++) tallyOf(node).all++
  for (const node of critical) tallyOf(node).critical++
  if (regions.size < 2) return undefined
  const tallies = [...regions.values()]
  const sharesOfRegion = tallies.map((tally) => tally.critical / tally.all)
  const sharesOfCritical = tallies.map((tally) => tally.critical / critical.length)
  return {
    id: 'regions',
    title: 'Exposure by region',
    rank: { by: 'critical', descending: true },
    columns: [
      { key: 'region', title: 'Region', kind: 'text', values: [...regions.keys()] },
      numberColumn(
        'nodes',
        'Nodes',
        tallies.map(({ all }) => all),
      ),
      numberColumn(
        'critical',
        'Critical nodes',
        tallies.map((tally) => tally.critical),
      ),
      numberColumn('share_of_region', 'Of the region’s nodes', sharesOfRegion, 'percent'),
      numberColumn('share_of_critical', 'Of all critical nodes', sharesOfCritical, 'percent'),
    ],
  }
}
