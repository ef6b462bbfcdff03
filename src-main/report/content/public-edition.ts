import { cellToBoundary, cellToLatLng, latLngToCell } from 'h3-js'
import { extent } from '../../engine/arrays'
import { greatestExtentKm } from '../../engine/spatial/extent'
import { edgeKm, resolutionFor } from '../../engine/spatial/hotspots'
import { loadTowns } from '../../formats/gis/atlas'
import type { Towns } from '../../grid/atlas'
import { textColumn } from '../../grid/columns/text-builder'
import { textAt, textCount } from '../../grid/columns/text-column'
import type { Grid } from '../../grid/grid'
import { locatedNodes } from '../../grid/topology'
import { AS_READ } from '../../project/scenarios'
import type { Chart } from '../../results/charts/chart'
import type { Findings } from '../../results/findings'
import { boxOfPath, xNear } from '../../results/map/geometry'
import { yOfLat } from '../../results/map/mercator'
import { formatNumber } from '../../results/sentences/phrases'
import { cellAt, rowCount, type Column, type Table } from '../../results/tables/table'
import type { Figure, Section, Subject } from '../model'
import { drawnGeometry, mapFigure, type MapSettings } from './figures'

const WITHHELD = '[name withheld]'
const SMALLEST_CELL_KM = 3
const CELLS_ACROSS = 30
/** Shorter ids, such as `A`, would match ordinary words and stages. */
const SHORTEST_NAME = 3

/**
 * Takes assets out of a report. Whatever refers to a node or line is dropped by its kind; as a second guard, any
 * name or id of the grids that still turns up in a text is struck out.
 */
export class Censor {
  private readonly names = new Set<string>()
  private readonly scenarios: string[] = []
  private longest = 0

  constructor(grids: Grid[]) {
    for (const column of grids.flatMap(({ nodes, lines }) => [nodes.name, nodes.id, lines.name, lines.id]))
      for (let row = 0; column && row < textCount(column); row++) {
        const name = textAt(column, row).trim()
        if (name.length < SHORTEST_NAME || !/\p{L}/u.test(name)) continue
        this.names.add(name)
        this.longest = Math.max(this.longest, name.length)
      }
  }

  readonly text = (text: string): string => {
    const inWord = (at: number): boolean => /[\p{L}\p{N}]{2}/u.test(text.slice(Math.max(0, at - 1), at + 1))
    let censored = ''
    for (let start = 0; start < text.length;) {
      let end = inWord(start) ? start : Math.min(text.length, start + this.longest)
      while (end > start && !(this.names.has(text.slice(start, end)) && !inWord(end))) end--
      censored += end > start ? WITHHELD : text[start]
      start = Math.max(end, start + 1)
    }
    return censored
  }

  /** The towns that no asset is named after. */
  towns(): Towns {
    const towns = loadTowns()
    const names = Array.from(towns.lon, (_, town) => textAt(towns.name, town))
    return { ...towns, name: textColumn(names.map((name) => (this.names.has(name) ? '' : name))) }
  }

  private chart(chart: Chart): Chart {
    const series = chart.series.map((series) => ({ ...series, name: this.text(series.name) }))
    const { categories } = chart.x
    return {
      ...chart,
      title: this.text(chart.title),
      series,
      x: { ...chart.x, categories: categories?.map(this.text) },
    }
  }

  /** A table with a row for each asset goes whole, since its figures could single one out. */
  table(table: Table): Table[] {
    const isAsset = (column: Column): boolean =>
      column.kind === 'node' || column.kind === 'line' || (column.kind === 'text' && !!column.sensitive)
    if (table.raw || table.columns.some(isAsset)) return []
    const columns = table.columns
      .filter(({ key }) => !['lon', 'lat', table.place?.lon, table.place?.lat].includes(key))
      .map((column): Column => {
        if (column.kind === 'category') return { ...column, labels: column.labels.map(this.text) }
        if (column.kind !== 'text') return column
        return {
          ...column,
          values: Array.from({ length: rowCount(table) }, (_, row) =>
            this.text(String(cellAt(column, row, undefined))),
          ),
        }
      })
    return [{ ...table, title: this.text(table.title), columns }]
  }

  private findings({ figures, curve, nothingFound, confidence, evidence, measures }: Findings): Findings {
    return {
      ...{ curve, nothingFound, evidence },
      figures: figures?.map(({ label, value }) => ({ label: this.text(label), value })),
      confidence: confidence && this.text(confidence),
      // That it is a plan stays known, and its measures do not.
      measures: measures && [],
    }
  }

  /** A scenario may well be named after the asset that it changes, even by a bare number. */
  private kept(kept: NonNullable<Section['kept']>): Section['kept'] {
    const { name, changes } = kept.scenario
    if (!this.scenarios.includes(name) && changes.length > 0) this.scenarios.push(name)
    const neutral = changes.length > 0 ? `Scenario ${this.scenarios.indexOf(name) + 1}` : AS_READ.name
    return { ...kept, name: undefined, scenario: { name: neutral, changes } }
  }

  subject(subject: Subject): Subject {
    const sections = subject.sections.map(({ study, result, kept }): Section => ({
      study,
      kept: kept && this.kept(kept),
      command: `gridscope ${study} …`,
      warnings: [],
      result: {
        headline: this.text(result.anonymous ?? result.headline),
        summary: result.summary,
        findings: result.findings && this.findings(result.findings),
        tables: result.tables.flatMap((table) => this.table(table)),
        charts: result.charts.map((chart) => this.chart(chart)),
        layers: [],
      },
    }))
    return { ...subject, sections }
  }
}

/** The critical nodes counted in coarse cells. The grid itself is not drawn, since a vector map gives exact places. */
export function coarseMap(grid: Grid, critical: Int32Array, settings: MapSettings): Figure | undefined {
  const { schematic, meridian } = drawnGeometry(grid)
  if (schematic) return undefined
  const { lon, lat } = grid.nodes
  const located = locatedNodes(grid)
  const resolution = resolutionFor(
    Math.max(SMALLEST_CELL_KM, greatestExtentKm(grid.nodes, located) / CELLS_ACROSS),
  )
  const cellOf = (node: number): string => latLngToCell(lat[node], lon[node], resolution)
  const counts = new Map<string, number>()
  for (const node of critical)
    if (!Number.isNaN(lon[node])) counts.set(cellOf(node), (counts.get(cellOf(node)) ?? 0) + 1)
  if (counts.size === 0) return undefined

  // In the cells' own order, so that the file does not even say which was attacked first.
  const cells = [...counts.keys()].sort()
  const shapes = cells.map((cell) => ({
    lon: cellToLatLng(cell)[1],
    lat: cellToLatLng(cell)[0],
    rings: [cellToBoundary(cell, true)],
  }))
  const values = cells.map((cell) => counts.get(cell) ?? 0)
  const box = boxOfPath(
    shapes.flatMap(({ rings }) =>
      rings[0].flatMap(([east, north]) => [xNear(east, meridian), yOfLat(north)]),
    ),
  )
  const [noPoints, noLines] = [new Float64Array(0), new Int32Array(0)]
  const geometry = {
    x: noPoints,
    y: noPoints,
    from: noLines,
    to: noLines,
    inService: new Uint8Array(0),
    box,
    schematic,
    meridian,
    credit: grid.credit,
  }
  const areas = {
    title: 'Critical nodes in each area',
    shapes,
    values,
    scale: { kind: 'sequential', min: 1, max: extent(values)[1] } as const,
  }
  const caption = `Each area is about ${formatNumber(Number((2 * edgeKm(resolution)).toPrecision(2)))} km across.`
  return {
    ...mapFigure(geometry, { id: 'coarse', title: 'Where the grid breaks', areas }, settings),
    caption,
  }
}
