// The ratings that a script states. OpenDSS's default of 400 A says nothing about a line, and is not taken.
import { conductorNames } from './balanced/conductors'
import type { DssCircuit } from './circuit'
import type { DssElement } from './element'
import type { FeederBranch } from './feeder'
import { constructionOf } from './phases'

export interface Rating {
  normalMva?: number
  emergencyMva?: number
}

const positive = (value?: number): number | undefined => (value && value > 0 ? value : undefined)

/** A line's own, unless it was then given a line code or a geometry; else theirs, or that of its first wire. */
function amperes(element: DssElement, property: string, circuit: DssCircuit): number | undefined {
  const construction = constructionOf(element, circuit)
  if (!construction?.definition || element.latest(property, construction.property) === property)
    return positive(element.number(property))
  const { definition } = construction
  if (definition.type === 'linecode') return positive(definition.number(property))
  const [firstWire] = conductorNames(definition.type === 'linegeometry' ? definition : element, 1)
  return positive(definition.number(property) ?? circuit.elements.get(firstWire)?.number(property))
}

function transformerRating({ element, terminals }: FeederBranch): Rating {
  const firstKva = element.number('kva#1')
  const ownKva = terminals.reduce((sum, winding) => sum + (element.number(`kva#${winding}`) ?? Infinity), 0)
  const share = firstKva ? Math.min(1, ownKva / firstKva) : 1
  const mva = (kva?: number): number | undefined => positive(kva && (share * kva) / 1000)
  return {
    normalMva: mva(element.number('normhkva') ?? firstKva),
    emergencyMva: mva(element.number('emerghkva')),
  }
}

/** What its phases carry together, at the `kv` of its bus. */
export function ratingOf(branch: FeederBranch, circuit: DssCircuit, kv = 0): Rating {
  if (branch.element.hasWindings) return transformerRating(branch)
  const mvaPerAmpere = (branch.phases * kv) / Math.sqrt(3) / 1000
  const mvaAt = (property: string): number | undefined =>
    positive(mvaPerAmpere * (amperes(branch.element, property, circuit) ?? 0))
  return { normalMva: mvaAt('normamps'), emergencyMva: mvaAt('emergamps') }
}
