// The objects of a CGMES model, gathered from the RDF of all its profiles.
import { InputError } from '../../errors'
import type { Source } from '../bytes/source'
import type { ReadContext } from '../import/read-context'
import { walkXml } from '../text/xml'

const VERSIONS: [namespace: RegExp, version: string][] = [
  [/CIM-schema-cim16#$/, '2.4.15'],
  [/CIM100#$/, '3.0'],
]

const PROFILES = {
  boundary: /Boundary/,
  EQ: /Equipment|\/Operation-|ShortCircuit/,
  TP: /Topology/,
  SSH: /SteadyStateHypothesis/,
  SV: /StateVariables/,
  GL: /GeographicalLocation/,
}

export type Profile = keyof typeof PROFILES

/** Long texts, and what repeats an id. */
const IGNORED = new Set(['mRID', 'description', 'shortName', 'energyIdentCodeEic'])

/** Stops the reading of a file whose header shows that it is not needed. */
class NotNeeded extends Error {}

export class CimObject {
  /** Its class; empty while it is only referred to. */
  type = ''
  /** Some file gives it an id, as opposed to adding to it. */
  isDefined = false
  file?: string
  row?: number
  /** By the property's name without its class. */
  readonly values: Record<string, string | CimObject | undefined> = {}

  constructor(readonly id: string) {}

  get name(): string | undefined {
    return this.text('name')
  }

  /** As messages call it. */
  get label(): string {
    return `${this.type} “${this.name ?? this.id}”`
  }

  text(property: string): string | undefined {
    const value = this.values[property]
    return typeof value === 'string' && value !== '' ? value : undefined
  }

  optional(property: string): number | undefined {
    const text = this.text(property)
    if (text === undefined || text === 'NaN') return undefined
    const number = Number(text.replace('INF', 'Infinity'))
    if (Number.isNaN(number))
      throw this.refuse(`has the ${property} “${text.slice(0, 40)}”, which is no number`, property)
    return number
  }

  /** Without a default, a missing value is an error. */
  number(property: string, byDefault?: number): number {
    const value = this.optional(property) ?? byDefault
    if (value === undefined) throw this.refuse(`has no ${property}`, property)
    return value
  }

  flag(property: string, byDefault: boolean): boolean {
    const text = this.text(property)
    return text === undefined ? byDefault : /^(true|1)$/i.test(text)
  }

  refuse(fault: string, field?: string, remedy = 'Correct it, or export the model again.'): InputError {
    return new InputError(`The ${this.label} ${fault}.`, remedy, { file: this.file, row: this.row, field })
  }
}

export interface Header {
  file: string
  id: string
  profiles: Profile[]
  dependsOn: string[]
  scenarioTime?: string
}

/** A slice of the parser's text would keep the whole block of the file in memory. */
const detached = (text: string): string => (text.length < 13 ? text : ` ${text}`.slice(1))

const idIn = (reference: string): string => reference.replace(/^(?:urn:uuid:|.*#)?_?/, '')

export class CimModel {
  readonly headers: Header[] = []
  /** References that were followed, and led to nothing that a file defines. */
  readonly dangling = new Map<CimObject, { from: CimObject; property: string }>()
  private readonly objects = new Map<string, CimObject>()
  private readonly byType = new Map<string, CimObject[]>()
  private readonly referrers = new Map<string, Map<CimObject, CimObject[]>>()
  private readonly localNames = new Map<string, string>()

  has(profile: Profile): boolean {
    return this.headers.some(({ profiles }) => profiles.includes(profile))
  }

  /** The ids of the files that a header depends on, and that were not given. */
  missingFiles(): string[] {
    const given = new Set(this.headers.map(({ id }) => id))
    return [...new Set(this.headers.flatMap(({ dependsOn }) => dependsOn))].filter((id) => !given.has(id))
  }

  all(...types: string[]): CimObject[] {
    return types.flatMap((type) => this.byType.get(type) ?? [])
  }

  /** What an object refers to, if that exists. */
  ref(from: CimObject | undefined, property: string): CimObject | undefined {
    const target = from?.values[property]
    if (!from || typeof target !== 'object') return undefined
    if (target.isDefined) return target
    if (!this.dangling.has(target)) this.dangling.set(target, { from, property })
    return undefined
  }

  /** What an object cannot do without. */
  required(from: CimObject, property: string): CimObject {
    const found = this.ref(from, property)
    if (found) return found
    const target = from.values[property]
    if (typeof target !== 'object') throw from.refuse(`has no ${property}`, property)
    const lacksBoundary = !this.has('boundary') && /Node$|BaseVoltage/.test(property)
    throw from.refuse(
      `refers to the ${property} “${target.id}”, which no file defines`,
      property,
      lacksBoundary
        ? 'The boundary set is missing: open its files with the others.'
        : 'Open all profiles of the model together, with the boundary set that it was made for.',
    )
  }

  /** The objects of a type whose `property` is `target`. */
  referring(target: CimObject | undefined, type: string, property: string): CimObject[] {
    const key = `${type}.${property}`
    let index = this.referrers.get(key)
    if (!index) {
      this.referrers.set(key, (index = new Map<CimObject, CimObject[]>()))
      for (const object of this.all(type)) {
        const owner = this.ref(object, property)
        if (owner && !index.get(owner)?.push(object)) index.set(owner, [object])
      }
    }
    return (target && index.get(target)) ?? []
  }

  /** The objects that a profile describes, and that no equipment file defines. */
  strangers(): CimObject[] {
    return [...this.objects.values()].filter(({ type, isDefined }) => type && !isDefined)
  }

  private objectFor(reference: string): CimObject {
    const id = idIn(reference)
    let object = this.objects.get(id)
    if (!object) {
      object = new CimObject(detached(id))
      this.objects.set(object.id, object)
    }
    return object
  }

  /** `r` for `ACLineSegment.r`, and `voltage` for an enumeration's address. */
  private localName(name: string): string {
    let local = this.localNames.get(name)
    if (local === undefined)
      this.localNames.set(detached(name), (local = detached(name.slice(name.lastIndexOf('.') + 1))))
    return local
  }

  private describe(type: string, reference: string, defines: boolean, file: string, row: number): CimObject {
    const object = this.objectFor(reference)
    if (object.isDefined || (object.type && !defines)) return object
    Object.assign(object, { type: this.localName(type), isDefined: defines, file, row })
    if (defines && !this.byType.get(object.type)?.push(object)) this.byType.set(object.type, [object])
    return object
  }

  private closeHeader(header: Header): void {
    const isRepeated = header.id !== '' && this.headers.some(({ id }) => id === header.id)
    if (!isRepeated) this.headers.push(header)
    if (isRepeated || header.profiles.length === 0) throw new NotNeeded()
  }

  /** Adds a file's objects. Diagrams, dynamics and other profiles are read no further than their headers. */
  async add(source: Source, context: ReadContext): Promise<void> {
    const file = source.name
    let depth = 0
    let keys = { id: '', about: '', resource: '' }
    let header: Header | undefined
    let definesByAbout = false
    let object: CimObject | undefined
    let resource: string | undefined
    const open = (name: string, attributes: Record<string, string | undefined>, row: number): void => {
      if (++depth === 3) resource = attributes[keys.resource]
      if (depth === 1) keys = rdfKeys(attributes, file)
      if (depth !== 2) return
      if (name === 'DifferenceModel')
        throw new InputError('It is a difference model, which is not read.', 'Export the full model.', {
          file,
        })
      const id = attributes[keys.id]
      const about = attributes[keys.about]
      const defines =
        id !== undefined || (!about?.startsWith('#') && (definesByAbout || /^(Sv|Topological)/.test(name)))
      header = name === 'FullModel' ? { file, id: idIn(about ?? ''), profiles: [], dependsOn: [] } : undefined
      object =
        header || !(id ?? about) ? undefined : this.describe(name, id ?? about ?? '', defines, file, row)
    }
    const close = (name: string, text: string): void => {
      if (depth-- === 2 && header) {
        definesByAbout = header.profiles.some((profile) => /EQ|GL|boundary/.test(profile))
        this.closeHeader(header)
      }
      if (depth !== 2) return
      const property = this.localName(name)
      if (header) addToHeader(header, property, resource ?? text.trim())
      if (!object || IGNORED.has(property)) return
      if (resource === undefined) object.values[property] = detached(text.trim())
      else
        object.values[property] = /^http.*#\w+\.\w+$/.test(resource)
          ? this.localName(resource)
          : this.objectFor(resource)
    }
    await walkXml(source, context, { open, close }).catch((error: unknown) => {
      if (!(error instanceof NotNeeded)) throw error
    })
  }
}

function addToHeader(header: Header, property: string, value: string): void {
  if (property === 'DependentOn') header.dependsOn.push(idIn(value))
  if (property === 'scenarioTime') header.scenarioTime = value
  const profile =
    property === 'profile' && Object.entries(PROFILES).find(([, pattern]) => pattern.test(value))
  if (profile) header.profiles.push(profile[0] as Profile)
}

/** Checks the version that the root declares, and gives the names that RDF's attributes have in this file. */
function rdfKeys(
  root: Record<string, string | undefined>,
  file: string,
): Record<'id' | 'about' | 'resource', string> {
  const namespaces = Object.values(root) as string[]
  if (!namespaces.some((uri) => VERSIONS.some(([pattern]) => pattern.test(uri))))
    throw new InputError(
      `Its version of CIM, “${(root['xmlns:cim'] ?? 'none').slice(0, 100)}”, is not known.`,
      `Export the model as CGMES ${VERSIONS.map(([, version]) => version).join(' or ')}.`,
      { file },
    )
  const rdf =
    Object.keys(root)
      .find((key) => root[key]?.endsWith('22-rdf-syntax-ns#'))
      ?.slice('xmlns:'.length) ?? 'rdf'
  return { id: `${rdf}:ID`, about: `${rdf}:about`, resource: `${rdf}:resource` }
}
