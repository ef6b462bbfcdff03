// The trips that the user names.
import { total } from '../../engine/arrays'
import { InputError } from '../../errors'
import type { Change, Scenario } from '../../grid/changes/changes'
import { outageOf, touchesHardened } from '../../grid/changes/outages'
import type { Grid } from '../../grid/grid'
import { readOutages } from '../shared/outages/list'
import { tableSettings, type StudyContext } from '../study'
import type { CascadeChoices } from './parameters'
import type { CascadeRules } from './rules'
import { hardenedTripWarning, tripListWarning } from './sentences'

/** The trips without what is hardened, which never fails. */
function withoutHardened({ warn }: StudyContext, grid: Grid, trips: Scenario[]): Scenario[] {
  const canFail = (change: Change): boolean => !touchesHardened(grid, outageOf(grid, [change]))
  const left = trips.map(({ name, changes }) => ({ name, changes: changes.filter(canFail) }))
  const spared = total(trips.map(({ changes }, at) => changes.length - left[at].changes.length))
  if (spared === 0) return trips
  if (left.every(({ changes }) => changes.length === 0))
    throw new InputError('All that was to trip is hardened, and so never fails.', 'Choose another trip.')
  warn(hardenedTripWarning(spared))
  return left.filter(({ changes }) => changes.length > 0)
}

export async function givenTrips(
  context: StudyContext,
  rules: CascadeRules,
  { trip = [], outageFile }: CascadeChoices,
): Promise<Scenario[]> {
  const fromFile = outageFile ? await readOutages(outageFile, rules.grid, tableSettings(context)) : []
  if (trip.length > 0 && outageFile) context.warn(tripListWarning(fromFile.length))
  return withoutHardened(context, rules.grid, [
    ...trip.map((text) => ({ name: '', changes: rules.parse(text) })),
    ...fromFile.map(({ name, changes }) => ({ name, changes: rules.adapt(changes) })),
  ])
}
