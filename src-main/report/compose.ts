import { InputError } from '../errors'
import { gridLayer } from '../results/map/grid-layer'
import { rowCount, type Table } from '../results/table'
import { allStudies } from '../studies/catalogue'
import { appendix } from './appendix'
import { comparisonChapter, comparisonTable } from './comparison'
import { CRITICAL_NODES, criticalNodes, exposureByRegion, overviewLayer } from './critical-nodes'
import { drawnGeometry, mapFigure, type MapSettings } from './figures'
import type { Chapter, Figure, Report, Subject } from './model'
import type { ReportOptions } from './options'
import { Censor, coarseMap } from './public-edition'
import { readLogo } from './sources'
import { studyChapter, tableBlock } from './study-chapter'
import { summaryBlocks } from './summary-page'

function overviewMap(
  subject: Subject,
  censor: Censor | undefined,
  settings: MapSettings,
): Figure | undefined {
  const { grid, sections } = subject
  const critical = criticalNodes(subject)
  if (!grid) return undefined
  if (censor) return critical && coarseMap(grid, critical, { ...settings, towns: censor.towns() })
  const own = sections.find(({ result, ownGrid }) => result.layers.length && !ownGrid)?.result.layers[0]
  const figure = mapFigure(
    drawnGeometry(grid),
    overviewLayer(subject, grid) ?? own ?? gridLayer(grid),
    settings,
  )
  return critical ? { ...figure, caption: CRITICAL_NODES } : figure
}

function regionTables(subject: Subject): Table[] {
  const critical = criticalNodes(subject)
  const table = subject.grid && critical && exposureByRegion(subject.grid, critical)
  return table ? [table] : []
}

function namesOf(subjects: Subject[]): string[] {
  const names = subjects.map(({ grid }) => grid?.name ?? '')
  return names[0] === names[1] ? ['First grid', 'Second grid'] : names
}

/** The report on one subject, or on the first of two with the second beside it. */
export async function composeReport(full: Subject[], options: ReportOptions, seed: number): Promise<Report> {
  if (full[0].sections.length === 0)
    throw new InputError('There is no result to report.', 'Run a study first.')
  const grids = full
    .flatMap(({ grid, sections }) => [grid, ...sections.map(({ ownGrid }) => ownGrid)])
    .filter((grid) => grid !== undefined)
  const censor = options.public ? new Censor(grids) : undefined
  const subjects = censor ? full.map((subject) => censor.subject(subject)) : full
  const [subject] = subjects
  const grid = censor ? undefined : subject.grid
  const studies = (await allStudies()).filter(({ name }) =>
    subject.sections.some(({ study }) => study === name),
  )
  const regions = regionTables(full[0]).flatMap((table) => censor?.table(table) ?? table)

  const chapters: Chapter[] = []
  const tables: Report['tables'] = []
  if (subjects.length > 1) {
    const maps = full.map((each) => overviewMap(each, censor, { half: true, height: 300 }))
    chapters.push(comparisonChapter(subjects, namesOf(subjects), maps))
    tables.push({ name: 'comparison', table: comparisonTable(subjects, namesOf(subjects)) })
  }
  for (const study of studies)
    for (const section of subject.sections.filter((section) => section.study === study.name)) {
      const chapter = studyChapter(study, section, grid)
      const extra = study.name === 'attack' ? regions : []
      chapter.blocks.push(...extra.map((table) => tableBlock(table, undefined)))
      chapters.push(chapter)
      for (const table of [...section.result.tables, ...extra].filter((table) => rowCount(table) > 0))
        tables.push({ name: `${study.name} ${table.id}`, table, grid: section.ownGrid ?? grid })
    }

  const date = new Date().toLocaleDateString('en-GB', { dateStyle: 'long' })
  const edition = [subject.grid?.synthetic && 'Synthetic data', censor && 'Public edition']
  return {
    title: options.title ?? (subject.grid ? `Grid resilience: ${subject.grid.name}` : 'Gridscope report'),
    byline: [options.author, options.organisation, date, ...edition].filter(Boolean).join(' · '),
    logo: options.logo && (await readLogo(options.logo)),
    paper: options.paper,
    summary: summaryBlocks(subject, (height) => overviewMap(full[0], censor, { height }), options.public),
    chapters: [...chapters, appendix(subjects, studies, seed, options.public)],
    tables,
  }
}
