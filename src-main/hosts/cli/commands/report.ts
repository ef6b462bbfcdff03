import type { Command } from 'commander'
import * as z from 'zod'
import { openBackend } from '../../../compute/backend'
import { InputError } from '../../../errors'
import { fileSource } from '../../../formats/bytes/source'
import { readProject } from '../../../formats/import/project-input'
import { readOptions } from '../../../formats/import/read-options'
import { isLogAlone, type Grid } from '../../../grid/grid'
import { option, phrase } from '../../../messages'
import { isProjectPath } from '../../../project/project'
import { currentRuns, runsNamed } from '../../../project/runs'
import { findScenario, isOutdated, scenarioNamed, withActive } from '../../../project/scenarios'
import type { Report, Section } from '../../../report/model'
import { reportOptions } from '../../../report/options'
import { OTHER_SCRIPTS } from '../../../report/writers/fonts'
import { loadStudy } from '../../../studies/catalogue'
import { parseParameters, type Values } from '../../../studies/parameters'
import { runOptions } from '../../../studies/run-options'
import { currencyParameters, requireExchangeRate, type Currency } from '../../../studies/shared/currency'
import { LOG_IS_NO_GRID, type SectionRequest, type Study } from '../../../studies/study'
import { addFlags } from '../flags'
import { parseStudy } from '../parse-study'
import { clearProgress, printable, showProgress, warn } from '../terminal'

type Flags = Values & { out: string; json?: boolean; study?: string[]; kept?: string[] }

/** What a project's report dialog holds that suits any choice of runs. A summary is of the runs that it was written for. */
const SAVED_OPTIONS = ['title', 'author', 'organisation', 'notes', 'loadIs']

/** A project's kept runs: those that are asked for, or else each study's latest that still holds. */
function keptSections(
  inputs: string[],
  wanted?: string[],
  inScenario?: string,
): { asRead?: Grid; saved?: Values; sections: (Section & SectionRequest)[] } {
  if (inputs.length !== 1 || !isProjectPath(inputs[0])) {
    if (!wanted) return { sections: [] }
    throw new InputError(
      phrase`${option('kept')} takes one project as its input.`,
      'Name the .gridscope file.',
    )
  }
  const project = readProject(fileSource(inputs[0]))
  const history = inScenario
    ? withActive(project.history, scenarioNamed(project.history, inScenario).id)
    : project.history
  const runs = wanted ? runsNamed(project, wanted) : currentRuns({ ...project, history })
  const sections = runs.map(({ study, values, command, number, name, scenario, output }) => ({
    ...output(),
    study,
    values,
    command,
    kept: {
      number,
      name,
      outdated: isOutdated(history, scenario),
      scenario: { name: (findScenario(history, scenario.id) ?? scenario).name, changes: scenario.changes },
    },
  }))
  const saved = Object.entries(project.settings.report ?? {}).filter(([key]) => SAVED_OPTIONS.includes(key))
  return { asRead: project.grid, saved: Object.fromEntries(saved), sections }
}

/** A study that has prices takes the report's currency, unless it names its own. */
async function inCurrency(request: SectionRequest, money: Currency): Promise<SectionRequest> {
  const { parameters } = await loadStudy(request.study)
  if (!('currency' in parameters.shape)) return request
  const { currency = money.currency, exchangeRate = money.exchangeRate } = request.values
  return { ...request, values: { ...request.values, currency, exchangeRate } }
}

function warnOfOtherScripts(path: string, { title, summary, brief }: Report): void {
  if (/\.(pdf|docx)$/i.test(path) && OTHER_SCRIPTS.test(JSON.stringify([title, summary, brief])))
    warn(
      phrase`Some text is in a script that the report’s font lacks, and may print as boxes. Give a font that has it with ${option('font')}.`,
    )
}

async function report(inputs: string[], flags: Flags): Promise<void> {
  const [
    { composeReport },
    { comparedStudies, studySubject, subjectWithoutGrid, usualStudies, withScenarioGrids },
    { writeReport },
  ] = await Promise.all([
    import('../../../report/compose'),
    import('../../../report/inputs/run-sections'),
    import('../../../report/write-report'),
  ])
  const { offNodes, offLines, forming, following, changes, inScenario, seed, ...computing } = parseParameters(
    runOptions,
    flags,
  )
  const reading = parseParameters(readOptions, flags)
  const money = parseParameters(z.object(currencyParameters), flags)
  if (!flags.study) requireExchangeRate(money)
  const asked = await Promise.all((flags.study ?? []).map(parseStudy))
  const changing = { offNodes, offLines, forming, following, changes, inScenario }
  const isChanged = (offNodes || offLines || forming || following || changes) && !flags.kept
  const project = keptSections(inputs, flags.kept, inScenario)
  const kept: typeof project = isChanged ? { sections: [] } : project
  // What was written for the full edition may name assets.
  const options = parseParameters(reportOptions, { ...(!flags.public && project.saved), ...flags })
  const named = await Promise.all((options.sections ?? []).map(loadStudy))
  const saved = withScenarioGrids(kept.asRead, kept.sections).filter(
    ({ study }) =>
      (options.sections?.includes(study) ?? true) && !asked.some((other) => other.study === study),
  )
  const askedStudies = await Promise.all(asked.map(({ study }) => loadStudy(study)))
  const needsNoGrid =
    inputs.length === 0 && asked.length > 0 && askedStudies.every(({ inputsFill }) => inputsFill)
  let requests = asked
  const studiesToRun = async (grid: Grid): Promise<SectionRequest[]> => {
    const usual = await usualStudies(grid, asked)
    const usualOrBare = ({ name }: Study): SectionRequest => ({
      study: name,
      values: usual.find(({ study }) => study === name)?.values ?? {},
    })
    const byDefault = saved.length > 0 ? [] : usual
    const wanted = options.sections ? named.map(usualOrBare) : byDefault
    const missing = wanted.filter(({ study }) => ![...asked, ...saved].some((other) => other.study === study))
    requests = [...saved, ...missing, ...asked]
    return Promise.all([...missing, ...asked].map((request) => inCurrency(request, money)))
  }

  const backend = await openBackend(computing)
  const settings = { backend, seed, readOptions: reading, onProgress: showProgress, onWarning: warn }
  const source = (paths: string[], own: Values = {}): Parameters<typeof studySubject>[0] => ({
    paths,
    names: paths,
    flags: { ...reading, seed, ...own },
  })
  let findings: string[] = []
  await writeReport(flags.out, async () => {
    const subjects = [
      needsNoGrid
        ? await subjectWithoutGrid(asked, settings, source([]).flags)
        : await studySubject(source(inputs, changing), studiesToRun, { ...settings, ...changing }),
    ]
    subjects[0].sections.unshift(...saved)
    subjects[0].grid = kept.asRead ?? subjects[0].grid
    for (const { kept } of saved)
      if (kept?.outdated)
        warn(`The scenario “${kept.scenario.name}” has been edited since run ${kept.number}.`)
    if (options.compare) {
      const other = await studySubject(
        source(options.compare),
        (grid) => comparedStudies(grid, requests),
        settings,
      )
      if (other.grid && isLogAlone(other.grid) && other.sections.length === 0)
        throw new InputError(LOG_IS_NO_GRID, '', { inOption: 'compare' })
      subjects.push(other)
    }
    for (const { warnings } of subjects[0].sections) warnings.forEach(warn)
    const composed = await composeReport(subjects, options, seed)
    findings = composed.findings
    if (!options.font) warnOfOtherScripts(flags.out, composed)
    return composed
  }).finally(() => backend.close())
  clearProgress()
  const summary = { file: flags.out, sections: requests.map(({ study }) => study), findings }
  console.log(
    flags.json
      ? JSON.stringify(summary, null, 2)
      : printable([...findings, `Wrote ${flags.out}.`].join('\n')),
  )
}

export default function declare(program: Command): void {
  const command = program
    .command('report')
    .summary('Write a report as PDF, DOCX, HTML or a workbook.')
    .description('Run the studies that suit the grid, and write a report whose first page stands alone.')
    .argument('[input...]', 'The files of the grid, or their folder. Not needed if no --study needs a grid.')
    .requiredOption('--out <file>', 'The report: FILE.pdf, FILE.docx, FILE.html or FILE.xlsx.')
    .option(
      '--study <command...>',
      'Also run a study, given with its flags in quotes: "paths --from 1 --to 9".',
    )
    .option(
      '--kept <run...>',
      'Take these of a project’s runs, by number or name, or all. Runs of one study are compared.',
    )
    .option('--json', 'Print one JSON object instead of the findings.')
    .addHelpText('after', '\nExample:\n  gridscope report grid --sections attack,hotspots --out report.pdf')
    .action(report)
  addFlags(command, reportOptions)
  addFlags(command, z.object(currencyParameters))
  addFlags(command, runOptions, 'Running:')
  addFlags(command, readOptions, 'Reading:')
}
