import { removedFor } from '../../../engine/attack/loss-curve'
import type { Amount } from '../../../results/amounts'
import { keyFigure, type KeyFigure } from '../../../results/key-figures'
import { percent } from '../../../results/sentences/phrases'
import { pluralTitle } from './sentences'
import type { SupplyLost } from './supply-loss'
import type { GridTarget } from './target'

export const levelFigures = (target: GridTarget, loss: Float64Array): KeyFigure[] =>
  target.levels.map((level) =>
    keyFigure(
      `${pluralTitle(target)} lost for ${percent(level)} of ${target.stake}`,
      removedFor(loss, level),
      target.targets,
    ),
  )

export function supplyFigures({ unservedMw, customersOut }: SupplyLost): (KeyFigure & Amount)[] {
  const figures: (KeyFigure & Amount)[] = []
  if (customersOut !== undefined)
    figures.push(keyFigure('Customers cut off', customersOut, 'customers', { isRough: true }))
  if (unservedMw !== undefined) figures.push(keyFigure('Load cut off, at least (MW)', unservedMw, 'MW'))
  return figures
}
