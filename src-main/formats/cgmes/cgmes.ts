// CGMES 2.4.15 and 3.0: the profiles EQ, TP, SSH, SV and GL of one or more models, with their boundary set.
import { InputError } from '../../errors'
import { counted, listed } from '../../results/sentences/phrases'
import { withDetails } from '../electrical/case-details'
import type { Bundle } from '../format'
import { note, warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { addLines, addSwitches } from './branches'
import { INERT } from './buses'
import { addCgmesInjections } from './injections'
import { addVoltageLimits } from './limits'
import { CimModel, type CimObject } from './model'
import { CgmesImport } from './reading'
import { addTransformers } from './transformers'

/** Returns the first EQ file. */
function checkProfiles(model: CimModel, firstFile: string, { report }: ReadContext): string {
  const file = model.headers.find(({ profiles }) => profiles.includes('EQ'))?.file ?? firstFile
  const refuse = (cause: string, remedy = 'Open all profiles of the model together.'): InputError =>
    new InputError(cause, remedy, { file })
  const terminals = model.all('Terminal')
  if (terminals.length === 0) throw refuse('The EQ profile, which holds the equipment, is missing.')
  if (!terminals.some(({ values }) => values.ConnectivityNode ?? values.TopologicalNode))
    throw refuse(
      'The TP profile is missing, and without it this bus-branch model does not say what is connected.',
    )
  const states = model.headers.filter(({ profiles }) => profiles.includes('SSH'))
  const times = [...new Set(states.map(({ scenarioTime = '' }) => scenarioTime))]
  if (
    new Set(times.map((time) => Date.parse(time))).size > 1 &&
    states.length > model.headers.filter(({ profiles }) => profiles.includes('EQ')).length
  )
    throw refuse(`There are SSH profiles for several times: ${listed(times, 3)}.`, 'Open those of one time.')
  if (!model.has('SSH')) {
    const instead = model.has('SV') ? 'those of SV' : 'the normal ones of EQ, which may be none'
    report(
      warning(
        'missing-profile',
        { file },
        `The SSH profile is missing, so no voltage is regulated, and loads, outputs and taps are ${instead}. Open it with the others.`,
      ),
    )
  }
  if (!model.has('TP'))
    report(
      note(
        'missing-profile',
        { file },
        'The TP profile is missing, so the buses were found from the switches, and are not compared with SV.',
      ),
    )
  else if (!model.has('SV'))
    report(
      note(
        'missing-profile',
        { file },
        'The SV profile is missing, so there is no stored solution to compare with.',
      ),
    )
  return file
}

function reportLooseEnds(model: CimModel, file: string, { report }: ReadContext): void {
  const missing = model.missingFiles()
  const hint =
    missing.length > 0
      ? `The headers depend on ${counted(missing.length, 'file')} not given: ${listed(missing, 3)}.`
      : 'Export the model again.'
  const dangling = Array.from(
    model.dangling,
    ([target, { from, property }]) => `the ${property} “${target.id}” of the ${from.label}`,
  )
  if (dangling.length > 0)
    report(
      warning(
        'dangling-references',
        { file },
        `No file defines ${listed(dangling, 3)}, so the model was read without. ${hint}`,
      ),
    )
  const strangers = model.strangers()
  if (strangers.length > 0)
    report(
      warning(
        'dangling-references',
        { file: strangers[0].file, row: strangers[0].row },
        `Values are given for what no file defines, and were not used: ${listed(
          strangers.map(({ label }) => label),
          3,
        )}. Check that the profiles belong together.`,
      ),
    )
}

/** x, y, x, y… of whatever GL places, and the system of those coordinates. */
function locationsOf(model: CimModel): { pointsOf(object?: CimObject): number[]; crs?: string } {
  const urn = model.all('CoordinateSystem').at(0)?.text('crsUrn')
  const pointsOf = (object?: CimObject): number[] =>
    model
      .referring(
        model.referring(object, 'Location', 'PowerSystemResources').at(0) ?? model.ref(object, 'Location'),
        'PositionPoint',
        'Location',
      )
      .toSorted((a, b) => a.number('sequenceNumber', 0) - b.number('sequenceNumber', 0))
      .flatMap((point) => [point.number('xPosition'), point.number('yPosition')])
  return { pointsOf, crs: urn && /\D4326$/.test(urn) ? 'EPSG:4326' : urn }
}

function noteUnmodelled(reading: CgmesImport): void {
  const { model, buses } = reading
  for (const object of new Set(
    model.all('Terminal').map((terminal) => model.ref(terminal, 'ConductingEquipment')),
  ))
    if (object && !reading.hasRead(object.type) && !INERT.test(object.type))
      reading.omit(
        'left out',
        `equipment of the class ${object.type}`,
        object,
        buses.terminalsOf(object).flatMap((terminal) => buses.endAt(terminal) ?? []),
      )
}

const readCgmes: Bundle = async (files, context) => {
  const model = new CimModel()
  for (const { source } of files) await model.add(source, context)
  const file = checkProfiles(model, files[0].source.name, context)
  const reading = new CgmesImport(model, file)
  const { details, buses, builder } = reading
  const { pointsOf, crs } = locationsOf(model)
  details.crs = crs
  details.nodes = buses.nodes.map((node) => {
    const substation = buses.substationOf(node)
    const [x, y] = pointsOf(substation)
    return { x, y, columns: { substation: substation?.name } }
  })
  addLines(reading)
  addTransformers(reading)
  addSwitches(reading)
  addCgmesInjections(reading)
  addVoltageLimits(reading)
  noteUnmodelled(reading)
  for (const [line, segment] of reading.segments) {
    const own = pointsOf(segment)
    const container = model.ref(segment, 'EquipmentContainer')
    const isWholeLine =
      container?.type === 'Line' &&
      model.referring(container, 'ACLineSegment', 'EquipmentContainer').length === 1
    details.lines[line] = {
      ...details.lines[line],
      route: own.length === 0 && isWholeLine ? pointsOf(container) : own,
    }
  }
  reportLooseEnds(model, file, context)
  const grid = await withDetails(builder.finish(), details, context)
  return {
    grid: { ...grid, name: grid.name.replace(/_+EQ(_\w*)?$/, '').replace(/^\d{8}T\d+Z_+/, '') || grid.name },
    used: files,
  }
}

export default readCgmes
