// A line's impedance and charging, from its own values, its line code or its conductors.
import { timesReal, type Complex } from '../../electrical/complex'
import type { DssCircuit } from '../circuit'
import type { DssElement } from '../element'
import type { FeederBranch } from '../feeder'
import { constructionOf } from '../phases'
import { seriesMatrix, shuntMatrix } from './carson'
import { conductorCount, conductorsOf } from './conductors'
import {
  fromSequences,
  matrixOf,
  perPhase,
  statedMatrix,
  withNeutralsEarthed,
  type PhaseMatrix,
} from './phase-matrix'

/** OpenDSS's, in ohms and nanofarads for a unit of length. */
const DEFAULTS = { r1: 0.058, x1: 0.1206, r0: 0.1784, x0: 0.4047, c1: 3.4, c0: 1.6 }
const SEQUENCE_VALUES = [...Object.keys(DEFAULTS), 'b1', 'b0']
const MATRICES = ['rmatrix', 'xmatrix', 'cmatrix']
const OWN_VALUES = [...SEQUENCE_VALUES, ...MATRICES]
const IMPEDANCE_GIVERS = ['linecode', 'geometry', 'spacing', 'r1', 'x1', 'rmatrix', 'xmatrix']
const EARTH_OHM_METRES = 100

/** Ohms and siemens for a unit of length. */
interface Constants {
  series: PhaseMatrix
  shunt: PhaseMatrix
  /** Undefined if the unit is the line's own. */
  unitKm?: number
}

/** Ohms and siemens, of one phase. */
export interface PhaseValues {
  z: Complex
  y: Complex
}

export const statesImpedance = ({ values }: DssElement): boolean =>
  IMPEDANCE_GIVERS.some((property) => values.has(property))

/** `givers` are a line, its code or both. The first that has a value gives it. */
function statedConstants(givers: DssElement[], order: number, phases: number, hertz: number): Constants {
  const giverOf = (...properties: string[]): DssElement =>
    givers.find((giver) => giver.latest(...properties)) ?? givers[0]
  const value = (property: keyof typeof DEFAULTS): number =>
    giverOf(property).number(property) ?? DEFAULTS[property]
  const perNanofarad = 2e-9 * Math.PI * hertz
  const susceptance = (b: string, c: 'c1' | 'c0'): Complex => {
    const giver = giverOf(b, c)
    return [0, giver.latest(b, c) === b ? 1e-6 * (giver.number(b) ?? 0) : perNanofarad * value(c)]
  }
  const series = fromSequences(order, [value('r1'), value('x1')], [value('r0'), value('x0')])
  const shunt = fromSequences(order, susceptance('b1', 'c1'), susceptance('b0', 'c0'))
  const hasMatrices = MATRICES.includes(givers[0].latest(...OWN_VALUES) ?? '')
  const [r, x, c] = MATRICES.map((name) =>
    hasMatrices ? statedMatrix(giverOf(name), name, order) : undefined,
  )
  const reactanceScale = hertz / (giverOf('basefreq').number('basefreq') ?? hertz)
  const whole = matrixOf(order, (row, column) => [
    r?.(row, column) ?? series[row][column][0],
    reactanceScale * (x?.(row, column) ?? series[row][column][1]),
  ])
  return {
    series: withNeutralsEarthed(whole, phases),
    shunt: matrixOf(Math.min(order, phases), (row, column) =>
      c ? [0, perNanofarad * c(row, column)] : shunt[row][column],
    ),
  }
}

export class LineConstants {
  /** Many lines share a code or a geometry. */
  private readonly known = new Map<string, PhaseValues & Pick<Constants, 'unitKm'>>()

  constructor(private readonly circuit: DssCircuit) {}

  /** Of the whole line. */
  valuesOf({ element: line, phases }: FeederBranch, isSplitPhase: boolean): PhaseValues {
    const { property, definition } = constructionOf(line, this.circuit) ?? {}
    if (property && !definition) throw line.refuse(property, 'has not been defined')
    const hasOwn = !property || line.setsAfter(property, OWN_VALUES)
    const isShared = !hasOwn && property !== 'spacing'
    const key = `${isShared ? definition?.label : line.label} ${phases} ${isSplitPhase} ${line.word('rho')}`
    let perUnit = this.known.get(key)
    if (!perUnit) {
      const { series, shunt, unitKm } =
        hasOwn || !definition
          ? this.ownConstants(line, phases, definition)
          : this.constantsOf(definition, line, phases)
      perUnit = { z: perPhase(series, isSplitPhase), y: perPhase(shunt, isSplitPhase), unitKm }
      this.known.set(key, perUnit)
    }
    const lineUnitKm = line.unitKm('units')
    const conversion = lineUnitKm && perUnit.unitKm ? lineUnitKm / perUnit.unitKm : 1
    const length = conversion * (line.number('length') ?? 1)
    return { z: timesReal(perUnit.z, length), y: timesReal(perUnit.y, length) }
  }

  /** As in OpenDSS, values that follow a line code overrule it, and no unit is then converted. */
  private ownConstants(line: DssElement, phases: number, code?: DssElement): Constants {
    const order = line.values.has('phases') ? conductorCount(line, 'phases') : phases
    return statedConstants(
      code?.type === 'linecode' ? [line, code] : [line],
      order,
      phases,
      this.circuit.hertz,
    )
  }

  private constantsOf(definition: DssElement, line: DssElement, phases: number): Constants {
    const { hertz } = this.circuit
    if (definition.type === 'linecode') {
      const hasMatrices = MATRICES.includes(definition.latest(...OWN_VALUES) ?? '')
      const order = hasMatrices ? conductorCount(definition, 'nphases') : phases
      return { ...statedConstants([definition], order, phases, hertz), unitKm: definition.unitKm('units') }
    }
    const conductors = conductorsOf(definition.type === 'linegeometry' ? definition : line, this.circuit)
    const kept = Math.min(phases, conductors.length)
    return {
      series: seriesMatrix(conductors, kept, hertz, line.number('rho') ?? EARTH_OHM_METRES),
      shunt: shuntMatrix(conductors, kept, hertz),
      unitKm: 1e-3,
    }
  }
}
