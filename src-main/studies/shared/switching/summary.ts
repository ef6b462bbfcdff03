import type { Json } from '../../../results/json'
import type { FlowCheck } from './flow-check'

export const flowCheckJson = (check: FlowCheck): Json => ({
  converged: check.converged,
  newOverloads: check.overloaded.length,
  greatestLoadingPct: check.greatestLoadingPct,
  lowestVoltagePu: check.lowestVoltage,
  newVoltageViolations: check.voltageViolations,
})
