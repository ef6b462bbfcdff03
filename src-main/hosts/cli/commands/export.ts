import { randomUUID } from 'node:crypto'
import type { Command } from 'commander'
import { openBackend } from '../../../compute/backend'
import { fileSource, stemOf } from '../../../formats/bytes/source'
import { writeAtomically } from '../../../formats/bytes/write-file'
import { gridOfProject, readProject } from '../../../formats/import/project-input'
import { readOptions } from '../../../formats/import/read-options'
import { changedGrid } from '../../../grid/changes/changed-grid'
import { sameChanges } from '../../../grid/changes/changes'
import { isLogAlone, type Grid } from '../../../grid/grid'
import { isProjectPath, type Project } from '../../../project/project'
import { projectChunks } from '../../../project/project-file'
import { currentRuns } from '../../../project/runs'
import {
  activeScenario,
  NO_SCENARIOS,
  scenarioNamed,
  withActive,
  withChanges,
  withNewScenario,
} from '../../../project/scenarios'
import { counted, listed } from '../../../results/sentences/phrases'
import { loadStudy } from '../../../studies/catalogue'
import { commandLine } from '../../../studies/command-line'
import { parseParameters, type Values } from '../../../studies/parameters'
import { runOptions } from '../../../studies/run-options'
import { changesAsked, loadGrid, runInFull, type RunSettings } from '../../../studies/run-study'
import { addFlags } from '../flags'
import { parseStudy } from '../parse-study'
import { clearProgress, printable, showProgress, warn } from '../terminal'

type Flags = Values & { out: string; json?: boolean; study?: string[] }

/** The input itself if it is a project, and else a new project for its grid. The changes that were asked for are added to it. */
async function projectOf(inputs: string[], settings: RunSettings): Promise<Project & { grid: Grid }> {
  const { changes, offNodes, offLines, forming, following, inScenario, ...reading } = settings
  const isProject = inputs.length === 1 && isProjectPath(inputs[0])
  const project: Project = isProject
    ? readProject(fileSource(inputs[0]))
    : { id: randomUUID(), history: NO_SCENARIOS, runs: [], settings: {}, view: {}, attachments: {} }
  const grid = isProject
    ? gridOfProject(project, inputs[0])
    : await loadGrid({ ...reading, inScenario, inputs })
  let { history } = project
  if (inScenario) history = withActive(history, scenarioNamed(history, inScenario).id)
  const earlier = activeScenario(history).changes
  const asked = await changesAsked(changedGrid(grid, earlier), {
    ...reading,
    changes,
    offNodes,
    offLines,
    forming,
    following,
  })
  const all = [
    ...earlier,
    ...asked.filter((change) => !earlier.some((other) => sameChanges([other], [change]))),
  ]
  if (changes) history = withNewScenario(history, all, stemOf(changes))
  else if (all.length > earlier.length) history = withChanges(history, all)
  return { ...project, grid, history }
}

async function writeOut(
  path: string,
  project: Project,
  grid: Grid,
): Promise<{ files: string[]; studies: string[] }> {
  const current = currentRuns(project)
  if (isProjectPath(path)) {
    const studies = current.filter(({ output }) => !output().ownGrid).map(({ study }) => study)
    await writeAtomically(path, projectChunks(project))
    return { files: [path], studies }
  }
  const results = current
    .map(({ study, output }) => ({ study, ...output() }))
    .filter(({ ownGrid }) => !ownGrid)
    .map(({ study, result }) => ({ study, tables: result.tables }))
  const { writeGrid } = await import('../../../formats/export/write-grid')
  const files = await writeGrid(path, grid, results)
  if (/\.m$/i.test(path)) {
    const caveat = (await import('../../../formats/matpower/write-matpower')).matpowerCaveat(grid)
    warn(`This file holds the power-flow data, but no costs, places or results. ${caveat ?? ''}`.trim())
  } else if (/\.json$/i.test(path)) {
    const caveat = (await import('../../../formats/pandapower/write-pandapower')).pandapowerCaveat(grid)
    warn(`This file holds the power-flow data and places, but no results. ${caveat ?? ''}`.trim())
  } else if (grid.electrical)
    warn(
      'This format holds the topology and the results, but not the electrical case. A .gridscope project holds all.',
    )
  if (grid.log) warn('This format does not hold the outage log. A .gridscope project does.')
  return { files, studies: results.map(({ study }) => study) }
}

async function exportGrid(inputs: string[], flags: Flags): Promise<void> {
  const { seed, changes, offNodes, offLines, forming, following, inScenario, ...compute } = parseParameters(
    runOptions,
    flags,
  )
  const reading = parseParameters(readOptions, flags)
  const requests = await Promise.all((flags.study ?? []).map(parseStudy))
  const backend = await openBackend(compute)
  const settings = { backend, seed, readOptions: reading, onProgress: showProgress, onWarning: warn }
  try {
    const asked = { changes, offNodes, offLines, forming, following, inScenario }
    const project = await projectOf(inputs, { ...settings, ...asked })
    const scenario = activeScenario(project.history)
    const grid = changedGrid(project.grid, scenario.changes)
    for (const { message } of grid.findings.slice(project.grid.findings.length)) warn(message)

    for (const { study: name, values } of requests) {
      const study = await loadStudy(name)
      const started = performance.now()
      const output = await runInFull(study, values, { ...settings, grid })
      output.warnings.forEach(warn)
      project.runs.push({
        study: name,
        values,
        seed,
        scenario,
        number: project.runs.reduce((most, { number }) => Math.max(most, number), 0) + 1,
        command: commandLine(study, inputs, { ...values, ...reading, ...asked, seed }),
        seconds: (performance.now() - started) / 1000,
        output: () => output,
      })
    }

    const { files, studies } = await writeOut(flags.out, project, grid)
    clearProgress()
    const summary = { files, nodes: grid.nodes.count, lines: grid.lines.count, studies }
    const contents = isLogAlone(grid) ? [] : [counted(summary.nodes, 'node'), counted(summary.lines, 'line')]
    if (grid.log && isProjectPath(flags.out)) contents.push(`${counted(grid.log.count, 'row')} of outages`)
    const sentence = `Wrote ${listed(contents)} to ${listed(files)}.`
    console.log(flags.json ? JSON.stringify(summary, null, 2) : printable(sentence))
  } finally {
    await backend.close()
  }
}

export default function declare(program: Command): void {
  const command = program
    .command('export')
    .description(
      'Write the grid with its results, for a GIS, Gephi, Excel, MATPOWER or pandapower, or as a project.',
    )
    .argument('<input...>', 'The files of the grid, their folder, or a project.')
    .requiredOption(
      '--out <file>',
      'FILE.geojson, .gpkg, .graphml, .xlsx, .m, .json (pandapower) or .gridscope; for CSV, FILE.csv, FILE.zip or a folder.',
    )
    .option(
      '--study <command...>',
      'Run a study and add its results, given with its flags in quotes: "attack --strategy degree".',
    )
    .option('--json', 'Print one JSON object instead of the summary.')
    .addHelpText('after', '\nExample:\n  gridscope export grid --study centrality --out grid.geojson')
    .action(exportGrid)
  addFlags(command, runOptions, 'Running:')
  addFlags(command, readOptions, 'Reading:')
}
