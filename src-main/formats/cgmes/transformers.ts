// From each bus inwards, a transformer's end is its tap changers, its magnetising branch and its impedance.
import { BASE_MVA } from '../electrical/case-builder'
import { plus, timesReal, ZERO, type Complex } from '../electrical/complex'
import { behindTap, branchValues, reversedSection, type PiSection } from '../electrical/pi-section'
import { addBranch, pairOf } from './branches'
import type { End } from './buses'
import { ratingsOf } from './limits'
import type { CimObject } from './model'
import type { CgmesImport } from './reading'
import { branchColumns } from './switchgear'
import { TAP_CHANGERS, tapEffect } from './tap-changers'

const MOST_STEPS = 1000

interface Winding {
  ratedKv: number
  busKv: number
  /** Per unit on the rated voltage. */
  z: Complex
  y: Complex
  changers: CimObject[]
}

type StepOf = (changer: CimObject) => number

function windingOf({ model, buses }: CgmesImport, data: CimObject, end: End): Winding {
  const busKv = buses.kv(end.bus)
  const ratedKv = data.optional('ratedU') || busKv
  const baseOhm = ratedKv ** 2 / BASE_MVA
  const changers = TAP_CHANGERS.flatMap((type) => model.referring(data, type, 'TransformerEnd'))
  return {
    ratedKv,
    busKv,
    z: timesReal(pairOf(data, 'r', 'x'), 1 / baseOhm),
    y: timesReal(pairOf(data, 'g', 'b'), baseOhm),
    changers,
  }
}

function sectionOf({ model }: CgmesImport, windings: Winding[], stepOf: StepOf): PiSection {
  let z = plus(windings[0].z, windings[1].z)
  let shunts = windings.map(({ y }) => y)
  const reactance = z[1]
  const [first, second] = windings.map(({ ratedKv, busKv, changers }) => {
    const tap = { ratio: ratedKv / busKv, degrees: 0 }
    for (const changer of changers) {
      const effect = tapEffect(model, changer, stepOf(changer), (reactance * ratedKv ** 2) / BASE_MVA)
      tap.ratio *= effect.ratio
      tap.degrees += effect.degrees
      z = [z[0] * effect.r, z[1] * effect.x]
      shunts = shunts.map(([g, b]) => [g * effect.g, b * effect.b])
    }
    return tap
  })
  // A tap can be added only at the from end, so the section starts out from the second winding and is then turned round.
  const inner: PiSection = { z, yFrom: shunts[1], yTo: shunts[0], tap: 0, shift: 0 }
  const withSecondTap = reversedSection(behindTap(inner, second.ratio, second.degrees))
  return behindTap(withSecondTap, first.ratio, first.degrees)
}

function presentStep(reading: CgmesImport): StepOf {
  return (changer) =>
    changer.optional('step') ??
    reading.stored(changer, 'SvTapStep', 'TapChanger', 'position') ??
    changer.number('normalStep', changer.optional('neutralStep'))
}

/** Adds the tap changers that hold a voltage or a flow, for a power flow that lets them move. */
function addControls(reading: CgmesImport, windings: Winding[], branch: number, ends: End[]): void {
  const present = presentStep(reading)
  for (const changer of windings.flatMap(({ changers }) => changers)) {
    const regulation = changer.values.controlEnabled && reading.regulationOf(changer, 'TapChangerControl')
    if (!regulation) continue
    const moves = changer.type === 'RatioTapChanger' ? 'tap' : 'shift'
    const side = ends.findIndex(({ terminal }) => terminal === regulation.terminal)
    const lowest = changer.number('lowStep')
    const count = changer.number('highStep') - lowest + 1
    const isKnown =
      moves === 'tap' ? regulation.mode === 'voltage' : regulation.mode === 'activePower' && side >= 0
    if (!isKnown || !(count <= MOST_STEPS)) {
      reading.omit(
        'unused',
        'controls of tap changers that hold neither a voltage nor their own flow',
        changer,
      )
      continue
    }
    const points = Array.from({ length: count }, (_, at) => {
      const section = sectionOf(reading, windings, (one) => (one === changer ? lowest + at : present(one)))
      return { setting: section[moves], r: section.z[0], x: section.z[1] }
    }).sort((a, b) => a.setting - b.setting)
    const target = moves === 'shift' && side === 1 ? -regulation.target : regulation.target
    reading.builder.addControl({
      id: changer.id,
      moves,
      item: branch,
      settings: points.map(({ setting }) => setting),
      impedances: points,
      holds: moves === 'tap' ? 'voltage' : 'mw',
      regulatedBus: moves === 'tap' ? regulation.bus : undefined,
      low: target - regulation.deadband / 2,
      high: target + regulation.deadband / 2,
    })
  }
}

/** Gives the star point the voltage that the first bus has stored, so that a power flow starts near its answer. */
function addThreeWinding(
  reading: CgmesImport,
  transformer: CimObject,
  windings: Winding[],
  ends: End[],
): void {
  const { builder, islands } = reading
  const item = reading.item(transformer)
  const star: Winding = { ratedKv: 1, busKv: 1, z: ZERO, y: ZERO, changers: [] }
  const legs = windings.map((winding, at) => ({
    ...item,
    ...branchValues(sectionOf(reading, [winding, star], presentStep(reading))),
    ...ratingsOf(reading, transformer, [ends[at]]),
    id: `${item.id}_${at + 1}`,
    from: ends[at].bus,
    inService: item.inService && ends[at].closed,
  }))
  const { vm, va } = builder.buses[ends[0].bus]
  const branches = builder.addThreeWinding({ id: item.id, name: item.name, vm, va }, legs)
  reading.details.nodes[builder.buses.length - 1] = reading.details.nodes[ends[0].bus]
  branches.forEach((branch, at) => {
    addControls(reading, [windings[at], star], branch, [ends[at]])
    reading.details.lines[branch] = { columns: branchColumns(reading, transformer, [ends[at]]) }
  })
  const closed = legs.filter(({ inService }) => inService)
  for (const { from } of closed) islands.union(from, closed[0].from)
}

export function addTransformers(reading: CgmesImport): void {
  const { model } = reading
  for (const [transformer, terminals] of reading.equipment(['PowerTransformer'], 2)) {
    const data = model
      .referring(transformer, 'PowerTransformerEnd', 'PowerTransformer')
      .toSorted((a, b) => a.number('endNumber', 1) - b.number('endNumber', 1))
    const ends = data.flatMap(
      (end) => terminals.find(({ terminal }) => terminal === model.required(end, 'Terminal')) ?? [],
    )
    if (ends.length !== data.length || ends.length !== terminals.length)
      throw transformer.refuse(`has ${terminals.length} terminals, and ends for ${ends.length} of them`)
    const windings = data.map((end, at) => windingOf(reading, end, ends[at]))
    if (ends.length > 2) addThreeWinding(reading, transformer, windings, ends)
    else {
      const section = sectionOf(reading, windings, presentStep(reading))
      const branch = addBranch(reading, transformer, ends, section)
      addControls(reading, windings, branch, ends)
    }
  }
}
