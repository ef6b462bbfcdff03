// A line's matrices from its conductors, by Carson's equations as Kersting shortens them.
import { ZERO } from '../../electrical/complex'
import type { Conductor } from './conductors'
import { inverseOf, matrixOf, withNeutralsEarthed, type PhaseMatrix } from './phase-matrix'

const MU_0 = 4e-7 * Math.PI
const EPSILON_0 = 8.854e-12

const apart = (a: Conductor, b: Conductor): number => Math.hypot(a.x - b.x, a.height - b.height)

/** In ohms a metre, with the neutrals and the screens earthed. */
export function seriesMatrix(
  cores: Conductor[],
  phases: number,
  hertz: number,
  earthOhmMetres: number,
): PhaseMatrix {
  const omega = 2 * Math.PI * hertz
  const earthResistance = (omega * MU_0) / 8
  const returnDepth = 658.5 * Math.sqrt(earthOhmMetres / hertz)
  const screens = cores.flatMap((core) => (core.screen ? { ...core, ...core.screen } : []))
  const all = [...cores, ...screens]
  const whole = matrixOf(all.length, (row, column) => {
    // A core and its own screen have one centre, and are the screen's radius apart.
    const between = apart(all[row], all[column]) || (all[row].screen?.radius ?? 0)
    const distance = row === column ? all[row].gmr : between
    const resistance = earthResistance + (row === column ? all[row].resistance : 0)
    return [resistance, ((omega * MU_0) / (2 * Math.PI)) * Math.log(returnDepth / distance)]
  })
  return withNeutralsEarthed(whole, phases)
}

/** In siemens a metre. A cable's field ends at its screen, and a bare wire's is found from its image in the earth. */
export function shuntMatrix(conductors: Conductor[], phases: number, hertz: number): PhaseMatrix {
  const scale = 2 * Math.PI * hertz * 2 * Math.PI * EPSILON_0
  if (conductors.some(({ screen, height }) => screen || height <= 0))
    return matrixOf(phases, (row, column) =>
      row === column ? [0, scale * (conductors[row].insulation ?? 0)] : ZERO,
    )
  const reactances = matrixOf(conductors.length, (row, column) => {
    const [one, other] = [conductors[row], conductors[column]]
    const toImage = apart(one, { ...other, height: -other.height })
    return [0, -Math.log(toImage / (row === column ? one.radius : apart(one, other))) / scale]
  })
  return inverseOf(withNeutralsEarthed(reactances, phases))
}
