import { percent } from '../../../results/sentences/phrases'
import type { Column } from '../../../results/tables/table'

export const levelColumns = (
  levels: number[],
  counts: (level: number, index: number) => (number | null)[],
  prefix = 'removed',
): Column[] =>
  levels.map((level, index) => ({
    key: `${prefix}_for_${100 * level}`,
    title: `For ${percent(level)} loss`,
    kind: 'number',
    values: counts(level, index).map((count) => count ?? NaN),
  }))
