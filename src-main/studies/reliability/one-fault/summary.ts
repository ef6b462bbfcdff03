import { lineOfEnd, nodeAtEnd } from '../../../engine/feeders/devices'
import { nodeId } from '../../../grid/lookup'
import type { Findings } from '../../../results/findings'
import { keyFigure } from '../../../results/key-figures'
import type { Answer } from '../../../results/result'
import { deviceInWords } from '../../shared/feeders/names'
import { lossFigures, lossJson } from '../../shared/supply/summary'
import type { FaultAnalysis } from './analysis'

export function faultSummary({
  setting,
  repairHours,
  customerHours,
  energyMwh,
  stages,
}: FaultAnalysis): Answer['summary'] {
  const { grid } = setting
  return {
    fault: {
      repairHours,
      customerHours,
      energyNotServedMwh: energyMwh,
      stages: stages.map((stage) => ({
        hours: stage.hours,
        ...lossJson(setting, stage),
        operations: stage.operations.map(({ action, end }) => ({
          action,
          device: deviceInWords(grid, end),
          line: lineOfEnd(end) + 1,
          at: nodeId(grid, nodeAtEnd(grid.lines, end)),
        })),
      })),
    },
  }
}

export const faultFindings = ({ setting, stages, customerHours }: FaultAnalysis): Findings => ({
  figures: [
    ...lossFigures(setting, stages.at(0) ?? { unserved: 0, customersOut: 0 }),
    keyFigure('Customer-minutes', 60 * customerHours),
  ],
  nothingFound: customerHours === 0,
  confidence: 'This is one fault, with every device working.',
})
