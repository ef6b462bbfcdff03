import { removedFor } from '../../../engine/attack/loss-curve'
import type { KeyFigure } from '../../../results/findings'
import { percent } from '../../../results/sentences/phrases'
import { pluralTitle } from './sentences'
import type { SupplyLost } from './supply-loss'
import type { GridTarget } from './target'

export const levelFigures = (target: GridTarget, loss: Float64Array): KeyFigure[] =>
  target.levels.map((level) => ({
    label: `${pluralTitle(target)} lost for ${percent(level)} of ${target.stake}`,
    value: removedFor(loss, level),
  }))

export const supplyFigures = ({ unservedMw, customersOut }: SupplyLost): KeyFigure[] =>
  [
    { label: 'Customers cut off', value: customersOut && Math.round(customersOut) },
    { label: 'Load cut off, at least (MW)', value: unservedMw },
  ].flatMap(({ label, value }) => (value === undefined ? [] : [{ label, value }]))
