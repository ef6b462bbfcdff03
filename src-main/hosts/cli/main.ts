#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8'
import { Command, CommanderError } from 'commander'
import { needsRestart, restartWithinCap } from '../../compute/address-space'
import { toFailure } from '../../errors'
import { productVersion } from '../../package-root'
import { allStudies, isStudy, loadStudy } from '../../studies/catalogue'
import { addStudyCommand } from './study-command'
import { say } from './terminal'

const otherCommands = import.meta.glob<(program: Command) => void | Promise<void>>('./commands/*.ts', {
  import: 'default',
})

/** Declares only the command that was asked for, since loading them all would triple the start-up time. */
async function declareCommands(program: Command, name: string): Promise<void> {
  const declareFrom = async (load: (typeof otherCommands)[string]): Promise<void> => {
    const declare = await load()
    await declare(program)
  }
  const own = otherCommands[`./commands/${name}.ts`]
  if (own) return declareFrom(own)
  if (isStudy(name)) return addStudyCommand(program, await loadStudy(name))
  for (const study of await allStudies()) addStudyCommand(program, study)
  for (const load of Object.values(otherCommands)) await declareFrom(load)
}

async function run(): Promise<void> {
  const program = new Command('gridscope')
    .description('Find where a power grid breaks, what follows, and what to strengthen first.')
    .version(productVersion())
    .showHelpAfterError('Add --help to see the options.')
    .exitOverride()
  await declareCommands(program, process.argv[2] ?? '')
  await program.parseAsync()
}

/** Says what went wrong, and returns the exit code. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2
  const { kind, message } = toFailure(error)
  if (process.env.GRIDSCOPE_DEBUG) console.error(error)
  say(kind === 'fault' ? `Gridscope could not finish: ${message}` : `Error: ${message}`)
  if (kind === 'cluster') say('To run on this machine instead, leave out --cluster.')
  return kind === 'fault' ? 3 : 2
}

// V8 before version 12 optimises a function so early that in a short command its compiler takes more time than it saves.
if (parseInt(process.versions.v8) < 12) setFlagsFromString('--interrupt-budget=500000')

// A reader such as `head` may leave early.
process.stdout.on('error', () => process.exit())
const started = needsRestart() ? restartWithinCap() : run()
started.catch((error: unknown) => {
  process.exitCode = explain(error)
})
