import { Command } from 'commander'
import { InputError } from '../../errors'
import { loadStudy } from '../../studies/catalogue'
import { fieldsOf, parseParameters, type Values } from '../../studies/parameters'
import type { SectionRequest } from '../../studies/study'
import { addFlags } from './flags'

/** A study as `--study` gives it: its own command line, without the grid. */
export async function parseStudy(text: string): Promise<SectionRequest> {
  const [name = '', ...words] = Array.from(
    text.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g),
    (match) => match[1] ?? match[2] ?? match[3],
  )
  const study = await loadStudy(name)
  const command = new Command(name).helpOption(false).allowExcessArguments(!!study.inputsFill)
  addFlags(command, study.parameters)
  command.configureOutput({ outputError() {} }).exitOverride(({ message }) => {
    throw new InputError(`--study “${text}” is not understood (${message}).`, `See gridscope ${name} --help.`)
  })
  const values: Values = command.parse(words, { from: 'user' }).opts()
  const filled = fieldsOf(study.parameters).find(({ key }) => key === study.inputsFill)
  if (filled) values[filled.key] ??= filled.list || command.args.length > 1 ? command.args : command.args[0]
  return { study: name, values: parseParameters(study.parameters, values) as Values }
}
