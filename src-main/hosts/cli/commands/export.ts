import type { Command } from 'commander'
import { openBackend } from '../../../compute/backend'
import type { Project } from '../../../formats/project/project'
import { isProjectPath, readProject, writeProject } from '../../../formats/project/project-file'
import { readOptions } from '../../../formats/read-options'
import { fileSource } from '../../../formats/source'
import { editedGrid, NO_EDITS, sameEdits } from '../../../grid/edits'
import { linesByNumber, nodeId, nodesById } from '../../../grid/lookup'
import type { Message } from '../../../messages'
import { counted, listed } from '../../../results/wording'
import { loadStudy } from '../../../studies/catalogue'
import { commandLine } from '../../../studies/command-line'
import { parseParameters, type Values } from '../../../studies/parameters'
import { runOptions } from '../../../studies/run-options'
import { completeResult, loadGrid, runStudy } from '../../../studies/run-study'
import { addFlags } from '../flags'
import { parseStudy } from '../parse-study'
import { clearProgress, printable, showProgress, warn } from '../terminal'

type Flags = Values & { out: string; json?: boolean; study?: string[] }

const united = (first: number[], second: Int32Array): number[] =>
  [...new Set([...first, ...second])].sort((a, b) => a - b)

async function exportGrid(inputs: string[], flags: Flags): Promise<void> {
  const { seed, offNodes = [], offLines = [], ...compute } = parseParameters(runOptions, flags)
  const reading = parseParameters(readOptions, flags)
  const requests = await Promise.all((flags.study ?? []).map(parseStudy))
  const backend = await openBackend(compute)
  const settings = { backend, seed, readOptions: reading, onProgress: showProgress, onWarning: warn }
  try {
    const project: Project =
      inputs.length === 1 && isProjectPath(inputs[0])
        ? readProject(fileSource(inputs[0]))
        : { history: [NO_EDITS], results: [], settings: {}, view: {}, attachments: {} }
    const unedited = (project.grid ??= await loadGrid({ ...settings, inputs }))
    const earlier = project.history[project.history.length - 1]
    const edits = {
      nodes: united(earlier.nodes, nodesById(unedited, offNodes, '--off-nodes')),
      lines: united(earlier.lines, linesByNumber(unedited, offLines, '--off-lines')),
    }
    if (!sameEdits(edits, earlier)) project.history.push(edits)
    const grid = editedGrid(unedited, edits)

    for (const { study: name, values } of requests) {
      const [study, started] = [await loadStudy(name), performance.now()]
      const warnings: Message[] = []
      const outcome = await runStudy(study, values, {
        ...settings,
        grid,
        onWarning: (message) => void warnings.push(message),
      })
      warnings.forEach(warn)
      const off = {
        offNodes: edits.nodes.map((node) => nodeId(grid, node)),
        offLines: edits.lines.map((line) => line + 1),
      }
      project.results = project.results.filter((other) => other.study !== name)
      project.results.push({
        ...{ study: name, values, seed, edits, warnings },
        result: await completeResult(outcome),
        command: commandLine(study, inputs, {
          ...values,
          ...reading,
          seed,
          ...Object.fromEntries(Object.entries(off).filter(([, items]) => items.length)),
        }),
        seconds: (performance.now() - started) / 1000,
        ownGrid: outcome.grid === grid ? undefined : outcome.grid,
      })
    }

    const current = project.results.filter((saved) => sameEdits(saved.edits, edits) && !saved.ownGrid)
    let files = [flags.out]
    if (isProjectPath(flags.out)) await writeProject(flags.out, project)
    else {
      const { writeGrid } = await import('../../../formats/export/write-grid')
      files = await writeGrid(
        flags.out,
        grid,
        current.map(({ study, result }) => ({ study, tables: result.tables })),
      )
      if (/\.m$/i.test(flags.out))
        warn('This file holds the power-flow data, but no costs, places or results.')
      else if (grid.electrical)
        warn(
          'This format holds the topology and the results, but not the electrical case. A .gridscope project holds all.',
        )
    }
    clearProgress()
    const summary = {
      files,
      nodes: grid.nodes.count,
      lines: grid.lines.count,
      studies: current.map(({ study }) => study),
    }
    const sentence = `Wrote ${counted(summary.nodes, 'node')} and ${counted(summary.lines, 'line')} to ${listed(files)}.`
    console.log(flags.json ? JSON.stringify(summary, null, 2) : printable(sentence))
  } finally {
    await backend.close()
  }
}

export default function declare(program: Command): void {
  const command = program
    .command('export')
    .description('Write the grid with its results, for a GIS, Gephi or Excel, or as a project.')
    .argument('<input...>', 'The files of the grid, their folder, or a project.')
    .requiredOption(
      '--out <file>',
      'FILE.geojson, .graphml, .xlsx, .m or .gridscope; for CSV, FILE.csv, FILE.zip or a folder.',
    )
    .option(
      '--study <command...>',
      'Run a study and add its results, given with its flags in quotes: "attack --scenario degree".',
    )
    .option('--json', 'Print one JSON object instead of the summary.')
    .addHelpText('after', '\nExample:\n  gridscope export grid --study centrality --out grid.geojson')
    .action(exportGrid)
  addFlags(command, runOptions, 'Running:')
  addFlags(command, readOptions, 'Reading:')
}
