// pandapower's switches, and the columns that a network may add for a study of its feeders.
import type { DeviceKind } from '../../engine/feeders/devices'
import { FEEDER_COLUMNS } from '../../grid/feeders/device-columns'
import { deviceNamed } from '../../grid/feeders/device-words'
import type { Columns } from '../electrical/case-details'
import { inSeries, NO_SWITCHGEAR, type Switchgear } from '../electrical/switchgear'
import type { FrameRow } from '../table/frame-rows'
import type { PandapowerImport } from './reading'

/** pandapower has no type for a fuse or a recloser, so our export names them in a column of its own. */
export const DEVICE_COLUMN = 'gridscope_device'

/** Our export says here what a `line` really is, if it is no line: a switch with an impedance, say. */
export const KIND_COLUMN = 'gridscope_kind'

const SWITCHED_TABLES = new Map([
  ['l', 'line'],
  ['t', 'trafo'],
  ['t3', 'trafo3w'],
])

/** `own` is the switch's cell under `DEVICE_COLUMN`. */
export function deviceOfSwitch(type = '', own = ''): DeviceKind {
  const named = deviceNamed(own) ?? 'none'
  if (named !== 'none') return named
  return type.toUpperCase() === 'CB' ? 'breaker' : 'switch'
}

export const switchgearOf = (row: FrameRow): Switchgear => ({
  device: deviceOfSwitch(row.text('type'), row.text(DEVICE_COLUMN)),
  isOpen: !row.flag('closed', true),
})

/** Makes a look-up of what stands between an element and one of its buses. Several switches there are in series. */
export function switchgearFinder(reading: PandapowerImport): (element: FrameRow, bus: number) => Switchgear {
  const byEnd = new Map<string, Switchgear>()
  for (const row of reading.rows('switch')) {
    if (row.text('et') === 'b') continue
    const table = SWITCHED_TABLES.get(row.text('et') ?? '')
    if (!table) throw row.refuse('has an unknown et', 'et')
    const own = switchgearOf(row)
    // A closed switch may outlive its bus, and does no harm.
    const bus = own.isOpen ? reading.bus(row) : reading.builder.findBus(String(row.optional('bus')))
    const end = `${table} ${row.optional('element')} ${bus}`
    byEnd.set(end, inSeries(own, byEnd.get(end)))
  }
  return ({ frame, id }, bus) => byEnd.get(`${frame.kind} ${id} ${bus}`) ?? NO_SWITCHGEAR
}

const { failuresPerYear, repairHours, switchHours, success } = FEEDER_COLUMNS

/** The rates and times that the user has added to a row of buses, branches or switches. */
export function reliabilityColumns(row: FrameRow): Columns {
  const columns: Columns = {}
  for (const name of [failuresPerYear, repairHours, switchHours, success]) {
    // Any table may have a column called `success`.
    if (!row.frame.columns.has(name === success ? switchHours : name)) continue
    const value = row.optional(name)
    if (value === undefined) continue
    if (value < 0 || (name === success && value > 1))
      throw row.refuse(`cannot have a ${name} of ${value}`, name)
    columns[name] = value
  }
  return columns
}
