import { InputError } from '../errors'
import { isLogAlone } from '../grid/grid'
import { caseMark } from '../grid/provenance'
import { gridLayer } from '../results/map/grid-layer'
import { rowCount, type Table } from '../results/tables/table'
import { allStudies } from '../studies/catalogue'
import type { Study } from '../studies/study'
import { appendix } from './chapters/appendix'
import { briefChapters } from './chapters/brief'
import { gridComparison, runComparisons, type Comparison } from './chapters/comparison'
import { limitsOfReport } from './chapters/confidence'
import { studyChapter, tableBlock } from './chapters/study-chapter'
import { summaryBlocks } from './chapters/summary-page'
import { findingsOf, topicsOf, type Topic } from './chapters/topics'
import { exposureByRegion, findingOf, overviewLayer, withProposedDevices } from './content/critical-nodes'
import {
  chartFigure,
  drawnGeometry,
  isWorthDrawing,
  mapFigure,
  sectionMap,
  type MapSettings,
} from './content/figures'
import { PAGE_HEIGHT } from './content/layout'
import { Censor, coarseMap } from './content/public-edition'
import { folderRemover, isOnlyAdvice, withoutOptions } from './content/reader-messages'
import { readLogo } from './inputs/sources'
import type { Chapter, Figure, Report, Section, Subject } from './model'
import type { ReportOptions } from './options'
import { readFont } from './writers/fonts'

const LAST_RANK = 1000
const TALLEST_CHART = 260

/** The first section that has a map of the grid. */
const mappedSection = (sections: Section[]): Section | undefined =>
  sections.find(({ result, ownGrid }) => result.layers.length && !ownGrid)

/**
 * Page one's map: the leading finding's own, or the overview of critical nodes, hotspots and plan if that finding has
 * critical nodes.
 */
function overviewMap(
  subject: Subject,
  leading: Section | undefined,
  censor: Censor | undefined,
  settings: MapSettings,
): Figure | undefined {
  const critical = leading?.result.findings?.critical ?? findingOf(subject, 'critical')
  const grid = leading?.grid ?? subject.grid
  if (!grid) return undefined
  if (censor) return critical && coarseMap(grid, critical.nodes, { ...settings, towns: censor.towns() })
  if (isLogAlone(grid) && !leading) return undefined
  const { layers = [], findings } = leading?.result ?? {}
  const overview = findings?.critical && critical && overviewLayer(subject, grid, critical.nodes)
  const layer =
    overview ?? layers.find(({ id }) => id === findings?.evidence?.layer) ?? layers.at(0) ?? gridLayer(grid)
  return mapFigure(drawnGeometry(grid), withProposedDevices(layer, subject, grid), {
    ...settings,
    caption: overview && critical?.meaning,
  })
}

function publicMap(section: Section, height: number): Figure | undefined {
  const layer = section.result.layers.at(0)
  return layer && sectionMap(section, layer, { height })
}

/** What stands in for the map of a log that has no places. */
function leadingChart({ result: { charts, findings } }: Section, height: number): Figure | undefined {
  const chart = findings?.further && charts.find(isWorthDrawing)
  return chart && chartFigure(chart, false, Math.min(height, TALLEST_CHART))
}

function titleOf({ grid }: Subject): string {
  if (!grid) return 'Gridscope report'
  return `${isLogAlone(grid) ? 'Outage record' : 'Grid resilience'}: ${grid.name}`
}

function regionTables({ grid, result }: Section): Table[] {
  const critical = result.findings?.critical
  const table = grid && critical && exposureByRegion(grid, critical.nodes)
  return table ? [table] : []
}

function namesOf(subjects: Subject[]): string[] {
  const names = subjects.map(({ grid }) => grid?.name ?? '')
  return names[0] === names[1] ? ['First grid', 'Second grid'] : names
}

/** The subjects with their sections in the order of importance, and their messages as a reader should get them. */
function subjectsForReaders(subjects: Subject[], ranked: Study[]): Subject[] {
  const { inText, inCommand } = folderRemover(subjects)
  return subjects.map(({ grid, sections, ...subject }) => ({
    ...subject,
    grid: grid && {
      ...grid,
      findings: grid.findings.map((finding) => ({
        ...finding,
        message: inText(withoutOptions(finding.message)),
      })),
    },
    sections: ranked.flatMap((study) =>
      sections
        .filter((section) => section.study === study.name)
        .map((section) => ({
          ...section,
          command: inCommand(section.command),
          warnings: section.warnings
            .filter((warning) => !isOnlyAdvice(warning))
            .map((warning) => inText(withoutOptions(warning, study))),
          result: { ...section.result, notes: section.result.notes?.map(inText) },
        })),
    ),
  }))
}

interface Material {
  /** The studies that were run, in the catalogue's order. */
  studies: Study[]
  /** The same studies, the most important first. */
  ranked: Study[]
  /** The subjects with nothing withheld. */
  full: Subject[]
  /** The subjects as this edition may show them. */
  subjects: Subject[]
  censor?: Censor
}

async function materialOf(given: Subject[], isPublic: boolean): Promise<Material> {
  if (given[0].sections.length === 0)
    throw new InputError('There is no result to report.', 'Run a study first.')
  const studies = (await allStudies()).filter(({ name }) =>
    given[0].sections.some(({ study }) => study === name),
  )
  const ranked = studies.toSorted((a, b) => (a.report?.rank ?? LAST_RANK) - (b.report?.rank ?? LAST_RANK))
  const full = subjectsForReaders(given, ranked)
  const grids = full.flatMap(({ grid, sections }) => [grid, ...sections.map(({ ownGrid }) => ownGrid)])
  const censor = isPublic ? new Censor(grids.filter((grid) => grid !== undefined)) : undefined
  return {
    studies,
    ranked,
    full,
    censor,
    subjects: censor ? full.map((subject) => censor.subject(subject)) : full,
  }
}

function comparisonsIn({ ranked, full, subjects, censor }: Material): Comparison[] {
  const [{ sections, grid }] = subjects
  const ofRuns = ranked.flatMap((study) => runComparisons(study, sections, grid?.lines.count ?? 0))
  if (subjects.length === 1) return ofRuns
  const maps = full.map((each) =>
    overviewMap(each, mappedSection(each.sections), censor, { half: true, height: 260 }),
  )
  return [gridComparison(subjects, ranked, namesOf(subjects), maps), ...ofRuns]
}

/** The findings of page one, for an author to start from. */
export async function composeFindings(subject: Subject, isPublic: boolean): Promise<string[]> {
  const material = await materialOf([subject], isPublic)
  const [shown] = material.subjects
  return findingsOf(shown, topicsOf(shown, material.ranked), comparisonsIn(material))
}

/** The further tables of a section. Only the first that found critical nodes has any: its exposure by region. */
function extraTables({ full, subjects, censor }: Material, section: Section): Table[] {
  const position = full[0].sections.findIndex(({ result }) => result.findings?.critical)
  if (section !== subjects[0].sections[position]) return []
  return regionTables(full[0].sections[position]).flatMap((table) => censor?.table(table) ?? table)
}

/** Every section with its study, in the catalogue's order. */
const annexTopics = ({ studies, subjects: [{ sections }] }: Material): Topic[] =>
  studies.flatMap((study) =>
    sections.filter((section) => section.study === study.name).map((section) => ({ study, section })),
  )

function studyChapters(material: Material): Chapter[] {
  return annexTopics(material).map(({ study, section }) => {
    const { title, blocks } = studyChapter(study, section, material.subjects[0])
    const extra = extraTables(material, section).map((table) => tableBlock(table, undefined))
    return { title, blocks: [...blocks, ...extra] }
  })
}

function workbookTables(material: Material, comparisons: Comparison[]): Report['tables'] {
  const ofStudies = annexTopics(material).flatMap(({ study, section }) =>
    [...section.result.tables, ...extraTables(material, section)]
      .filter((table) => rowCount(table) > 0)
      .map((table) => ({ name: `${study.name} ${table.id}`, table, grid: section.ownGrid ?? section.grid })),
  )
  return [...comparisons.map(({ table }) => ({ name: 'comparison', table })), ...ofStudies]
}

function bylineOf({ grid }: Subject, options: ReportOptions): string {
  const parts = [
    options.author,
    options.organisation,
    new Date().toLocaleDateString('en-GB', { dateStyle: 'long' }),
    grid?.synthetic && 'Synthetic data',
    grid?.estimated && (caseMark(grid) === 'Balanced' ? 'Balanced equivalent' : 'Estimated data'),
    options.public && 'Public edition',
    grid?.credit,
  ]
  return parts.filter(Boolean).join(' · ')
}

/** The report on one subject, or on the first of two with the second beside it. */
export async function composeReport(given: Subject[], options: ReportOptions, seed: number): Promise<Report> {
  const material = await materialOf(given, options.public)
  const { studies, ranked, full, subjects, censor } = material
  const [subject] = subjects
  const comparisons = comparisonsIn(material)
  const topics = topicsOf(subject, ranked)
  const findings = findingsOf(subject, topics, comparisons)
  const [ownSummary, notes] = [options.summary, options.notes].map(
    (text) => text?.trim() && (censor?.text(text) ?? text),
  )

  const pageHeight = PAGE_HEIGHT[options.paper]
  // The sections of the full subject stand in the same order as those that are shown.
  const inFull = (section: Section): Section => full[0].sections[subject.sections.indexOf(section)]
  const mapped = mappedSection([...topics.map(({ section }) => inFull(section)), ...full[0].sections])
  const mapAt = (height: number): Figure | undefined =>
    (censor && publicMap(topics[0].section, height)) ??
    overviewMap(full[0], mapped, censor, { height }) ??
    leadingChart(topics[0].section, height)
  const summary = summaryBlocks({
    subject,
    topics,
    findings,
    limits: limitsOfReport(full[0].grid, subject, ranked, options),
    ownSummary,
    isPublic: options.public,
    pageHeight,
    mapAt,
  })
  const brief = briefChapters({
    subject,
    topics,
    comparisons,
    notes,
    pageHeight,
    pageOne: summary,
    extraOf: ({ section }) => extraTables(material, section),
  })

  const annex = (): Chapter[] => [
    ...comparisons.map(({ chapter }) => chapter).filter((chapter) => !brief.includes(chapter)),
    ...studyChapters(material),
    appendix(subjects, studies, seed, options.public),
  ]
  return {
    title: options.title ?? titleOf(subject),
    byline: bylineOf(subject, options),
    logo: options.logo && (await readLogo(options.logo)),
    font: options.font ? await readFont(options.font) : undefined,
    paper: options.paper,
    findings,
    summary,
    brief,
    annex: options.annex ? annex() : [],
    tables: workbookTables(material, comparisons),
  }
}
