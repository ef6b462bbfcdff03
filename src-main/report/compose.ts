import { InputError } from '../errors'
import { gridLayer } from '../results/map/grid-layer'
import { rowCount, type Table } from '../results/table'
import { allStudies } from '../studies/catalogue'
import { appendix } from './appendix'
import { gridComparison, runComparisons } from './comparison'
import { exposureByRegion, findingOf, overviewLayer } from './critical-nodes'
import { drawnGeometry, mapFigure, type MapSettings } from './figures'
import type { Figure, Report, Section, Subject } from './model'
import type { ReportOptions } from './options'
import { Censor, coarseMap } from './public-edition'
import { labelIn } from './scenarios'
import { readLogo } from './sources'
import { studyChapter, tableBlock } from './study-chapter'
import { summaryBlocks } from './summary-page'

const LAST_RANK = 1000

function overviewMap(
  subject: Subject,
  censor: Censor | undefined,
  settings: MapSettings,
): Figure | undefined {
  const critical = findingOf(subject, 'critical')
  const drawn = subject.sections.find(({ result, ownGrid }) => result.layers.length && !ownGrid)
  const grid = drawn?.grid ?? subject.grid
  if (!grid) return undefined
  if (censor) return critical && coarseMap(grid, critical.nodes, { ...settings, towns: censor.towns() })
  const layer = overviewLayer(subject, grid) ?? drawn?.result.layers[0] ?? gridLayer(grid)
  return { ...mapFigure(drawnGeometry(grid), layer, settings), caption: critical?.meaning }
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

/** The report on one subject, or on the first of two with the second beside it. */
export async function composeReport(given: Subject[], options: ReportOptions, seed: number): Promise<Report> {
  if (given[0].sections.length === 0)
    throw new InputError('There is no result to report.', 'Run a study first.')
  const studies = (await allStudies()).filter(({ name }) =>
    given[0].sections.some(({ study }) => study === name),
  )
  const ranked = studies.toSorted((a, b) => (a.report?.rank ?? LAST_RANK) - (b.report?.rank ?? LAST_RANK))
  const full = given.map((subject) => ({
    ...subject,
    sections: ranked.flatMap(({ name }) => subject.sections.filter(({ study }) => study === name)),
  }))
  const grids = full
    .flatMap(({ grid, sections }) => [grid, ...sections.map(({ ownGrid }) => ownGrid)])
    .filter((grid) => grid !== undefined)
  const censor = options.public ? new Censor(grids) : undefined
  const subjects = censor ? full.map((subject) => censor.subject(subject)) : full
  const [subject] = subjects

  const comparisons = ranked.flatMap((study) =>
    runComparisons(study, subject.sections, subject.grid?.lines.count ?? 0),
  )
  if (subjects.length > 1) {
    const maps = full.map((each) => overviewMap(each, censor, { half: true, height: 300 }))
    comparisons.unshift(gridComparison(subjects, ranked, namesOf(subjects), maps))
  }
  const chapters = comparisons.map(({ chapter }) => chapter)
  const tables: Report['tables'] = comparisons.map(({ table }) => ({ name: 'comparison', table }))
  const leadsToRegions = full[0].sections.findIndex(({ result }) => result.findings?.critical)
  for (const study of studies)
    for (const [position, section] of subject.sections.entries()) {
      if (section.study !== study.name) continue
      const chapter = studyChapter(study, section, labelIn(subject, section))
      const regions = position === leadsToRegions ? regionTables(full[0].sections[position]) : []
      const extra = regions.flatMap((table) => censor?.table(table) ?? table)
      chapter.blocks.push(...extra.map((table) => tableBlock(table, undefined)))
      chapters.push(chapter)
      for (const table of [...section.result.tables, ...extra].filter((table) => rowCount(table) > 0))
        tables.push({ name: `${study.name} ${table.id}`, table, grid: section.ownGrid ?? section.grid })
    }

  const date = new Date().toLocaleDateString('en-GB', { dateStyle: 'long' })
  const edition = [subject.grid?.synthetic && 'Synthetic data', censor && 'Public edition']
  return {
    title: options.title ?? (subject.grid ? `Grid resilience: ${subject.grid.name}` : 'Gridscope report'),
    byline: [options.author, options.organisation, date, ...edition].filter(Boolean).join(' · '),
    logo: options.logo && (await readLogo(options.logo)),
    paper: options.paper,
    summary: summaryBlocks(
      subject,
      ranked,
      comparisons,
      (height) => overviewMap(full[0], censor, { height }),
      options.public,
    ),
    chapters: [...chapters, appendix(subjects, studies, seed, options.public)],
    tables,
  }
}
