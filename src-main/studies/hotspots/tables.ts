import { gather, nonZeroPositions } from '../../engine/arrays'
import { capitalised } from '../../results/sentences/phrases'
import { numberColumn, rowCount, type Column, type Table } from '../../results/tables/table'
import type { NamedCells } from '../shared/cell-shapes'
import { isObserved, type FailedSet } from '../shared/failed-set/failed-set'
import { failuresNoun } from '../shared/failed-set/sentences'
import { shareOfSets, type HotspotAnalysis } from './analysis'
import type { NamedArea, NamedHotspot } from './areas'

function placeTable(id: string, title: string, places: NamedCells[], figures: Column[]): Table {
  return {
    id,
    title,
    place: { lon: 'lon', lat: 'lat' },
    columns: [
      { key: 'rank', title: 'Rank', kind: 'number', values: places.map((_, i) => i + 1) },
      { key: 'name', title: 'Near', kind: 'text', values: places.map(({ name }) => name) },
      ...figures,
      { key: 'lon', title: 'Longitude', kind: 'number', format: 3, values: places.map(({ lon }) => lon) },
      { key: 'lat', title: 'Latitude', kind: 'number', format: 3, values: places.map(({ lat }) => lat) },
    ],
  }
}

const significantColumn = (areas: NamedArea[]): Column => ({
  key: 'significant',
  title: 'Significant',
  kind: 'boolean',
  values: Uint8Array.from(areas, (area) => Number(area.significant)),
})

const shareColumn = (values: ArrayLike<number>): Column =>
  numberColumn('share', 'Share of sets', values, 'percent')

const failedTitle = (failed: FailedSet): string =>
  capitalised(failed.repeats ? failuresNoun(failed) : failed.adjective)

function hotspotTable({ failed, hotspots, areas }: HotspotAnalysis): Table {
  const each = (key: keyof NamedHotspot): number[] => hotspots.map((hotspot) => Number(hotspot[key]))
  const exposure = failed.repeats?.exposure
  const table = placeTable('hotspots', 'Significant hotspots', hotspots, [
    numberColumn('failed', failedTitle(failed), each('failed')),
    numberColumn('nodes', 'Nodes', each('nodes')),
    ...(exposure?.byNode ? [numberColumn('exposure', capitalised(exposure.unit), each('exposure'))] : []),
    numberColumn('expected', 'By chance', each('expected'), 1),
    numberColumn('gi_star', 'Strength (Gi*)', each('giStar'), 1),
    numberColumn('p_value', 'p-value', each('pValue')),
  ])
  // Even when empty, this table stays first for files. Marking it raw leads a person to the table that has rows.
  return hotspots.length === 0 && areas.length > 0 ? { ...table, raw: true } : table
}

function concentrationTable({ failed, areas }: HotspotAnalysis): Table {
  const counts = areas.map(({ meanCount }) => meanCount)
  return placeTable('concentrations', 'Concentrations', areas, [
    numberColumn('failed', failedTitle(failed), counts),
    significantColumn(areas),
  ])
}

function corridorTable({ areas }: HotspotAnalysis): Table {
  const counts = areas.map(({ meanCount }) => meanCount)
  return placeTable('corridors', 'Corridors', areas, [
    shareColumn(areas.map(({ share }) => share)),
    numberColumn('mean_nodes', 'Nodes per set', counts, 1),
    significantColumn(areas),
  ])
}

function nodeTable({ failed }: HotspotAnalysis): Table {
  const shares = shareOfSets(failed)
  const nodes = nonZeroPositions(shares)
  return {
    id: 'nodes',
    title: 'Nodes most often taken',
    rank: { by: 'share', descending: true },
    columns: [
      { key: 'node', title: 'Node', kind: 'node', values: nodes },
      shareColumn(gather(shares, nodes)),
    ],
  }
}

/** An area of real failures may hold just one home, so a public report gets none of them. */
const withheldWhole = (table: Table): Table => ({
  ...table,
  withheld: new Uint8Array(rowCount(table)).fill(1),
})

export function hotspotsTables(analysis: HotspotAnalysis): Table[] {
  if (analysis.hasCorridors) return [hotspotTable(analysis), corridorTable(analysis), nodeTable(analysis)]
  const tables = [hotspotTable(analysis), concentrationTable(analysis)]
  return isObserved(analysis.failed) ? tables.map(withheldWhole) : tables
}
