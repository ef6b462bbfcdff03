import type { Command } from 'commander'
import { openBackend } from '../../compute/backend'
import { InputError } from '../../errors'
import { readOptions } from '../../formats/import/read-options'
import { writeTable } from '../../formats/side-tables/write-table'
import { gridOrLog } from '../../grid/provenance'
import { rowCount, tableNamed } from '../../results/tables/table'
import { fieldsOf, parseParameters, type Values } from '../../studies/parameters'
import { runOptions } from '../../studies/run-options'
import { runStudy } from '../../studies/run-study'
import type { Outcome, Study } from '../../studies/study'
import { addFlags } from './flags'
import { clearProgress, printable, say, showProgress, tableText, warn } from './terminal'

type Flags = Values & { json?: boolean; out?: string; table?: string; grid?: string[] }

export function addStudyCommand(program: Command, study: Study): void {
  const filled = fieldsOf(study.parameters).find(({ key }) => key === study.inputsFill)
  const command = program
    .command(study.name)
    .summary(study.question)
    .description(`${study.question}\n\n${study.method}`)
    .argument('<input...>', filled?.help ?? 'The files of the grid, or their folder.')
    .addHelpText('after', `\nExample:\n  gridscope ${study.name} ${study.example}`)
  addFlags(command, study.parameters, 'Options:', study.inputsFill)
  if (filled) command.option('--grid <input...>', 'The files of the grid, or their folder.')
  command
    .optionsGroup('Output:')
    .option('--json', 'Print one JSON object instead of the summary.')
    .option('--out <file>', 'Write the full table.')
    .option('--table <name>', 'Which table --out writes; the first by default.')
  addFlags(command, runOptions, 'Running:')
  addFlags(command, readOptions, 'Reading:')

  command.action(async (inputs: string[], flags: Flags) => {
    if (filled && !filled.list && inputs.length > 1)
      throw new InputError(`${study.name} takes one file, not ${inputs.length}.`, 'Name a grid with --grid.')
    const running = parseParameters(runOptions, flags)
    const backend = await openBackend(running)
    try {
      const values = filled ? { ...flags, [filled.key]: filled.list ? inputs : inputs[0] } : flags
      const outcome = await runStudy(study, values, {
        inputs: filled ? flags.grid : inputs,
        readOptions: parseParameters(readOptions, flags),
        out: !flags.table && /\.csv$/i.test(flags.out ?? '') ? flags.out : undefined,
        backend,
        ...running,
        onProgress: showProgress,
        onWarning: warn,
      })
      await deliver(outcome, flags)
    } finally {
      await backend.close()
    }
  })
}

async function deliver(outcome: Outcome, { json, out, table: wanted }: Flags): Promise<void> {
  const tables = out || !json ? await outcome.tables() : []
  if (out && !outcome.noAnswer) {
    const table = tableNamed(tables, wanted)
    if (table.streamedTo !== out) await writeTable(out, table, outcome.grid)
  }
  clearProgress()
  if (outcome.noAnswer) {
    say(outcome.headline)
    process.exitCode = 1
  }
  if (json) return console.log(JSON.stringify(outcome.summary, null, 2))
  const sentences = [
    ...(outcome.noAnswer ? [] : [outcome.headline]),
    ...(outcome.notes ?? []),
    ...(outcome.advice ?? []),
  ]
  if (outcome.grid?.synthetic) sentences.push(`This ${gridOrLog(outcome.grid)} is synthetic.`)
  const shown = tables.filter((table) => !table.raw && rowCount(table) > 0).slice(0, 2)
  console.log(
    printable([sentences.join('\n'), ...shown.map((table) => tableText(table, outcome.grid))].join('\n\n')),
  )
}
