import { cellToBoundary, cellToLatLng, latLngToCell } from 'h3-js'
import { extent, indices } from '../../engine/arrays'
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
import type { Layer } from '../../results/layer'
import { formatNumber } from '../../results/sentences/phrases'
import { cellAt, rowCount, type Column, type Table } from '../../results/tables/table'
import { rareCauses } from '../../studies/shared/record/causes'
import type { Figure, Section, Subject } from '../model'
import { drawnGeometry, emptyGeometryAround, mapFigure, type MapSettings } from './figures'

const WITHHELD = '[name withheld]'
const SMALLEST_CELL_KM = 3
const CELLS_ACROSS = 30
/** Shorter ids, such as `A`, would match ordinary words and stages. */
const SHORTEST_NAME = 3

const isInsideWord = (text: string, at: number): boolean =>
  /[\p{L}\p{N}]{2}/u.test(text.slice(Math.max(0, at - 1), at + 1))

/** A chart with a named bar for each asset, which would single them out as a table's rows do. */
const ranksAssets = ({ x, series, sensitive }: Chart): boolean =>
  sensitive ?? (!!x.categories && series.some(({ nodes }) => nodes))

const shownAmong = (withheld: Uint8Array): Int32Array =>
  indices(withheld.length).filter((at) => !withheld[at])

function columnAt(column: Column, rows: Int32Array): Column {
  if (column.kind === 'text')
    return { ...column, values: Array.from(rows, (row) => String(cellAt(column, row, undefined))) }
  return { ...column, values: Array.from(rows, (row) => column.values[row]) } as Column
}

/** A table that says which of its rows are unsafe loses those, and its columns of assets. */
function withoutWithheld({ withheld, ...table }: Table, isAsset: (column: Column) => boolean): Table {
  if (!withheld) return table
  const rows = shownAmong(withheld)
  return {
    ...table,
    columns: table.columns.filter((column) => !isAsset(column)).map((column) => columnAt(column, rows)),
  }
}

/** Of a layer, only areas that say which of them are unsafe are kept, without those and without names. */
function publicAreas({ id, title, areas }: Layer): Layer[] {
  const shown = Array.from(areas?.withheld ? shownAmong(areas.withheld) : [])
  if (!areas || shown.length === 0) return []
  const values = shown.map((shape) => areas.values[shape])
  const shapes = shown.map((shape) => ({ ...areas.shapes[shape], name: undefined }))
  return [{ id, title, areas: { ...areas, values, shapes, withheld: undefined } }]
}

/**
 * Takes assets out of a report. Whatever refers to a node or line is dropped by its kind; as a second guard, any
 * name or id of the grids that still turns up in a text is struck out.
 */
export class Censor {
  private readonly names = new Set<string>()
  private readonly scenarioNames: string[] = []
  private longestName = 0

  constructor(grids: Grid[]) {
    const columns = grids.flatMap(({ nodes, lines }) => [nodes.name, nodes.id, lines.name, lines.id])
    for (const column of columns.filter((column) => column !== undefined))
      for (let row = 0; row < textCount(column); row++) this.addName(textAt(column, row).trim())
    for (const column of grids.flatMap(({ log }) => [log?.feeder, log?.line, log?.node]))
      for (const name of column?.labels ?? []) this.addName(name)
    for (const name of grids.flatMap(({ log }) => (log ? rareCauses(log) : []))) this.addName(name)
  }

  private addName(name: string): void {
    if (name.length < SHORTEST_NAME || !/\p{L}/u.test(name)) return
    this.names.add(name)
    this.longestName = Math.max(this.longestName, name.length)
  }

  /** The end of the longest name that starts at `start` and is made of whole words. Without one, `start` itself. */
  private nameEnd(text: string, start: number): number {
    if (isInsideWord(text, start)) return start
    for (let end = Math.min(text.length, start + this.longestName); end > start; end--)
      if (this.names.has(text.slice(start, end)) && !isInsideWord(text, end)) return end
    return start
  }

  readonly text = (text: string): string => {
    let censored = ''
    for (let start = 0; start < text.length;) {
      const end = this.nameEnd(text, start)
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

  /**
   * The censored table, or none. A table with a row for each asset is dropped whole, since its figures could single
   * one out.
   */
  table(whole: Table): Table[] {
    const isAsset = (column: Column): boolean =>
      column.kind === 'node' || column.kind === 'line' || (column.kind === 'text' && !!column.sensitive)
    const table = withoutWithheld(whole, isAsset)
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

  private findings({
    figures,
    curve,
    nothingFound,
    rank,
    confidence,
    evidence,
    further,
    measures,
  }: Findings): Findings {
    return {
      curve,
      nothingFound,
      rank,
      evidence,
      further: further
        ?.map(({ anonymous, detail, ...finding }) => ({
          ...finding,
          sentence: this.text(anonymous ?? [finding.sentence, detail].filter(Boolean).join(' ')),
        }))
        .filter(({ sentence }) => sentence),
      figures: figures?.map((figure) => ({
        ...figure,
        label: this.text(figure.label),
        caption: figure.caption && this.text(figure.caption),
      })),
      confidence: confidence && this.text(confidence),
      // The empty list still marks the result as a plan, without giving its measures away.
      measures: measures && [],
    }
  }

  /** Gives the scenario a neutral name. Its own may be that of the asset it changes, even a bare number. */
  private kept(kept: NonNullable<Section['kept']>): Section['kept'] {
    const { name, changes } = kept.scenario
    if (!this.scenarioNames.includes(name) && changes.length > 0) this.scenarioNames.push(name)
    const neutral = changes.length > 0 ? `Scenario ${this.scenarioNames.indexOf(name) + 1}` : AS_READ.name
    return { ...kept, name: undefined, scenario: { name: neutral, changes } }
  }

  subject(subject: Subject): Subject {
    const sections = subject.sections.map(({ study, result, kept }): Section => ({
      study,
      kept: kept && this.kept(kept),
      command: `gridscope ${study} …`,
      warnings: [],
      towns: result.layers.some(({ areas }) => areas?.withheld) ? this.towns() : undefined,
      result: {
        headline: this.text(result.anonymous ?? result.headline),
        observed: result.observed,
        summary: result.summary,
        findings: result.findings && this.findings(result.findings),
        tables: result.tables.flatMap((table) => this.table(table)),
        charts: result.charts.filter((chart) => !ranksAssets(chart)).map((chart) => this.chart(chart)),
        layers: result.layers.flatMap(publicAreas),
      },
    }))
    return { ...subject, sections, sideSources: undefined }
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

  // The cells are sorted, so that the file does not even say which was attacked first.
  const cells = [...counts.keys()].sort()
  const shapes = cells.map((cell) => ({
    lon: cellToLatLng(cell)[1],
    lat: cellToLatLng(cell)[0],
    rings: [cellToBoundary(cell, true)],
  }))
  const values = cells.map((cell) => counts.get(cell) ?? 0)
  const geometry = emptyGeometryAround(shapes, meridian, grid.credit)
  const areas = {
    title: 'Critical nodes in each area',
    shapes,
    values,
    scale: { kind: 'sequential', min: 1, max: extent(values)[1] } as const,
  }
  const caption = `Each area is about ${formatNumber(Number((2 * edgeKm(resolution)).toPrecision(2)))} km across.`
  return mapFigure(
    geometry,
    { id: 'coarse', title: 'Where the grid breaks', areas },
    { ...settings, caption },
  )
}
