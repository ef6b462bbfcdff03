// An OpenDSS feeder as a grid: finds the master file, follows it, and builds what it defines.
import { basename } from 'node:path'
import { InputError } from '../../errors'
import { listed } from '../../results/sentences/phrases'
import { extensionOf, type Source } from '../bytes/source'
import type { Bundle, InputFile } from '../format'
import { note, warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { readText } from '../text/encoding'
import { DssCircuit } from './circuit'
import { feederGrid } from './feeder-grid'
import { DssProject } from './project'
import { statementsOf } from './script'

/** The script that starts a circuit and that no other one leads to; among several, the one called master. */
async function masterAmong(scripts: Source[], project: DssProject, context: ReadContext): Promise<Source> {
  if (scripts.length === 1) return scripts[0]
  const defining = new Set<Source>()
  const redirecting = new Set<Source>()
  const included = new Set<Source | undefined>()
  for (const script of scripts)
    for (const { words } of statementsOf(await readText(script, { ...context, report() {} }))) {
      const opening = words.slice(0, 2).map(({ value }) => value)
      if (/^new circuit\./i.test(opening.join(' '))) defining.add(script)
      if (!/^(redirect|compile)$/i.test(opening[0])) continue
      redirecting.add(script)
      const target = opening[1] ?? ''
      included.add(project.findGiven(target, script) ?? project.findGiven(`${target}.dss`, script))
    }
  const outermost = (some: Set<Source>): Source[] => [...some].filter((script) => !included.has(script))
  const candidates = outermost(defining).length > 0 ? outermost(defining) : outermost(redirecting)
  if (candidates.length === 1) return candidates[0]
  const calledMaster = candidates.filter(({ name }) => /^master\.dss$/i.test(basename(name)))
  if (calledMaster.length === 1) return calledMaster[0]
  const names = candidates.map(({ name }) => name)
  const cause =
    names.length > 0
      ? `Each of ${listed(names, 3)} defines a circuit.`
      : 'None of the scripts defines a circuit.'
  throw new InputError(cause, 'Open the master file of one feeder.', { file: scripts[0].name })
}

function reportWhatWasNotRead(
  { lostCoordinates, ignoredCommands }: DssCircuit,
  file: string,
  { report }: ReadContext,
): void {
  if (lostCoordinates.length > 0) {
    const message = `The coordinates in ${listed(lostCoordinates, 3)} are missing, or outside the project. Open them together with the master.`
    report(warning('coordinates', { file }, message))
  }
  if (ignoredCommands.size > 0)
    report(
      warning(
        'ignored-commands',
        { file },
        `These commands were not run: ${listed([...ignoredCommands], 10)}.`,
      ),
    )
}

const readOpenDss: Bundle = async (files, context) => {
  const project = new DssProject(files.map(({ source }) => source))
  const isScript = ({ source }: InputFile): boolean => extensionOf(source.name) === 'dss'
  const scripts = files.filter(isScript).map(({ source }) => source)
  const master = await masterAmong(scripts, project, context)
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
    const message = `The script names no coordinates, so those of ${basename(unnamed.name)} were taken.`
    context.report(note('coordinates', { file }, message))
  }
  reportWhatWasNotRead(circuit, file, context)
  const grid = await feederGrid(circuit, file, context)
  // The tables that lie beside a feeder are its load shapes and results. One that the user chose adds to the grid.
  const used = files.filter((one) => isScript(one) || !one.chosen || circuit.filesRead.includes(one.source))
  return { grid: { ...grid, name: circuit.name }, used }
}

export default readOpenDss
