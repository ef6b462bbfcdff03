// Tables may add lines, sources and loads to an OpenDSS feeder. Its balanced case has no room for them, and so gives way.
import { withCaseRatings } from '../../grid/feeders/case-ratings'
import type { Grid } from '../../grid/grid'
import { isBalancedEquivalent } from '../../grid/provenance'
import type { InputTable } from '../assemble/roles/roles'
import { withoutCase } from '../electrical/case-details'
import { warning } from './findings'
import type { ReadContext } from './read-context'

/** The findings that speak of the balanced case. */
const CHECKS_OF_CASE = ['phases', 'regulators']

const addsEquipment = ({ holds, roles: { capacity, load, source } }: InputTable): boolean =>
  holds === 'lines' || (holds === 'equipment' && (capacity ?? load ?? source) !== undefined)

/** The whole grid among the inputs, without a balanced case that these tables would outgrow. */
export function withRoomForTables(base: Grid, tables: InputTable[], context: ReadContext): Grid {
  const table = isBalancedEquivalent(base) && tables.find(addsEquipment)
  if (!table) return base
  const text =
    'The table adds lines, sources or loads to an OpenDSS feeder, which is therefore read without its impedances and phases. For a power flow, put them into the script.'
  context.report(warning('phases', { file: table.sheet.name }, text))
  const findings = base.findings.filter(({ check }) => !CHECKS_OF_CASE.includes(check))
  return { ...withoutCase(base), lines: withCaseRatings(base), estimated: undefined, findings }
}
