import { textAt } from '../grid/text-column'
import type { Grid } from '../grid/grid'
import type { Layer } from '../results/layer'
import type { Table } from '../results/table'
import type { Section, Subject } from './model'

export const sectionOf = ({ sections }: Subject, study: string): Section | undefined =>
  sections.find((section) => section.study === study)

/** The nodes that the worst attack takes on its way to 90% loss. */
export function criticalNodes(subject: Subject): Int32Array | undefined {
  const targets = sectionOf(subject, 'attack')?.result.tables.find(({ id }) => id === 'targets')
  return targets?.columns.find((column) => column.kind === 'node')?.values
}

export const CRITICAL_NODES =
  'Critical nodes are those that the worst attack takes on its way to cutting 90% of connections.'

/** The one map of page one: the critical nodes, the hotspots and the plan, as far as they were studied. */
export function overviewLayer(subject: Subject, grid: Grid): Layer | undefined {
  const critical = criticalNodes(subject)
  if (!critical) return undefined
  const plan = sectionOf(subject, 'reinforce')?.result.layers[0]
  const values = new Float32Array(grid.nodes.count).fill(NaN)
  for (const node of critical) values[node] = 0
  const classes = [{ label: 'Critical node', colour: 'red', weight: 1.6 } as const]
  const hardened = Array.from(plan?.nodes?.values ?? []).flatMap((value, node) => (value === 1 ? [node] : []))
  for (const node of hardened) values[node] = 1
  const areas = sectionOf(subject, 'hotspots')?.result.layers[0]?.areas
  return {
    id: 'overview',
    title: 'Where the grid breaks',
    nodes: {
      title: 'Nodes',
      values,
      scale: {
        kind: 'classes',
        classes: hardened.length
          ? [...classes, { label: 'To harden', colour: 'green', weight: 2.4 }]
          : classes,
      },
    },
    links: plan?.links,
    areas: areas && {
      title: 'Areas',
      shapes: areas.shapes,
      values: new Uint8Array(areas.shapes.length),
      scale: { kind: 'classes', classes: [{ label: 'Hotspot', colour: 'orange' }] },
    },
  }
}

/** The critical nodes by region; undefined if the nodes lie in fewer than two. */
export function exposureByRegion({ nodes }: Grid, critical: Int32Array): Table | undefined {
  const { region } = nodes
  if (!region) return undefined
  const regions = new Map<string, { all: number; critical: number }>()
  const tallyOf = (node: number): { all: number; critical: number } => {
    const name = textAt(region, node) || 'Not given'
    if (!regions.has(name)) regions.set(name, { all: 0, critical: 0 })
    return regions.get(name) as { all: number; critical: number }
  }
  for (let node = 0; node < nodes.count; node++) tallyOf(node).all++
  for (const node of critical) tallyOf(node).critical++
  if (regions.size < 2) return undefined
  const tallies = [...regions.values()]
  return {
    id: 'regions',
    title: 'Exposure by region',
    rank: { by: 'critical', descending: true },
    columns: [
      { key: 'region', title: 'Region', kind: 'text', values: [...regions.keys()] },
      { key: 'nodes', title: 'Nodes', kind: 'number', values: tallies.map(({ all }) => all) },
      {
        key: 'critical',
        title: 'Critical nodes',
        kind: 'number',
        values: tallies.map(({ critical }) => critical),
      },
      {
        key: 'share_of_region',
        title: 'Of the region’s nodes',
        kind: 'number',
        format: 'percent',
        values: tallies.map(({ all, critical }) => critical / all),
      },
      {
        key: 'share_of_critical',
        title: 'Of all critical nodes',
        kind: 'number',
        format: 'percent',
        values: tallies.map((tally) => tally.critical / critical.length),
      },
    ],
  }
}
