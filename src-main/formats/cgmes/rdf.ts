// Reads one file of CGMES, which is RDF in XML: a root, the objects within it, and the properties within those.
import { InputError } from '../../errors'
import type { Source } from '../bytes/source'
import type { ReadContext } from '../import/read-context'
import { walkXml } from '../text/xml'
import { detachedCopy, type CimModel, type CimObject, type Header, type Profile } from './model'

const VERSIONS: [namespace: RegExp, version: string][] = [
  [/CIM-schema-cim16#$/, '2.4.15'],
  [/CIM100#$/, '3.0'],
]

/** What a header's profile address holds. The first match counts. */
const PROFILES: [RegExp, Profile][] = [
  [/Boundary/, 'boundary'],
  [/Equipment|\/Operation-|ShortCircuit/, 'EQ'],
  [/Topology/, 'TP'],
  [/SteadyStateHypothesis/, 'SSH'],
  [/StateVariables/, 'SV'],
  [/GeographicalLocation/, 'GL'],
]

/** Properties that are long, or that repeat an id. */
const IGNORED = new Set(['mRID', 'description', 'shortName', 'energyIdentCodeEic'])

const DEPTH = { root: 1, object: 2, property: 3 }
const ENUMERATION_VALUE = /^http.*#\w+\.\w+$/

type Attributes = Record<string, string | undefined>

/** Stops the reading of a file whose header shows that it is not needed. */
class NotNeeded extends Error {}

const idIn = (reference: string): string => reference.replace(/^(?:urn:uuid:|.*#)?_?/, '')

function checkVersion(root: Attributes, file: string): void {
  const namespaces = Object.values(root) as string[]
  if (namespaces.some((uri) => VERSIONS.some(([pattern]) => pattern.test(uri)))) return
  throw new InputError(
    `Its version of CIM, “${(root['xmlns:cim'] ?? 'none').slice(0, 100)}”, is not known.`,
    `Export the model as CGMES ${VERSIONS.map(([, version]) => version).join(' or ')}.`,
    { file },
  )
}

/** The names of RDF's attributes, with the prefix that this file gives them. */
function rdfKeys(root: Attributes): Record<'id' | 'about' | 'resource', string> {
  const declaration = Object.keys(root).find((key) => root[key]?.endsWith('22-rdf-syntax-ns#'))
  const rdf = declaration?.slice('xmlns:'.length) ?? 'rdf'
  return { id: `${rdf}:ID`, about: `${rdf}:about`, resource: `${rdf}:resource` }
}

function addToHeader(header: Header, property: string, value: string): void {
  if (property === 'DependentOn') header.dependsOn.push(idIn(value))
  if (property === 'scenarioTime') header.scenarioTime = value
  if (property !== 'profile') return
  const profile = PROFILES.find(([pattern]) => pattern.test(value))?.[1]
  if (profile) header.profiles.push(profile)
}

class RdfVisitor {
  private depth = 0
  private keys = rdfKeys({})
  /** In the profiles of equipment and places, `rdf:about` may define an object. Elsewhere it adds to one. */
  private definesByAbout = false
  /** The element that is open is the header or an object. */
  private header?: Header
  private object?: CimObject
  /** What the open property refers to, unless it holds text. */
  private resource?: string
  private readonly localNames = new Map<string, string>()

  constructor(
    private readonly model: CimModel,
    private readonly file: string,
  ) {}

  open(name: string, attributes: Attributes, row: number): void {
    this.depth++
    if (this.depth === DEPTH.property) this.resource = attributes[this.keys.resource]
    else if (this.depth === DEPTH.object) this.openObject(name, attributes, row)
    else if (this.depth === DEPTH.root) {
      checkVersion(attributes, this.file)
      this.keys = rdfKeys(attributes)
    }
  }

  close(name: string, text: string): void {
    if (this.depth === DEPTH.property) this.closeProperty(this.localName(name), text)
    else if (this.depth === DEPTH.object && this.header) this.closeHeader(this.header)
    this.depth--
  }

  private openObject(name: string, attributes: Attributes, row: number): void {
    const { file } = this
    if (name === 'DifferenceModel')
      throw new InputError('It is a difference model, which is not read.', 'Export the full model.', { file })
    const id = attributes[this.keys.id]
    const about = attributes[this.keys.about]
    const reference = id ?? about
    this.header = undefined
    this.object = undefined
    if (name === 'FullModel') this.header = { file, id: idIn(about ?? ''), profiles: [], dependsOn: [] }
    else if (reference) {
      const defines = id !== undefined || this.aboutDefines(name, reference)
      this.object = this.model.describe(this.localName(name), idIn(reference), defines, file, row)
    }
  }

  /** TP and SV define their own classes. A reference that starts with # always adds to an object. */
  private aboutDefines(type: string, about: string): boolean {
    return !about.startsWith('#') && (this.definesByAbout || /^(Sv|Topological)/.test(type))
  }

  private closeProperty(property: string, text: string): void {
    const { header, object, resource } = this
    if (header) addToHeader(header, property, resource ?? text.trim())
    if (!object || IGNORED.has(property)) return
    if (resource === undefined) object.values[property] = detachedCopy(text.trim())
    else if (ENUMERATION_VALUE.test(resource)) object.values[property] = this.localName(resource)
    else object.values[property] = this.model.objectWithId(idIn(resource))
  }

  private closeHeader(header: Header): void {
    const { headers } = this.model
    this.definesByAbout = header.profiles.some((profile) => /EQ|GL|boundary/.test(profile))
    const isRepeated = header.id !== '' && headers.some(({ id }) => id === header.id)
    if (!isRepeated) headers.push(header)
    if (isRepeated || header.profiles.length === 0) throw new NotNeeded()
  }

  /** `r` for `ACLineSegment.r`, and `voltage` for an enumeration's address. */
  private localName(name: string): string {
    let local = this.localNames.get(name)
    if (local === undefined) {
      local = detachedCopy(name.slice(name.lastIndexOf('.') + 1))
      this.localNames.set(detachedCopy(name), local)
    }
    return local
  }
}

/** Adds a file's objects to the model. Diagrams, dynamics and other profiles are read no further than their headers. */
export async function readRdf(source: Source, model: CimModel, context: ReadContext): Promise<void> {
  try {
    await walkXml(source, context, new RdfVisitor(model, source.name))
  } catch (error) {
    if (!(error instanceof NotNeeded)) throw error
  }
}
