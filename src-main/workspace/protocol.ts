// What the handler and the window say to each other.
import type { ImportFinding } from '../grid/grid'
import type { Edits } from '../grid/edits'
import type { Chart } from '../results/chart'
import type { Element } from '../results/map/spatial-index'
import type { Action, Answer } from '../results/result'
import type { Table } from '../results/table'
import type { Sample } from '../samples/sample'
import type { Field, Values } from '../studies/parameters'
import type { Study } from '../studies/study'
import type { ProjectInfo } from './project/projects'

export interface StudyInfo extends Pick<Study, 'name' | 'title' | 'question' | 'group' | 'method' | 'terms'> {
  fields: Field[]
  /** It can run with no grid open. */
  standsAlone: boolean
}

export interface Catalogue {
  version: string
  studies: StudyInfo[]
  readFields: Field[]
  reportFields: Field[]
  samples: Pick<Sample, 'name' | 'title' | 'description'>[]
}

export interface GridInfo {
  /** Changes whenever the map must be fetched again. */
  revision: number
  /** Changes when another grid is opened. */
  opening: number
  name: string
  synthetic: boolean
  schematic: boolean
  nodes: number
  lines: number
  findings: ImportFinding[]
  edits: Edits
  canUndo: boolean
  /** It was read from files, so its import can be reviewed. */
  hasFiles: boolean
  /** By study: why it cannot run on this grid. */
  lacks: Record<string, string>
}

export interface ResultInfo extends Answer {
  id: number
  study: string
  values: Values
  command: string
  warnings: string[]
  seconds: number
  /** The grid has been edited since. */
  stale: boolean
  charts: Chart[]
  tables: TableInfo[]
  layers: { id: string; title: string; beside?: string }[]
  actions: Action[]
  derived?: string
}

export interface TableInfo extends Pick<Table, 'id' | 'title' | 'rank' | 'raw'> {
  rows: number
  columns: { key: string; title: string; numeric: boolean }[]
  drills: boolean
}

export interface TableRow {
  row: number
  cells: string[]
  nodes: number[]
  lines: number[]
  place?: { lon: number; lat: number }
}

export interface WorkspaceState {
  grid?: GridInfo
  project: ProjectInfo
  results: ResultInfo[]
}

export interface StudyRequest {
  study: string
  /** File parameters hold handles. */
  values: Values
  seed?: number
}

export interface ElementLink extends Element {
  label: string
}

export interface ElementDetails extends ElementLink {
  /** What a parameter names it by: a node's id, or a line's number. */
  reference: string
  switchedOff: boolean
  facts: [name: string, value: string][]
  /** A line's ends, or a node's lines. */
  related: ElementLink[]
}
