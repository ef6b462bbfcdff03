import type { Worst } from '../../compute/tasks/insulators'
import { bridgeEnd, cutOffs } from '../../engine/graph/bridges'
import { STAGES } from '../../engine/insulator/classifier'
import type { Loss } from '../../engine/supply/network'
import type { Grid } from '../../grid/grid'
import { lineLabel } from '../../grid/lookup'
import { graphOf } from '../../grid/topology'
import type { Layer, Paint } from '../../results/layer'
import type { Action } from '../../results/result'
import { nodeInWords } from '../../results/sentences/names'
import type { Column, Table } from '../../results/tables/table'
import { featureTitle, STAGE_COLOURS, stageName } from '../shared/insulator/sentences'
import { lossInWords } from '../shared/supply/sentences'
import { singleLossOf } from '../shared/supply/single-loss'
import { lossJson } from '../shared/supply/summary'
import { lossColumns } from '../shared/supply/tables'

/** A site with its worst reading: a `node` or a `line`, the other being −1, or neither for an alarm without a site. */
export type InsulatorSite = Worst & { node: number; line: number; cutOff: number; loss?: Loss }

/** The nodes that losing each line would cut off. A parallel circuit keeps them connected. */
function lineCutOffs(grid: Grid, found: ReturnType<typeof cutOffs>): (line: number) => number {
  const { from, to, inService } = grid.lines
  const endOf = (line: number): number => (inService[line] ? bridgeEnd(found, from[line], to[line]) : -1)
  const circuits = new Int32Array(grid.nodes.count)
  for (let line = 0; line < from.length; line++) if (endOf(line) >= 0) circuits[endOf(line)]++
  return (line) => (circuits[endOf(line)] === 1 ? found.byBridge[endOf(line)] : 0)
}

/** By stage, then by the supply and the nodes that their loss would cut off, then by the size of the current. */
export function rankedSites(worst: Worst[], grid: Grid | undefined): InsulatorSite[] {
  const found = grid && cutOffs(graphOf(grid))
  const ofLine = grid && found && lineCutOffs(grid, found)
  const nodes = grid?.nodes.count ?? 0
  const losses = grid && singleLossOf(grid)
  const sites = worst.map((reading): InsulatorSite => {
    const { site } = reading
    if (!found || !ofLine || site < 0) return { ...reading, node: -1, line: -1, cutOff: NaN }
    return site < nodes
      ? { ...reading, node: site, line: -1, cutOff: found.byNode[site], loss: losses?.of('nodes', site) }
      : {
          ...reading,
          node: -1,
          line: site - nodes,
          cutOff: ofLine(site - nodes),
          loss: losses?.of('lines', site - nodes),
        }
  })
  return sites.sort(
    (a, b) =>
      b.stage - a.stage ||
      (b.loss?.unserved ?? 0) - (a.loss?.unserved ?? 0) ||
      (b.cutOff || 0) - (a.cutOff || 0) ||
      b.level - a.level,
  )
}

export const siteInWords = (grid: Grid, { node, line }: InsulatorSite): string =>
  node >= 0 ? nodeInWords(grid, node) : `the line ${lineLabel(grid, line)}`

/** What the costliest of the alarms would do, if the grid has sources and demand. */
export function costliestAlarm(
  grid: Grid,
  alarms: InsulatorSite[],
): { figures: Record<string, number | null>; site: string; words: string } | undefined {
  const units = singleLossOf(grid)?.units
  const lost = ({ loss }: InsulatorSite): number => loss?.unserved ?? -1
  const worst = alarms.reduce((worst, site) => (lost(site) > lost(worst) ? site : worst), alarms[0])
  return (
    units &&
    worst?.loss && {
      figures: lossJson(units, worst.loss),
      site: siteInWords(grid, worst),
      words: lossInWords(units, worst.loss),
    }
  )
}

function siteColumns(sites: InsulatorSite[]): Column[] {
  return [
    { key: 'node', title: 'Node', kind: 'node', values: Int32Array.from(sites, ({ node }) => node) },
    { key: 'branch', title: 'Line', kind: 'line', values: Int32Array.from(sites, ({ line }) => line) },
  ]
}

export function siteTable(
  id: string,
  title: string,
  sites: InsulatorSite[],
  k: number,
  firstFeature: string,
  grid?: Grid,
): Table {
  const units = grid && singleLossOf(grid)?.units
  const lost = (key: keyof Loss): number[] => sites.map(({ loss }) => loss?.[key] ?? NaN)
  const number = (
    key: string,
    heading: string,
    valueOf: (site: InsulatorSite) => number,
  ): Column & { kind: 'number' } => ({ key, title: heading, kind: 'number', values: sites.map(valueOf) })
  const tied = [
    ...siteColumns(sites),
    number('cut_off', 'Nodes cut off', ({ cutOff }) => cutOff),
    number('readings', 'Readings', ({ readings }) => readings),
  ]
  return {
    id,
    title,
    columns: [
      {
        key: 'stage',
        title: 'Stage',
        kind: 'category',
        values: sites.map(({ stage }) => stage),
        labels: [...STAGES],
      },
      ...(sites.some(({ site }) => site >= 0) ? tied : []),
      {
        key: 'id',
        title: 'Worst reading',
        kind: 'text',
        values: sites.map((site) => site.id),
        sensitive: true,
      },
      number(firstFeature, featureTitle(firstFeature), ({ level }) => level),
      { ...number('vote_share', 'Vote', ({ votes }) => votes / k), format: 'percent' },
      { key: 'far', title: 'Far', kind: 'boolean', values: Uint8Array.from(sites, ({ far }) => far) },
      ...(units ? lossColumns(units, lost('unserved'), lost('customersOut')) : []),
    ],
  }
}

/** The alarms as other studies take them: each as an outage, and as failed nodes, which for a line are its ends. */
export function consequenceTables({ lines }: Grid, alarms: InsulatorSite[]): Table[] {
  const failed = new Set(
    alarms.flatMap(({ node, line }) => (node >= 0 ? [node] : [lines.from[line], lines.to[line]])),
  )
  return [
    { id: 'outages', title: 'Outages', raw: true, columns: siteColumns(alarms) },
    {
      id: 'failed',
      title: 'Nodes with an alarm',
      raw: true,
      columns: [{ key: 'node', title: 'Node', kind: 'node', values: Int32Array.from(failed) }],
    },
  ]
}

export function consequenceActions(grid: Grid): Action[] {
  const tables = { outageFile: 'outages' }
  return [
    ...(grid.electrical ? [{ label: 'Lose each in turn', study: 'contingency', tables }] : []),
    { label: 'Trip them all', study: 'cascade', tables },
    ...(grid.nodes.lon.some(Number.isFinite)
      ? [{ label: 'Find hotspots', study: 'hotspots', tables: { failed: 'failed' } }]
      : []),
  ]
}

export function stageLayer(grid: Grid, sites: InsulatorSite[]): Layer {
  const classes = STAGES.map((_, stage) => ({
    label: stageName(stage),
    colour: STAGE_COLOURS[stage],
    weight: [0.8, 1, 1.2, 1.8, 2.2][stage],
  }))
  function paint(count: number, kind: 'node' | 'line'): Paint | undefined {
    const own = sites.filter((site) => site[kind] >= 0)
    const values = new Float32Array(count).fill(NaN)
    for (const site of own) values[site[kind]] = site.stage
    return own.length ? { title: 'Worst stage', values, scale: { kind: 'classes', classes } } : undefined
  }
  return {
    id: 'stages',
    title: 'Worst stage',
    nodes: paint(grid.nodes.count, 'node'),
    lines: paint(grid.lines.count, 'line'),
  }
}
