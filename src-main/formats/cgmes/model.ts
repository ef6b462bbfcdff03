// The objects of a CGMES model, gathered from the RDF of all its profiles.
import { addUnder } from '../../engine/group-by'
import { InputError } from '../../errors'

export type Profile = 'boundary' | 'EQ' | 'TP' | 'SSH' | 'SV' | 'GL'

export class CimObject {
  /** Its class; empty while it is only referred to. */
  type = ''
  /** Whether some file defines it, as opposed to only adding values to it. */
  isDefined = false
  file?: string
  row?: number
  /** The keys are the properties' names without their class: `r` for `ACLineSegment.r`. */
  readonly values: Record<string, string | CimObject | undefined> = {}

  constructor(readonly id: string) {}

  get name(): string | undefined {
    return this.text('name')
  }

  /** How messages name it. */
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

/** A slice of the parser's text would keep the whole block of the file in memory. V8 copies only those under 13 characters. */
export const detachedCopy = (text: string): string => (text.length < 13 ? text : ` ${text}`.slice(1))

export class CimModel {
  readonly headers: Header[] = []
  /** References that were followed, and led to nothing that a file defines. */
  readonly dangling = new Map<CimObject, { from: CimObject; property: string }>()
  private readonly objects = new Map<string, CimObject>()
  private readonly byType = new Map<string, CimObject[]>()
  private readonly referrers = new Map<string, Map<CimObject, CimObject[]>>()

  headersOf(profile: Profile): Header[] {
    return this.headers.filter(({ profiles }) => profiles.includes(profile))
  }

  has(profile: Profile): boolean {
    return this.headersOf(profile).length > 0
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

  /** Like `ref`, but a missing or dangling reference is an error. */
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
      index = new Map<CimObject, CimObject[]>()
      this.referrers.set(key, index)
      for (const object of this.all(type)) {
        const owner = this.ref(object, property)
        if (owner) addUnder(index, owner, object)
      }
    }
    return (target && index.get(target)) ?? []
  }

  /** The objects that a profile describes, and that no equipment file defines. */
  describedButUndefined(): CimObject[] {
    return [...this.objects.values()].filter(({ type, isDefined }) => type && !isDefined)
  }

  /** An object is made when it is first named, since the files come in any order. */
  objectWithId(id: string): CimObject {
    let object = this.objects.get(id)
    if (!object) {
      object = new CimObject(detachedCopy(id))
      this.objects.set(object.id, object)
    }
    return object
  }

  /** An object takes its class and its place from the file that defines it, or until then from the first that names it. */
  describe(type: string, id: string, defines: boolean, file: string, row: number): CimObject {
    const object = this.objectWithId(id)
    if (object.isDefined || (object.type && !defines)) return object
    Object.assign(object, { type, isDefined: defines, file, row })
    if (defines) addUnder(this.byType, type, object)
    return object
  }
}
