// An element of a circuit, with the properties that a script has given it.
import { InputError, type Location } from '../../errors'
import { numberOf, type Word } from './script'

/** The first properties of each class. Values without a name take them in this order, and so do abbreviations. */
const PROPERTIES = new Map(
  Object.entries({
    line: 'bus1 bus2 linecode length phases r1 x1 r0 x0 c1 c0 rmatrix xmatrix cmatrix switch rg xg rho geometry units',
    linecode: 'nphases r1 x1 r0 x0 c1 c0 units',
    transformer:
      'phases windings wdg bus conn kv kva tap %r rneut xneut buses conns kvs kvas taps xhl xht xlt',
    load: 'phases bus1 kv kw pf model yearly daily duty growth conn kvar',
    generator: 'phases bus1 kv kw pf kvar model',
    pvsystem: 'phases bus1 kv irradiance pmpp',
    storage: 'phases bus1 kv',
    vsource: 'bus1 basekv pu angle frequency phases',
    reactor: 'bus1 bus2 phases kvar kv',
    capacitor: 'bus1 bus2 phases kvar kv',
    swtcontrol: 'switchedobj switchedterm action',
  }).map(([type, names]) => [type, [...names.split(' '), 'enabled', 'like']]),
)

export class DssElement {
  /** The properties, in the order in which they were last set. The second winding's are `bus#2` and `kv#2`. */
  readonly values = new Map<string, string>()
  /** The terminals, from 1, that a command has opened. */
  readonly open = new Set<number>()

  constructor(
    readonly type: string,
    readonly name: string,
    readonly where: Location,
  ) {}

  get label(): string {
    return `${this.type}.${this.name}`
  }

  get hasWindings(): boolean {
    return /^(transformer|autotrans|xfmrcode)$/.test(this.type)
  }

  /**
   * The property that a word sets: the one that it names or abbreviates, or else the one after `previous`. Where that
   * is not in `PROPERTIES`, the value goes under a name ending in "+", which nothing reads.
   */
  propertyFor({ name }: Word, previous?: string): string {
    const known = PROPERTIES.get(this.hasWindings ? 'transformer' : this.type) ?? []
    if (name !== undefined)
      return known.includes(name) ? name : (known.find((full) => full.startsWith(name)) ?? name)
    if (previous === undefined) return known[0] ?? '+'
    if (!known.includes(previous)) return `${previous}+`
    return known[known.indexOf(previous) + 1] ?? '+'
  }

  set(property: string, value: string): void {
    this.values.delete(property)
    this.values.set(property, value)
  }

  number(property: string): number | undefined {
    const value = this.values.get(property)
    const number = value === undefined ? undefined : numberOf(value)
    if (number === undefined || Number.isFinite(number)) return number
    throw new InputError(
      `The ${property} of ${this.label}, “${value?.slice(0, 40)}”, is no number.`,
      'Correct it.',
      { ...this.where, field: property },
    )
  }

  flag(property: string, byDefault: boolean): boolean {
    return /^[yt]/i.test(this.values.get(property) ?? String(byDefault))
  }

  /** Which of these properties was set last. */
  latest(...properties: string[]): string | undefined {
    return [...this.values.keys()].findLast((property) => properties.includes(property))
  }
}
