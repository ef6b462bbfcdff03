// An element of a circuit, with the properties that a script has given it.
import { InputError, type Location } from '../../errors'
import { itemsOf, numberOf } from './script'

/** The properties that list a value for each winding, with the name of one such value. */
const PER_WINDING = new Map(
  Object.entries({ buses: 'bus', conns: 'conn', kvs: 'kv', kvas: 'kva', taps: 'tap', '%rs': '%r' }),
)
const OF_A_WINDING = /^(bus|conn|kv|kva|tap|%r|maxtap|mintap|numtaps)$/
const OF_A_CONDUCTOR = /^(wire|cncable|tscable|x|h|units)$/
const SYNONYMS = new Map(Object.entries({ x12: 'xhl', xhx: 'xhl', x13: 'xht', x23: 'xlt', xxt: 'xlt' }))

/** What `switch=yes` makes of a line. */
const AS_SWITCH = Object.entries({ r1: '1', x1: '1', r0: '1', x0: '1', c1: '1.1', c0: '1', length: '0.001' })

const KM_PER_UNIT = new Map(
  Object.entries({
    mi: 1.609344,
    kft: 0.3048,
    km: 1,
    m: 1e-3,
    ft: 3.048e-4,
    in: 2.54e-5,
    cm: 1e-5,
    mm: 1e-6,
  }),
)

/** A state, and the step of the script that set it. */
export interface Switched {
  isOpen: boolean
  step: number
}

export class DssElement {
  /**
   * The properties, in the order in which they were last set. Those of the second winding or conductor are `bus#2`,
   * `kv#2` and so on.
   */
  readonly values = new Map<string, string>()
  /** The terminals, from 1, that have been opened or closed. */
  terminals?: Map<number, Switched>
  /** For a device: the step of the script that last set its state. */
  stateStep = 0
  readonly hasWindings: boolean

  constructor(
    readonly type: string,
    readonly name: string,
    readonly where: Location,
  ) {
    this.hasWindings = type === 'transformer' || type === 'autotrans' || type === 'xfmrcode'
  }

  get label(): string {
    return `${this.type}.${this.name}`
  }

  get isEnabled(): boolean {
    return this.flag('enabled', true)
  }

  set(property: string, value: string): void {
    this.values.delete(property)
    this.values.set(property, value)
  }

  /** Sets a property, and those that OpenDSS sets with it. */
  assign(property: string, value: string): void {
    if (this.hasWindings) this.assignToWindings(property, value)
    else if (this.type === 'linegeometry' && OF_A_CONDUCTOR.test(property))
      this.set(`${property}#${this.number('cond') ?? 1}`, value)
    else this.set(property, value)
    if (property === 'switch' && this.flag('switch', false))
      for (const [implied, amount] of AS_SWITCH) this.set(implied, amount)
  }

  private assignToWindings(property: string, value: string): void {
    const listed = PER_WINDING.get(property)
    const isRatingOfBoth = property === 'kva' && (this.number('windings') ?? 2) === 2
    if (listed) itemsOf(value).forEach((item, at) => this.set(`${listed}#${at + 1}`, item))
    else if (isRatingOfBoth) for (const winding of [1, 2]) this.set(`kva#${winding}`, value)
    else if (property === '%loadloss') for (const winding of [1, 2]) this.set(`%r#${winding}`, `${value} 2 /`)
    else if (OF_A_WINDING.test(property)) this.set(`${property}#${this.number('wdg') ?? 1}`, value)
    else this.set(SYNONYMS.get(property) ?? property, value)
  }

  /** A later step of the script overrules an earlier one. */
  switchTerminal(terminal: number, switched: Switched): void {
    this.terminals ??= new Map()
    if (switched.step >= (this.terminals.get(terminal)?.step ?? 0)) this.terminals.set(terminal, switched)
  }

  isOpenAt(terminal: number): boolean {
    return this.terminals?.get(terminal)?.isOpen ?? false
  }

  /** In lower case; empty if it is not set. */
  word(property: string): string {
    return this.values.get(property)?.toLowerCase() ?? ''
  }

  number(property: string): number | undefined {
    const value = this.values.get(property)
    const number = value === undefined ? undefined : numberOf(value)
    if (number === undefined || Number.isFinite(number)) return number
    throw this.refuse(property, 'is no number')
  }

  /** A list, or the rows of a matrix one after another. */
  numbers(property: string): number[] | undefined {
    const value = this.values.get(property)
    const numbers = value === undefined ? undefined : itemsOf(value.replaceAll('|', ' ')).map(Number)
    if (!numbers || numbers.every(Number.isFinite)) return numbers
    throw this.refuse(property, 'is no list of numbers')
  }

  /** The length of the unit that this property names, if it names one. */
  unitKm(property: string): number | undefined {
    const unit = this.word(property)
    if (!unit) return undefined
    return KM_PER_UNIT.get(unit) ?? KM_PER_UNIT.get(unit.replace(/^mile.*/, 'mi').replace(/^met.*/, 'm'))
  }

  flag(property: string, byDefault: boolean): boolean {
    const value = this.values.get(property)
    return value === undefined ? byDefault : /^[yt]/i.test(value)
  }

  /** Which of these properties was set last. */
  latest(...properties: string[]): string | undefined {
    let latest: string | undefined
    for (let at = 0; at < properties.length; at++) {
      const property = properties[at]
      if (this.values.has(property) && (!latest || this.setsAfter(latest, [property]))) latest = property
    }
    return latest
  }

  /** Whether any of `others` was set after this property. */
  setsAfter(property: string, others: string[]): boolean {
    let isAfter = false
    for (const key of this.values.keys()) {
      if (isAfter && others.includes(key)) return true
      isAfter ||= key === property
    }
    return false
  }

  /** An error about a property's value. `fault` ends the sentence. */
  refuse(property: string, fault: string): InputError {
    const field = property.replace(/#.*/, '')
    const value = this.values.get(property)?.slice(0, 40)
    const cause =
      value === undefined
        ? `${this.label} lacks its ${field}.`
        : `The ${field} of ${this.label}, “${value}”, ${fault}.`
    return new InputError(cause, 'Correct it.', { ...this.where, field })
  }
}
