// Which phases an element has.
import type { DssCircuit } from './circuit'
import type { DssElement } from './element'

/** The classes that a line's properties name, of those that give it its conductors. */
const CONSTRUCTIONS = new Map(
  Object.entries({ linecode: 'linecode', geometry: 'linegeometry', spacing: 'linespacing' }),
)

/** The line code, geometry or spacing that a line was last given, and the property that names it. */
export function constructionOf(
  line: DssElement,
  { elements }: DssCircuit,
): { property: string; definition?: DssElement } | undefined {
  const property = line.latest('linecode', 'geometry', 'spacing')
  if (!property) return undefined
  return { property, definition: elements.get(`${CONSTRUCTIONS.get(property)}.${line.word(property)}`) }
}

/** One, two or three. Further conductors are neutrals. */
export function phasesOf(element: DssElement, circuit: DssCircuit): number {
  const { property, definition } = constructionOf(element, circuit) ?? {}
  const isOwn = !property || !definition || element.latest('phases', property) === 'phases'
  const conductors = isOwn
    ? (element.number('phases') ?? 3)
    : (definition.number('nphases') ?? 3) - Number(definition.flag('kron', false))
  return Math.max(1, Math.min(3, Math.round(conductors)))
}

/** How many phases a connection such as `632.1.0` lists; undefined if it lists no nodes. */
export function phasesListed(element: DssElement, property: string): number | undefined {
  const nodes = element.word(property).split('.').slice(1)
  return nodes.length > 0 ? nodes.filter((node) => /^[123]$/.test(node)).length : undefined
}

/** Whether it has one phase, which lies between a phase and the neutral. Its kV is then not that between phases. */
export const isPhaseToNeutral = (element: DssElement, busProperty: string): boolean =>
  element.number('phases') === 1 && phasesListed(element, busProperty) !== 2

/** A winding's rated voltage, as the kV between the phases of a three-phase system. */
export function windingKv(transformer: DssElement, winding: number): number {
  const kv = transformer.number(`kv#${winding}`) ?? 12.47
  return isPhaseToNeutral(transformer, `bus#${winding}`) ? Math.sqrt(3) * kv : kv
}

/** The same for a voltage source. */
export function sourceKv(source: DssElement): number {
  const kv = source.number('basekv') ?? 115
  return source.number('phases') === 1 ? Math.sqrt(3) * kv : kv
}
