// What the handler and the window say to each other.
import type { DeviceKind } from '../engine/feeders/devices'
import type { Asset } from '../grid/changes/changes'
import type { Health, ImportFinding } from '../grid/grid'
import type { WindowState } from '../project/project'
import type { Chart } from '../results/charts/chart'
import type { MapElement } from '../results/map/spatial-index'
import type { Action, Answer } from '../results/result'
import type { Table } from '../results/tables/table'
import type { Sample } from '../samples/sample'
import type { Field, Values } from '../studies/parameters'
import type { Study } from '../studies/study'

export interface StudyInfo extends Pick<Study, 'name' | 'title' | 'question' | 'group' | 'method' | 'terms'> {
  fields: Field[]
  /** The study can run with no grid open. */
  standsAlone: boolean
}

export interface Catalogue {
  version: string
  studies: StudyInfo[]
  /** The names of the studies that answer the commonest questions, in order. */
  leadingStudies: string[]
  /** The name of the study that an outage log opens with. */
  logStudy: string
  readFields: Field[]
  reportFields: Field[]
  samples: Pick<Sample, 'name' | 'title' | 'description'>[]
  /** The host shows the system's own dialogs for opening and saving. */
  nativeDialogs: boolean
}

export interface LogInfo {
  rows: number
  /** As 2024-07-08. */
  firstDay: string
  lastDay: string
  /** "from 2021 to 2023". */
  period: string
  has: { places: boolean; customers: boolean }
  /** The commonest first. */
  causes: { label: string; rows: number }[]
}

export interface GridInfo {
  /** Changes whenever the map must be fetched again. */
  revision: number
  /** Changes when another grid is opened. */
  opening: number
  name: string
  synthetic: boolean
  credit?: string
  estimated?: string
  schematic: boolean
  nodes: number
  lines: number
  electrical: boolean
  hasLoad: boolean
  hasSources: boolean
  hasDevices: boolean
  /** The nodes' further columns that hold numbers. */
  nodeColumns: string[]
  log?: LogInfo
  /** There is a log, and no nodes or lines. */
  isLogAlone: boolean
  /** There are places with customers, and no lines or sources. */
  isPlacesAlone: boolean
  /** False for a log alone that has no places. */
  hasMap: boolean
  /** Changes with the active scenario's new lines, and so with the length of every layer of lines. */
  newLines: string
  findings: (ImportFinding & { message: string })[]
  health?: Health & { sentence: string }
  /** The positions of what the active scenario switches off. */
  edits: { nodes: number[]; lines: number[] }
  scenarios: ScenarioInfo[]
  /** The active scenario's id. */
  scenario: number
  /** The active scenario's first changes, in words. */
  changes: string[]
  canUndo: boolean
  canRedo: boolean
  /** The grid was read from files, so its import can be reviewed. */
  hasFiles: boolean
  /** For each study that cannot run on this grid, the reason. */
  lacks: Record<string, string>
  /** For each study that can run, the values that its form starts from. */
  suggested: Record<string, Values>
}

export interface ScenarioInfo {
  id: number
  name: string
  changeCount: number
  brief: string
}

export interface ProjectInfo {
  /** Changes when other work is opened. */
  id: string
  fileName: string
  /** The window's settings and view, as it last reported them. */
  windowState?: WindowState
  /** The former name of `windowState`, kept for clients that still read it. */
  desk?: WindowState
  unsaved: boolean
  /** Saving writes the file that was opened. */
  savesInPlace: boolean
  /** Why unsaved work cannot be backed up, if it cannot. */
  backupProblem?: string
}

export interface RunInfo {
  id: number
  number: number
  name?: string
  study: string
  seed: number
  values: Values
  subject?: string
  headline: string
  observed?: boolean
  scenario: { id: number; name: string; deleted: boolean }
  /** The run's scenario has been edited since. */
  outdated: boolean
}

export interface ResultOutline extends Answer {
  subject?: string
  charts: Chart[]
  tables: TableInfo[]
  layers: { id: string; title: string; beside?: string }[]
  actions: Action[]
  derived?: string
  /** What can be kept as a scenario: a plan, or the failure of this name. */
  offers: { measures: boolean; failure?: string; switching?: boolean }
}

export interface ResultInfo extends ResultOutline, RunInfo {
  command: string
  warnings: string[]
  seconds: number
  /** The run's changes differ from the active scenario's. */
  stale: boolean
}

export interface TableInfo extends Pick<Table, 'id' | 'title' | 'rank' | 'raw' | 'leads'> {
  rows: number
  columns: { key: string; title: string; numeric: boolean }[]
  /** The positions of the columns, and of a row's cells, in the order in which the window shows them. */
  order: number[]
  drills: boolean
  /** The id of the table that a row's detail brings to the front. */
  opens?: string
}

export interface ShownRow {
  row: number
  cells: string[]
  nodes: number[]
  lines: number[]
  place?: { lon: number; lat: number }
}

export interface WorkspaceState {
  grid?: GridInfo
  project: ProjectInfo
  /** One result for each study: its latest in the active scenario, or else its latest of all. */
  results: ResultInfo[]
  runs: RunInfo[]
}

export interface StudyRequest {
  study: string
  /** File parameters hold handles. */
  values: Values
  seed?: number
}

export interface NamedElement extends MapElement {
  label: string
}

/** What stands at one end of a line. */
export interface EndDevice {
  device: DeviceKind
  isOpen: boolean
}

export interface LineDevices {
  /** At the line's `from` end, and at its `to` end. */
  ends: [EndDevice, EndDevice]
  /** Undefined where it is not known. */
  switchHours?: number
}

export interface ElementDetails extends NamedElement {
  /** How a parameter names the element: by a node's id, or a line's number. */
  reference: string
  switchedOff: boolean
  hardened: boolean
  /** The element's figures in the result that is on the map. */
  found: [name: string, value: string][]
  /** The generators and loads at a node. A generator `forms` a grid, or else follows it. */
  equipment: { asset: Asset; label: string; inService: boolean; forms?: boolean }[]
  /** Only a line has them. */
  devices?: LineDevices
  /** How often it fails, for how long, and how surely its devices work. */
  failureFacts: [name: string, value: string][]
  facts: [name: string, value: string][]
  /** A line's ends, or a node's lines. */
  related: NamedElement[]
}

export interface NamedTown {
  label: string
  lon: number
  lat: number
}

export interface SiteBranch {
  line: number
  inService: boolean
  /** The flow away from the site, or from a tie's upper bus. NaN without a power flow. */
  mw: number
  loadingPct: number
  /** The site's own end of a line that leaves it, or the upper and lower ends of a tie. */
  ends: EndDevice[]
}

/** Buses that stand together, the highest voltage first. */
export interface Site {
  buses: {
    node: number
    label: string
    kv: number
    vmPu: number
    generates: boolean
    draws: boolean
    feeders: (SiteBranch & { label: string })[]
  }[]
  /** Transformers and couplers, between two positions in `buses`. */
  ties: (SiteBranch & { upper: number; lower: number })[]
}

export interface TileInfo {
  name: string
  minZoom: number
  maxZoom: number
  credit: string
}

export interface Background {
  hasShapes: boolean
  credit?: string
  tiles?: TileInfo
}
