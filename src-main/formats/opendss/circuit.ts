// Follows a script's definitions. Nothing is solved, shown, saved or run.
import { InputError, type Location } from '../../errors'
import type { Source } from '../bytes/source'
import type { ReadContext } from '../import/read-context'
import { readText } from '../text/encoding'
import type { DssProject } from './project'
import { itemsOf, numberOf, statementsOf, type Word } from './script'

const MOST_FILES = 10_000

/** The first properties of each class, in the order that values without a name take, and that abbreviations are tried. */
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

const PER_WINDING = new Map([
  ['buses', 'bus'],
  ['kvs', 'kv'],
])

export class DssElement {
  /** In the order in which they were last set. A winding's are `bus#2` and `kv#2`. */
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

export class DssCircuit {
  name?: string
  readonly elements = new Map<string, DssElement>()
  /** By the bus's name in lower case. */
  readonly coordinates = new Map<string, [number, number]>()
  areDegrees = false
  readonly filesRead: Source[] = []
  /** Files of coordinates that were named and could not be read. */
  readonly lostCoordinates: string[] = []
  readonly ignoredCommands = new Set<string>()
  private active?: DssElement

  constructor(
    private readonly project: DssProject,
    private readonly master: Source,
    private readonly context: ReadContext,
  ) {}

  async follow(source: Source, above: string[] = []): Promise<void> {
    if (above.includes(source.name) || this.filesRead.push(source) > MOST_FILES)
      throw new InputError(
        'The file redirects to itself, directly or through others.',
        'Remove that Redirect, or open the feeder’s folders together as a zip.',
        { file: source.name },
      )
    for (const { row, words } of statementsOf(await readText(source, this.context))) {
      const where = { file: source.name, row }
      const command = words[0].name ? '' : words[0].value.toLowerCase()
      const named = words.at(1)?.value ?? ''
      if (/^(redirect|compile)$/.test(command))
        await this.follow(this.redirected(named, source, where), [...above, source.name])
      else if (/^(buscoords|latlongcoords)$/.test(command)) {
        const found = this.project.find(named, source, this.master)
        if (typeof found === 'string') this.lostCoordinates.push(named)
        else await this.addCoordinates(found, command === 'latlongcoords')
      } else this.obey(command, words, where)
    }
  }

  async addCoordinates(source: Source, latitudeFirst = false): Promise<void> {
    this.filesRead.push(source)
    this.areDegrees ||= latitudeFirst
    for (const { words } of statementsOf(await readText(source, this.context))) {
      const [x, y] = [1, 2].map((at) => Number(words.at(at)?.value))
      if (Number.isFinite(x + y))
        this.coordinates.set(words[0].value.toLowerCase(), latitudeFirst ? [y, x] : [x, y])
    }
  }

  private redirected(name: string, from: Source, where: Location): Source {
    const found = this.project.find(name, from, this.master)
    if (typeof found !== 'string') return found
    const fault = found === 'missing' ? 'is missing' : 'lies outside the master file’s folder and its parent'
    throw new InputError(
      `It redirects to “${name.slice(0, 200)}”, which ${fault}.`,
      'Open that file together with the master.',
      where,
    )
  }

  private existing(label: string, where: Location): DssElement {
    const element = this.elements.get(label.toLowerCase())
    if (element) return element
    throw new InputError(
      `“${label.slice(0, 80)}” has not been defined.`,
      'Correct the name, or open the feeder’s master file.',
      { ...where, code: 'unknown-id' },
    )
  }

  private obey(command: string, [first, ...words]: Word[], where: Location): void {
    const label = words.at(0)?.value ?? ''
    const every = (): DssElement[] =>
      label.endsWith('.*')
        ? [...this.elements.values()].filter(({ type }) => `${type}.*` === label.toLowerCase())
        : [this.existing(label, where)]
    if (command === 'new') this.edit(this.define(label, where), words.slice(1), where)
    else if (command === 'edit' || command === 'select')
      this.edit(this.existing(label, where), command === 'edit' ? words.slice(1) : [], where)
    else if (/^(~|more|m)$/.test(command) && this.active) this.edit(this.active, words, where)
    else if (command === 'enable' || command === 'disable')
      for (const element of every()) element.set('enabled', String(command === 'enable'))
    else if (command === 'open' || command === 'close') {
      // One open conductor leaves the other phases joined.
      const [terminal = 1, conductor = 0] = words.slice(1).map(({ value }) => Number(value))
      const element = this.existing(label, where)
      if (!conductor || element.number('phases') === 1)
        element.open[command === 'open' ? 'add' : 'delete'](terminal)
    } else if (command === 'setbusxy') {
      const [x, y] = words.slice(1).map(({ value }) => numberOf(value))
      if (Number.isFinite(x + y)) this.coordinates.set(label.toLowerCase(), [x, y])
    } else if (/^clear(all)?$/.test(command)) this.elements.clear()
    else if (first.name && first.name.split('.').length > 2) {
      const dot = first.name.lastIndexOf('.')
      this.edit(
        this.existing(first.name.slice(0, dot), where),
        [{ ...first, name: first.name.slice(dot + 1) }, ...words],
        where,
      )
    } else if (!/^(set|solve|calc\w*|show|plot|export)$/.test(command))
      this.ignoredCommands.add((first.name ?? first.value).slice(0, 30))
  }

  private define(label: string, where: Location): DssElement {
    const dot = label.indexOf('.')
    if (dot < 1)
      throw new InputError(
        `“${label.slice(0, 80)}” does not name a class and an element.`,
        'Write it as Line.name.',
        where,
      )
    const type = label.slice(0, dot).toLowerCase()
    const name = label.slice(dot + 1)
    if (type === 'circuit') this.name = name
    const element =
      type === 'circuit' ? new DssElement('vsource', 'source', where) : new DssElement(type, name, where)
    if (type === 'circuit') element.set('bus1', 'sourcebus')
    const key = element.label.toLowerCase()
    if (!this.elements.has(key)) this.elements.set(key, element)
    return this.elements.get(key) as DssElement
  }

  private edit(element: DssElement, words: Word[], where: Location): void {
    this.active = element
    const hasWindings = /^(transformer|autotrans|xfmrcode)$/.test(element.type)
    const known = PROPERTIES.get(hasWindings ? 'transformer' : element.type) ?? []
    let property: string | undefined
    for (const { name, value } of words) {
      if (name === undefined)
        property =
          property === undefined || known.includes(property)
            ? known[known.indexOf(property ?? '') + 1]
            : property + '+'
      else property = known.includes(name) ? name : (known.find((full) => full.startsWith(name)) ?? name)
      property ??= '+'
      const single = hasWindings && PER_WINDING.get(property)
      if (property === 'like' || property === 'xfmrcode') {
        const model = this.existing(`${property === 'like' ? element.type : property}.${value}`, where)
        for (const [key, copied] of [...model.values])
          if (!/^(enabled|wdg)$/.test(key)) element.set(key, copied)
      } else if (single) itemsOf(value).forEach((item, at) => element.set(`${single}#${at + 1}`, item))
      else if (hasWindings && (property === 'bus' || property === 'kv'))
        element.set(`${property}#${element.number('wdg') ?? 1}`, value)
      else element.set(property, value)
    }
  }
}
