// An OpenDSS feeder as topology, sources, loads and places.
import { basename } from 'node:path'
import { InputError } from '../../errors'
import { listed } from '../../results/sentences/phrases'
import { extensionOf, type Source } from '../bytes/source'
import { withDetails, withoutCase } from '../electrical/case-details'
import type { Bundle, InputFile } from '../format'
import { note, warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { readText } from '../text/encoding'
import { DssCircuit } from './circuit'
import { Feeder } from './feeder'
import { DssProject } from './project'
import { statementsOf } from './script'

const PHASES =
  'Phases are not modelled: each bus is one node, whatever its phases, and impedances are not read. Studies of topology and supply apply; a power flow could only be estimated.'

/** The script that starts a circuit and that no other one leads to; among several, the one called master. */
async function masterAmong(scripts: Source[], project: DssProject, context: ReadContext): Promise<Source> {
  if (scripts.length === 1) return scripts[0]
  const starting: Source[] = []
  const leading: Source[] = []
  const included = new Set<Source | undefined>()
  for (const script of scripts)
    for (const { words } of statementsOf(await readText(script, { ...context, report() {} }))) {
      const opening = words.slice(0, 2).map(({ value }) => value)
      if (/^new circuit\./i.test(opening.join(' '))) starting.push(script)
      if (!/^redirect$/i.test(opening[0])) continue
      leading.push(script)
      included.add(project.findGiven(opening[1] ?? '', script))
    }
  const outermost = (some: Source[]): Source[] => [...new Set(some)].filter((script) => !included.has(script))
  const candidates = outermost(starting).length > 0 ? outermost(starting) : outermost(leading)
  const called = candidates.filter(({ name }) => /^master\.dss$/i.test(basename(name)))
  const [master, ...others] = called.length === 1 ? called : candidates
  if (master && others.length === 0) return master
  throw new InputError(
    master
      ? `Each of ${listed(
          candidates.map(({ name }) => name),
          3,
        )} defines a circuit.`
      : 'None of the scripts defines a circuit.',
    'Open the master file of one feeder.',
    { file: scripts[0].name },
  )
}

const readOpenDss: Bundle = async (files, context) => {
  const project = new DssProject(files.map(({ source }) => source))
  const isScript = ({ source }: InputFile): boolean => extensionOf(source.name) === 'dss'
  const master = await masterAmong(
    files.filter(isScript).map(({ source }) => source),
    project,
    context,
  )
  const file = master.name
  const circuit = new DssCircuit(project, master, context)
  await circuit.follow(master)
  if (circuit.name === undefined)
    throw new InputError(
      'The script defines no circuit.',
      'Open the feeder’s master file, which has “New Circuit”.',
      { file },
    )
  const unnamed = circuit.coordinates.size === 0 ? project.unnamedCoordinates(master) : undefined
  if (unnamed) {
    await circuit.addCoordinates(unnamed)
    context.report(
      note(
        'coordinates',
        { file },
        `The script names no coordinates, so those of ${basename(unnamed.name)} were taken.`,
      ),
    )
  }
  if (circuit.lostCoordinates.length > 0)
    context.report(
      warning(
        'coordinates',
        { file },
        `The coordinates in ${listed(circuit.lostCoordinates, 3)} are missing, or outside the project. Open them together with the master.`,
      ),
    )
  if (circuit.ignoredCommands.size > 0)
    context.report(
      warning(
        'ignored-commands',
        { file },
        `These commands were not run: ${listed([...circuit.ignoredCommands], 10)}.`,
      ),
    )
  context.report(warning('phases', { file }, PHASES))
  const { builder, details } = new Feeder(circuit, file)
  const grid = await withDetails(withoutCase(builder.finish({ checkStored: false })), details, context)
  // The tables that lie beside a feeder are its load shapes and results. One that the user chose adds to the grid.
  const used = files.filter((one) => isScript(one) || !one.chosen || circuit.filesRead.includes(one.source))
  return { grid: { ...grid, name: circuit.name }, used }
}

export default readOpenDss
