// From terminals and nodes to buses.
import { UnionFind } from '../../engine/graph/union-find'
import type { CaseBuilder } from '../electrical/case-builder'
import type { CimObject, CimModel } from './model'

export const SWITCHES = [
  'Switch',
  'Breaker',
  'Disconnector',
  'LoadBreakSwitch',
  'DisconnectingCircuitBreaker',
  'ProtectedSwitch',
  'Recloser',
  'Sectionaliser',
  'Fuse',
  'Jumper',
  'Cut',
]

/** Classes that have terminals, but play no part in a balanced power flow. */
export const INERT = /^(BusbarSection|Junction|Ground|GroundDisconnector|GroundingImpedance|PetersenCoil)$/

/** Where equipment meets the grid. */
export interface End {
  terminal: CimObject
  bus: number
  closed: boolean
}

/**
 * One bus for each TopologicalNode that a terminal reaches. Without those, ConnectivityNodes are merged across the
 * closed switches that are not retained, as a TP file would have them.
 */
export class CgmesBuses {
  /** The node that each bus stands for. */
  readonly nodes: CimObject[] = []
  private readonly busOfNode = new Map<CimObject, number>()
  private readonly mergedInto = new Map<CimObject, CimObject>()

  constructor(
    private readonly model: CimModel,
    private readonly builder: CaseBuilder,
  ) {
    this.mergeConnectivityNodes()
    const used = new Set<CimObject>()
    for (const terminal of model.all('Terminal')) {
      const equipment = model.ref(terminal, 'ConductingEquipment')
      const node = this.nodeOf(terminal)
      if (node && equipment && this.makesBus(equipment)) used.add(node)
    }
    for (const node of model.all('TopologicalNode', 'ConnectivityNode')) if (used.has(node)) this.add(node)
  }

  terminalsOf(equipment: CimObject): CimObject[] {
    const order = (terminal: CimObject): number => terminal.number('sequenceNumber', 1)
    return this.model
      .referring(equipment, 'Terminal', 'ConductingEquipment')
      .toSorted((a, b) => order(a) - order(b))
  }

  isClosed(device: CimObject): boolean {
    const isOpen = device.flag('open', device.flag('normalOpen', false))
    return (
      !isOpen &&
      device.flag('inService', true) &&
      this.terminalsOf(device).every((terminal) => terminal.flag('connected', true))
    )
  }

  busAt(terminal: CimObject | undefined): number | undefined {
    const node = terminal && this.nodeOf(terminal)
    return node && this.busOfNode.get(node)
  }

  /** Undefined for a terminal that has no bus. */
  endAt(terminal: CimObject): End | undefined {
    const bus = this.busAt(terminal)
    return bus === undefined ? undefined : { terminal, bus, closed: terminal.flag('connected', true) }
  }

  kv(bus: number): number {
    return this.builder.buses[bus].kv as number
  }

  /** The VoltageLevel that a node lies in, or else its Line or Substation. */
  containerOf(node: CimObject): CimObject | undefined {
    const container = this.model.ref(node, 'ConnectivityNodeContainer')
    return container?.type === 'Bay' ? this.model.ref(container, 'VoltageLevel') : container
  }

  substationOf(node: CimObject): CimObject | undefined {
    const container = this.containerOf(node)
    return container?.type === 'Substation' ? container : this.model.ref(container, 'Substation')
  }

  /** A spare busbar, or the stub between two open switches, is no bus. */
  private makesBus(equipment: CimObject): boolean {
    if (!SWITCHES.includes(equipment.type)) return !INERT.test(equipment.type)
    return (
      this.isClosed(equipment) &&
      new Set(this.terminalsOf(equipment).map((terminal) => this.nodeOf(terminal))).size > 1
    )
  }

  /** Whether a terminal names a node, even one that is no bus. */
  hasNode(terminal: CimObject): boolean {
    return this.nodeOf(terminal) !== undefined
  }

  private nodeOf(terminal: CimObject): CimObject | undefined {
    const { model } = this
    if (terminal.values.TopologicalNode) return model.required(terminal, 'TopologicalNode')
    if (!terminal.values.ConnectivityNode) return undefined
    const node = model.required(terminal, 'ConnectivityNode')
    return node.values.TopologicalNode
      ? model.required(node, 'TopologicalNode')
      : (this.mergedInto.get(node) ?? node)
  }

  private mergeConnectivityNodes(): void {
    const { model } = this
    const nodes = model.all('ConnectivityNode').filter(({ values }) => !values.TopologicalNode)
    const position = new Map(nodes.map((node, at) => [node, at]))
    const positionsOf = (equipment: CimObject): number[] =>
      this.terminalsOf(equipment).flatMap(
        (terminal) => position.get(this.nodeOf(terminal) as CimObject) ?? [],
      )
    const sets = new UnionFind(nodes.length)
    for (const device of model.all(...SWITCHES)) {
      const ends = positionsOf(device)
      if (ends.length === 2 && this.isClosed(device) && !device.flag('retained', false))
        sets.union(ends[0], ends[1])
    }
    // A bus is known by its busbar's node, if it has one.
    const leaders = new Map<number, CimObject>()
    for (const at of [...model.all('BusbarSection').flatMap(positionsOf), ...nodes.keys()])
      if (!leaders.has(sets.find(at))) leaders.set(sets.find(at), nodes[at])
    nodes.forEach((node, at) => this.mergedInto.set(node, leaders.get(sets.find(at)) as CimObject))
  }

  /** A boundary point lies in no VoltageLevel, and has the voltage of what is connected to it. */
  private nominalKv(node: CimObject): number {
    const { model } = this
    const equipmentThere = (): (CimObject | undefined)[] =>
      model
        .referring(node, 'Terminal', node.type)
        .flatMap((terminal) => [
          model.ref(terminal, 'ConductingEquipment'),
          ...model.referring(terminal, 'PowerTransformerEnd', 'Terminal'),
        ])
    const hasVoltage = (object?: CimObject): boolean => object?.values.BaseVoltage !== undefined
    const owner = [node, this.containerOf(node)].find(hasVoltage) ?? equipmentThere().find(hasVoltage) ?? node
    const base = model.required(owner, 'BaseVoltage')
    const kv = base.number('nominalVoltage')
    if (!(kv > 0)) throw base.refuse(`cannot be ${kv} kV`, 'nominalVoltage')
    return kv
  }

  private add(node: CimObject): void {
    const { model } = this
    const kv = this.nominalKv(node)
    const level = this.containerOf(node)
    const limit = (property: string): number | undefined => (level?.optional(property) ?? 0) / kv || undefined
    const stored = model.referring(node, 'SvVoltage', 'TopologicalNode').at(0)
    const vm = (stored?.optional('v') ?? 0) / kv
    this.nodes.push(node)
    const bus = this.builder.addBus({
      id: node.id,
      name: node.name,
      region: model.ref(this.substationOf(node), 'Region')?.name,
      kv,
      vmin: limit('lowVoltageLimit'),
      vmax: limit('highVoltageLimit'),
      ...(vm > 0 && { vm, va: stored?.optional('angle') }),
    })
    this.busOfNode.set(node, bus)
  }
}
