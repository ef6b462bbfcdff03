import { UnionFind } from '../../engine/graph/union-find'
import { BASE_MVA, CaseBuilder } from '../electrical/case-builder'
import type { Details } from '../electrical/case-details'
import { CgmesBuses, type End } from './buses'
import type { CimObject, CimModel } from './model'

/** A RegulatingControl that is switched on. */
export interface Regulation {
  mode?: string
  terminal?: CimObject
  /** In pu for a voltage, and else in MW or MVAr. */
  target: number
  deadband: number
  bus?: number
}

/** What the parts of the reader share while they turn a model into a case. */
export class CgmesImport {
  readonly builder: CaseBuilder
  readonly buses: CgmesBuses
  readonly details: Details
  readonly islands: UnionFind
  /** The equipment of each branch that is a line. */
  readonly segments = new Map<number, CimObject>()
  private readonly readTypes = new Set<string>()

  constructor(
    readonly model: CimModel,
    file: string,
  ) {
    this.builder = new CaseBuilder(file, BASE_MVA)
    this.buses = new CgmesBuses(model, this.builder)
    this.details = { file, nodes: [], lines: [] }
    this.islands = new UnionFind(this.builder.buses.length)
  }

  /** The equipment of these classes, each with its ends. Equipment that lacks a terminal or a node is left out, and named. */
  *equipment(types: string[], endCount: number): Iterable<[CimObject, End[]]> {
    for (const type of types) this.readTypes.add(type)
    for (const object of this.model.all(...types)) {
      const terminals = this.buses.terminalsOf(object)
      const ends = terminals.flatMap((terminal) => this.buses.endAt(terminal) ?? [])
      if (ends.length === terminals.length && ends.length >= endCount) yield [object, ends]
      else if (terminals.length < endCount || !terminals.every((terminal) => this.buses.hasNode(terminal)))
        this.omit('left out', 'equipment that lacks a terminal or a node', object, ends)
    }
  }

  hasRead(type: string): boolean {
    return this.readTypes.has(type)
  }

  item(object: CimObject): { id: string; name?: string; inService: boolean } {
    return { id: object.id, name: object.name, inService: object.flag('inService', true) }
  }

  omit(how: 'left out' | 'simplified' | 'unused', what: string, object: CimObject, ends: End[] = []): void {
    this.builder.omissions.add({
      how,
      what,
      name: object.name ?? object.id,
      buses: ends.map(({ bus }) => bus),
    })
  }

  regulationOf(device: CimObject, property = 'RegulatingControl'): Regulation | undefined {
    const control = this.model.ref(device, property)
    const target = control?.optional('targetValue')
    if (!control || target === undefined) return undefined
    if (!device.flag('controlEnabled', true) || !control.flag('enabled', true)) return undefined
    const terminal = this.model.ref(control, 'Terminal')
    const bus = this.buses.busAt(terminal)
    const mode = control.text('mode')
    const kv = bus === undefined ? NaN : this.buses.kv(bus)
    const unit = mode === 'voltage' ? kv : 1
    if (mode === 'voltage' && !(target / unit > 0)) return undefined
    return {
      mode,
      terminal,
      bus,
      target: target / unit,
      deadband: control.number('targetDeadband', 0) / unit,
    }
  }

  /** What an SV file says of an object, such as its SvTapStep's `position`. */
  stored(object: CimObject, type: string, reference: string, property: string): number | undefined {
    return this.model.referring(object, type, reference).at(0)?.optional(property)
  }
}
