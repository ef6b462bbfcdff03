import type * as z from 'zod'
import type { EventKind } from '../formats/hazard/file-facts'
import type { ReadOptions } from '../formats/import/read-grid'
import type { TableSettings } from '../formats/side-tables/read-table'
import type { Change } from '../grid/changes/changes'
import { isLogAlone, type Grid } from '../grid/grid'
import type { Message } from '../messages'
import type { Findings } from '../results/findings'
import type { Json } from '../results/json'
import type { Answer, Figures, Result } from '../results/result'
import type { Table } from '../results/tables/table'
import type { Compute, Progress } from '../task'

export const LOG_IS_NO_GRID =
  'This is an outage log, and no grid. Study it with “outages”, or open it together with the files of its grid.'

/** An analysis, declared once: its command, flags, form, validation and report section all follow from this. */
export interface Study<Shape extends z.ZodRawShape = z.ZodRawShape> {
  /** The command, and the name of the file `NAME/NAME.study.ts` whose default export this is. */
  name: string
  title: string
  /** What it answers, as a user would ask it. */
  question: string
  group: 'Structure' | 'Failure' | 'Electrical' | 'Backbone' | 'Insulators' | 'Planning'
  /** Its place in its group. */
  order: number
  /** Arguments for `--help`, after `gridscope NAME`. */
  example: string
  /** How it is computed and what it cannot say, in plain sentences, for the window and the report's appendix. */
  method: string
  /** Terms that its results use, each explained in a sentence. */
  terms?: Record<string, string>
  /** Each parameter carries `.meta()` with a `ParameterMeta`; `maxKm` becomes `--max-km`. */
  parameters: z.ZodObject<Shape>
  /** Set if the command's inputs are not the grid: they fill this file parameter, and `--grid` names a grid. */
  inputsFill?: string
  /** Set if the study nearly always needs the pool, so that its threads start while the grid is read. */
  parallel?: boolean
  /** Set if the study never looks at impedances, so that an OpenDSS feeder is read without working them out. */
  needsNoImpedances?: boolean
  /** Set if an outage log is enough for it, without any grid. */
  takesLogAlone?: boolean
  /** What this grid lacks for the study, as a sentence with the remedy; undefined if it can run. */
  lacks?(grid: Grid): string | undefined
  /** What the window's form and a report start from on this grid, where the command's defaults serve them badly. */
  suggested?(grid: Grid): Partial<z.input<z.ZodObject<Shape>>>
  report?: ReportRole<Partial<z.input<z.ZodObject<Shape>>>>
  run(context: StudyContext, parameters: z.output<z.ZodObject<Shape>>): Promise<Outcome>
}

/** A study's part in a report. One without a role gets its chapter, and comes last on page one. */
export interface ReportRole<Values> {
  /** Its headline's place on page one. The lowest rank comes first, and goes to what a decision maker needs most. */
  rank: number
  /** Its finding belongs in the brief for a policy maker, under this heading. Without one, it stays in the annex. */
  topic?: string
  /** How far a lay reader may trust it, in one or two short sentences. */
  caveat?: string
  /** The cause of outages that it models. Page one names those that no study of the report does. */
  covers?: 'hazards' | 'faults' | 'overloads' | 'cascades'
  /** The ids of charts and tables that are not worth paper, such as a solver's convergence. */
  leavesOut?: string[]
  /** How many charts and tables its chapter shows, if not four and three. */
  most?: { charts: number; tables: number }
  /**
   * The values, over the suggested ones, with which a default report runs it on this grid; undefined to leave it out.
   * `asked` are the studies that the user added to that report.
   */
  usual?(grid: Grid, asked: SectionRequest[]): Values | undefined
  /** It is repeated on the second grid of a comparison. */
  compared?: boolean
  /** Its chapter shows the grid itself. */
  showsGrid?: boolean
}

/** A study that a report is to run. */
export interface SectionRequest {
  study: string
  values: Record<string, Json | undefined>
  /** Nobody asked for it, so the report goes on without it if it cannot run. */
  isUnasked?: boolean
}

export interface ParameterMeta {
  label: string
  help: string
  unit?: string
  /** A better name than its key, for its flag and in scripts. The key goes on working, and projects are saved with it. */
  renamedTo?: string
  /** A one-letter flag. */
  short?: string
  /** This parameter is unused once any of these is given, and the form then disables it. */
  unusedWith?: string | string[]
  /** This parameter counts only if one of these is given. Until then the form leaves it out. */
  onlyWith?: string[]
  /** The key of a parameter that is an alternative to this one. In the form, giving either clears the other. */
  excludes?: string
  /** Names that a file parameter takes in place of a file. */
  presets?: string[]
  /** It takes a track or an area as WKT, which the window lets the user draw. */
  drawn?: boolean
  /** Text of several lines. */
  long?: boolean
  /** It leads the form on a grid with devices, and is folded away on any other. */
  forFeeders?: boolean
  /** It chooses among the rows of an outage log. The form offers it only with a log, and runs again when it is changed. */
  filtersLog?: boolean
  /** The form leaves it out for a log that lacks these. */
  needsInLog?: 'places' | 'customers'
  /** The kinds of event that it applies to. For any other, or none, the form leaves it out. */
  forEvents?: EventKind[]
  /**
   * What the form lists for it, in place of a box to type in: the storms or columns of the event's file, the columns of the
   * regions' file or else of the nodes, or those of the nodes.
   */
  lists?: 'storms' | 'event columns' | 'region columns' | 'node columns'
  /** Folded away in the form. */
  advanced?: boolean
  /** The fold that it then lies in, if not “More options”. */
  fold?: 'What if' | 'Prices'
  /**
   * What the text names, so that the window can offer a picker. `node`, `file` and `date` go on a string; `nodes`,
   * `lines`, `elements` (either), `files` and `causes` on an array of strings, which flags write with commas.
   */
  picks?: 'node' | 'nodes' | 'lines' | 'elements' | 'file' | 'files' | 'date' | 'causes'
}

export interface StudyContext {
  /** The grid, read on first use, with any further options of that call. Throws an InputError if there is none. */
  grid(further?: ReadOptions): Promise<Grid>
  hasGrid: boolean
  /** The grid's files and how to read them, for a study that streams. Empty if the grid is only in memory. */
  inputs: string[]
  readOptions: ReadOptions
  /** The CSV file that the first table goes to, for a study that streams it there itself. */
  out?: string
  /** The changes that were made to the grid as read, once it has been asked for. */
  changes(): readonly Change[]
  compute: Compute
  seed: number
  /** This study's last result in the window, for showing what an edit changed. */
  previous?: Result
  progress(progress: Progress): void
  warn(message: Message): void
}

/** A result whose bulky parts are built only if someone looks at them. */
export interface Outcome extends Answer {
  tables(): Table[] | Promise<Table[]>
  figures(): Figures | Promise<Figures>
  findings?(): Findings
  /** For a study that never read the whole grid: the grid that its `node` columns refer to. */
  grid?: Grid
}

export function defineStudy<Shape extends z.ZodRawShape>(study: Study<Shape>): Study<Shape> {
  return study
}

/** Why the study cannot run on this grid, with the remedy; undefined if it can. */
export function lackOf(study: Study, grid: Grid): string | undefined {
  return isLogAlone(grid) && !study.takesLogAlone ? LOG_IS_NO_GRID : study.lacks?.(grid)
}

/** For reading a study's side tables as its grid is read. */
export const tableSettings = ({ readOptions, compute, warn }: StudyContext): TableSettings => ({
  options: readOptions,
  compute,
  warn,
})

/** Whether a study's result says so when the grid's impedances are only estimated. */
export const saysIfEstimated = ({ group, needsNoImpedances }: Study): boolean =>
  !needsNoImpedances && ['Electrical', 'Failure', 'Planning'].includes(group)
