// Follows a script's definitions. Nothing is solved, shown, saved or run.
import { InputError, type Location } from '../../errors'
import type { Source } from '../bytes/source'
import type { ReadContext } from '../import/read-context'
import { readText } from '../text/encoding'
import { DssElement } from './element'
import type { DssProject } from './project'
import { itemsOf, numberOf, statementsOf, type Word } from './script'

const MOST_FILES = 10_000

/** Commands that change nothing that is read, so that passing over them needs no warning. */
const WITHOUT_EFFECT = /^(set|solve|calc\w*|show|plot|export)$/

/** The properties that list a value for each winding, with the name of one such value. */
const PER_WINDING = new Map([
  ['buses', 'bus'],
  ['kvs', 'kv'],
])

export class DssCircuit {
  name?: string
  readonly elements = new Map<string, DssElement>()
  /** The keys are the buses' names in lower case. */
  readonly coordinates = new Map<string, [number, number]>()
  areDegrees = false
  readonly filesRead: Source[] = []
  /** Files of coordinates that were named and could not be read. */
  readonly lostCoordinates: string[] = []
  readonly ignoredCommands = new Set<string>()
  /** The element that was edited last, which `More` and `~` go on with. */
  private active?: DssElement

  constructor(
    private readonly project: DssProject,
    private readonly master: Source,
    private readonly context: ReadContext,
  ) {}

  /** `above` names the files whose redirects led here. */
  async follow(source: Source, above: string[] = []): Promise<void> {
    this.filesRead.push(source)
    if (above.includes(source.name) || this.filesRead.length > MOST_FILES)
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
        await this.follow(this.redirectTarget(named, source, where), [...above, source.name])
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

  private redirectTarget(name: string, from: Source, where: Location): Source {
    const found = this.project.find(name, from, this.master)
    if (typeof found !== 'string') return found
    const fault = found === 'missing' ? 'is missing' : 'lies outside the master file’s folder and its parent'
    throw new InputError(
      `It redirects to “${name.slice(0, 200)}”, which ${fault}.`,
      'Open that file together with the master.',
      where,
    )
  }

  private elementCalled(label: string, where: Location): DssElement {
    const element = this.elements.get(label.toLowerCase())
    if (element) return element
    throw new InputError(
      `“${label.slice(0, 80)}” has not been defined.`,
      'Correct the name, or open the feeder’s master file.',
      { ...where, code: 'unknown-id' },
    )
  }

  /** One element, or for a label such as `Load.*`, all of its class. */
  private elementsMatching(label: string, where: Location): DssElement[] {
    if (!label.endsWith('.*')) return [this.elementCalled(label, where)]
    return [...this.elements.values()].filter(({ type }) => `${type}.*` === label.toLowerCase())
  }

  private obey(command: string, [first, ...words]: Word[], where: Location): void {
    const label = words.at(0)?.value ?? ''
    const afterLabel = words.slice(1)
    if (command === 'new') this.edit(this.define(label, where), afterLabel, where)
    else if (command === 'edit') this.edit(this.elementCalled(label, where), afterLabel, where)
    else if (command === 'select') this.active = this.elementCalled(label, where)
    else if (/^(~|more|m)$/.test(command) && this.active) this.edit(this.active, words, where)
    else if (command === 'enable' || command === 'disable')
      for (const element of this.elementsMatching(label, where))
        element.set('enabled', String(command === 'enable'))
    else if (command === 'open' || command === 'close')
      this.switchTerminal(this.elementCalled(label, where), command, afterLabel)
    else if (command === 'setbusxy') this.placeBus(label, afterLabel)
    else if (/^clear(all)?$/.test(command)) this.elements.clear()
    else if (first.name && first.name.split('.').length > 2)
      this.assign(first.name, first.value, words, where)
    else if (!WITHOUT_EFFECT.test(command)) this.ignoredCommands.add((first.name ?? first.value).slice(0, 30))
  }

  private switchTerminal(element: DssElement, command: 'open' | 'close', words: Word[]): void {
    const [terminal = 1, conductor = 0] = words.map(({ value }) => Number(value))
    // One open conductor leaves the other phases joined.
    if (conductor && element.number('phases') !== 1) return
    if (command === 'open') element.open.add(terminal)
    else element.open.delete(terminal)
  }

  private placeBus(bus: string, words: Word[]): void {
    const [x, y] = words.map(({ value }) => numberOf(value))
    if (Number.isFinite(x + y)) this.coordinates.set(bus.toLowerCase(), [x, y])
  }

  /** Follows a statement such as `Line.L1.length=2`, which may go on with more properties. */
  private assign(target: string, value: string, more: Word[], where: Location): void {
    const dot = target.lastIndexOf('.')
    const element = this.elementCalled(target.slice(0, dot), where)
    this.edit(element, [{ name: target.slice(dot + 1), value }, ...more], where)
  }

  /** A new circuit brings its voltage source. Defining an element again edits it. */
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
    let element = new DssElement(type, name, where)
    if (type === 'circuit') {
      this.name = name
      element = new DssElement('vsource', 'source', where)
      element.set('bus1', 'sourcebus')
    }
    const key = element.label.toLowerCase()
    if (!this.elements.has(key)) this.elements.set(key, element)
    return this.elements.get(key) as DssElement
  }

  private edit(element: DssElement, words: Word[], where: Location): void {
    this.active = element
    let property: string | undefined
    for (const word of words) {
      property = element.propertyFor(word, property)
      this.setProperty(element, property, word.value, where)
    }
  }

  private setProperty(element: DssElement, property: string, value: string, where: Location): void {
    const perWinding = PER_WINDING.get(property)
    if (property === 'like' || property === 'xfmrcode') {
      const type = property === 'like' ? element.type : property
      const template = this.elementCalled(`${type}.${value}`, where)
      for (const [key, copied] of [...template.values])
        if (!/^(enabled|wdg)$/.test(key)) element.set(key, copied)
    } else if (perWinding && element.hasWindings)
      itemsOf(value).forEach((item, at) => element.set(`${perWinding}#${at + 1}`, item))
    else if ((property === 'bus' || property === 'kv') && element.hasWindings)
      element.set(`${property}#${element.number('wdg') ?? 1}`, value)
    else element.set(property, value)
  }
}
