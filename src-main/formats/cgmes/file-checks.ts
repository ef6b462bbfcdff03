// Whether the files that were given make up one whole model.
import { InputError } from '../../errors'
import { counted, listed } from '../../results/sentences/phrases'
import { note, warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import type { CimModel } from './model'

/** Refuses profiles from which no one case can be built. */
export function requireProfiles(model: CimModel, file: string): void {
  const refuse = (cause: string, remedy = 'Open all profiles of the model together.'): InputError =>
    new InputError(cause, remedy, { file })
  const terminals = model.all('Terminal')
  if (terminals.length === 0) throw refuse('The EQ profile, which holds the equipment, is missing.')
  if (!terminals.some(({ values }) => values.ConnectivityNode ?? values.TopologicalNode))
    throw refuse(
      'The TP profile is missing, and without it this bus-branch model does not say what is connected.',
    )
  const states = model.headersOf('SSH')
  const times = [...new Set(states.map(({ scenarioTime = '' }) => scenarioTime))]
  const hasSeveralTimes = new Set(times.map((time) => Date.parse(time))).size > 1
  // The models of several operators may differ in their times, as long as each has only one state.
  if (hasSeveralTimes && states.length > model.headersOf('EQ').length)
    throw refuse(`There are SSH profiles for several times: ${listed(times, 3)}.`, 'Open those of one time.')
}

export function reportMissingProfiles(model: CimModel, file: string, { report }: ReadContext): void {
  const check = 'missing-profile'
  const instead = model.has('SV') ? 'those of SV' : 'the normal ones of EQ, which may be none'
  const noSsh = `The SSH profile is missing, so no voltage is regulated, and loads, outputs and taps are ${instead}. Open it with the others.`
  const noTp =
    'The TP profile is missing, so the buses were found from the switches, and are not compared with SV.'
  const noSv = 'The SV profile is missing, so there is no stored solution to compare with.'
  if (!model.has('SSH')) report(warning(check, { file }, noSsh))
  if (!model.has('TP')) report(note(check, { file }, noTp))
  else if (!model.has('SV')) report(note(check, { file }, noSv))
}

/** Call this once the case is built, since only the references that were followed count. */
export function reportDanglingReferences(model: CimModel, file: string, { report }: ReadContext): void {
  const dangling = Array.from(
    model.dangling,
    ([target, { from, property }]) => `the ${property} “${target.id}” of the ${from.label}`,
  )
  if (dangling.length === 0) return
  const missing = model.missingFiles()
  const hint =
    missing.length > 0
      ? `The headers depend on ${counted(missing.length, 'file')} not given: ${listed(missing, 3)}.`
      : 'Export the model again.'
  const message = `No file defines ${listed(dangling, 3)}, so the model was read without. ${hint}`
  report(warning('dangling-references', { file }, message))
}

export function reportUndefinedObjects(model: CimModel, { report }: ReadContext): void {
  const objects = model.describedButUndefined()
  if (objects.length === 0) return
  const { file, row } = objects[0]
  const labels = objects.map(({ label }) => label)
  const message = `Values are given for what no file defines, and were not used: ${listed(labels, 3)}. Check that the profiles belong together.`
  report(warning('dangling-references', { file, row }, message))
}
