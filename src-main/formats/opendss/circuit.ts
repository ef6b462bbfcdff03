// Follows a script's definitions. Nothing is solved, shown, saved or run.
import { InputError, type Location } from '../../errors'
import type { Source } from '../bytes/source'
import type { ReadContext } from '../import/read-context'
import { readText } from '../text/encoding'
import { DssElement } from './element'
import type { DssProject } from './project'
import { propertyFor } from './properties'
import { numberOf, statementsOf, type Word } from './script'

const MOST_FILES = 10_000

/** Commands that change nothing that is read, so that passing over them needs no warning. */
const WITHOUT_EFFECT = /^(calc\w*|show|plot|export)$/

const SETS_STATE = new Set(['action', 'state', 'normal'])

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
  /** The options of `Set`. */
  readonly options: DssElement
  /** Counts the statements, since the last one to set a switch decides its state. */
  private step = 0
  /** The element that was edited last, which `More` and `~` go on with. */
  private active?: DssElement

  constructor(
    private readonly project: DssProject,
    private readonly master: Source,
    private readonly context: ReadContext,
  ) {
    this.options = new DssElement('circuit', 'options', { file: master.name })
  }

  get hertz(): number {
    return this.options.number('basefrequency') ?? this.options.number('defaultbasefrequency') ?? 60
  }

  /** The element of this class that a property names, such as a line's `linecode`. */
  namedBy(element: DssElement, property: string, type = property): DssElement {
    const named = this.elements.get(`${type}.${element.word(property)}`)
    if (!named) throw element.refuse(property, 'has not been defined')
    return named
  }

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
      this.step++
      const command = words[0].name ? '' : words[0].value.toLowerCase()
      const named = words.at(1)?.value ?? ''
      if (command === 'redirect' || command === 'compile')
        await this.follow(this.redirectTarget(named, source, where), [...above, source.name])
      else if (command === 'buscoords' || command === 'latlongcoords') {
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
    const withExtension = this.project.find(`${name}.dss`, from, this.master)
    if (typeof withExtension !== 'string') return withExtension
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

  /** The elements that `BatchEdit` picks with a class and a regular expression, as in `Line..*`. */
  private elementsInBatch(label: string, where: Location): DssElement[] {
    const [type, ...rest] = label.split('.')
    let pattern: RegExp
    try {
      pattern = new RegExp(rest.join('.'), 'i')
    } catch {
      throw new InputError(`“${label.slice(0, 80)}” is no pattern of names.`, 'Write it as Line..*', where)
    }
    const ofClass = [...this.elements.values()].filter((element) => element.type === type.toLowerCase())
    return ofClass.filter(({ name }) => pattern.test(name))
  }

  private obey(command: string, all: Word[], where: Location): void {
    const first = all[0]
    const words = all.slice(1)
    const label = words.at(0)?.value ?? ''
    const afterLabel = words.slice(1)
    if (command === 'new') this.edit(this.define(label, where), afterLabel, where)
    else if (command === 'edit') this.edit(this.elementCalled(label, where), afterLabel, where)
    else if (command === 'batchedit')
      for (const element of this.elementsInBatch(label, where)) this.edit(element, afterLabel, where)
    else if (command === 'set' || command === 'solve')
      for (const { name, value } of words) this.options.set(propertyFor('options', name), value)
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
    element.switchTerminal(terminal, { isOpen: command === 'open', step: this.step })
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
    for (const { name, value } of words) {
      property = propertyFor(element.type, name, property)
      if (property === 'like') this.copy(`${element.type}.${value}`, element, where)
      else if (property === 'xfmrcode') this.copy(`xfmrcode.${value}`, element, where)
      else element.assign(property, value)
      if (SETS_STATE.has(property)) element.stateStep = this.step
    }
  }

  private copy(template: string, element: DssElement, where: Location): void {
    for (const [property, value] of [...this.elementCalled(template, where).values])
      if (property !== 'enabled' && property !== 'wdg') element.set(property, value)
  }
}
