import type { Change } from '../grid/changes/changes'
import type { KeyFigure } from './key-figures'
import type { Shape } from './layer'

/**
 * What a result found, in typed form. The report, comparisons and later studies read this, never the result's charts.
 */
export interface Findings {
  /** The study found nothing to act on, so a report does not count it among its findings. */
  nothingFound?: boolean
  /** Short sentences for a lay reader, which follow the headline where it leads a report. They hold no method. */
  context?: string[]
  /** What was studied, such as “Ike 2008”, where the study's title would not tell its runs apart. */
  subject?: string
  /** Its place on page one, where it matters more or less than the study's usual result. */
  rank?: number
  /** The grid's outage log contradicts its failure rates, so no advice that rests on them is given. */
  refutesRates?: boolean
  /** How sure this result is, with its own figures, such as a range. It takes the place of the study's caveat. */
  confidence?: string
  /** The ids of the evidence that a lay reader should see; by default the first layer and the first table. */
  evidence?: Evidence
  /** For a study that answers several questions: each further answer gets a line on page one, and a chapter of the brief. */
  further?: FurtherFinding[]
  /** The few numbers by which two runs of the study are compared, the most telling first. */
  figures?: KeyFigure[]
  /** The nodes whose loss matters most, and a sentence that says in what sense. */
  critical?: { nodes: Int32Array; meaning: string }
  hotspots?: Shape[]
  /** What a legend calls the hotspots, since they may be corridors, or not significant. */
  hotspotLabel?: string
  /** What the study proposes. It can be kept as a scenario. */
  measures?: Change[]
  /** The failure that the study found or was given, such as its worst outage. It can be kept as a scenario too. */
  failure?: { name: string; changes: Change[] }
  /** The damage that the study was given, with the switching that answers it. It can be kept as a scenario too. */
  switching?: Change[]
  /** What each region loses. */
  regions?: RegionLoss[]
  /** The curve that stands for the result: a chart's id, and the name of one of its series. */
  curve?: { chart: string; series: string }
}

export interface Evidence {
  layer?: string
  chart?: string
  table?: string
  /** The keys of the table's columns to show, if not its first. */
  columns?: string[]
}

export interface FurtherFinding {
  topic: string
  /** One finding, for page one. */
  sentence: string
  /** What its chapter adds. */
  detail?: string
  /** What a public report says in place of both, if they name an asset or a small place. */
  anonymous?: string
  /** Only what is named here is shown. */
  evidence: Evidence
}

export interface RegionLoss {
  name: string
  unservedMw: number
  customersOut?: number
}
