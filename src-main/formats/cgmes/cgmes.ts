// CGMES 2.4.15 and 3.0: the profiles EQ, TP, SSH, SV and GL of one or more models, with their boundary set.
import { withDetails } from '../electrical/case-details'
import type { Bundle } from '../format'
import { addLines, addSwitches } from './branches'
import { INERT } from './buses'
import {
  reportDanglingReferences,
  reportMissingProfiles,
  reportUndefinedObjects,
  requireProfiles,
} from './file-checks'
import { addCgmesInjections } from './injections'
import { addVoltageLimits } from './limits'
import { CimModel } from './model'
import { placeBuses, routeSegments } from './places'
import { readRdf } from './rdf'
import { CgmesImport } from './reading'
import { addTransformers } from './transformers'

function noteUnmodelled(reading: CgmesImport): void {
  const { model, buses } = reading
  const equipment = new Set(
    model.all('Terminal').map((terminal) => model.ref(terminal, 'ConductingEquipment')),
  )
  for (const object of equipment) {
    if (!object || reading.hasRead(object.type) || INERT.test(object.type)) continue
    const ends = buses.terminalsOf(object).flatMap((terminal) => buses.endAt(terminal) ?? [])
    reading.omit('left out', `equipment of the class ${object.type}`, object, ends)
  }
}

/** The EQ file's name without the time before it and the profile after it. */
const modelName = (stem: string): string =>
  stem.replace(/_+EQ(_\w*)?$/, '').replace(/^\d{8}T\d+Z_+/, '') || stem

const readCgmes: Bundle = async (files, context) => {
  const model = new CimModel()
  for (const { source } of files) await readRdf(source, model, context)
  const file = model.headersOf('EQ').at(0)?.file ?? files[0].source.name
  requireProfiles(model, file)
  reportMissingProfiles(model, file, context)

  const reading = new CgmesImport(model, file)
  placeBuses(reading)
  addLines(reading)
  addTransformers(reading)
  addSwitches(reading)
  addCgmesInjections(reading)
  addVoltageLimits(reading)
  noteUnmodelled(reading)
  routeSegments(reading)
  reportDanglingReferences(model, file, context)
  reportUndefinedObjects(model, context)
  const grid = await withDetails(reading.builder.finish(), reading.details, context)
  return { grid: { ...grid, name: modelName(grid.name) }, used: files }
}

export default readCgmes
