import { BUS_TYPE } from '../../engine/power/network/case'
import { InputError } from '../../errors'
import { withDetails } from '../electrical/case-details'
import type { Content, InputFile } from '../format'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import type { Sheet } from '../table/sheet'
import { readText } from '../text/encoding'
import { PandapowerBranches } from './branches'
import { addPandapowerInjections } from './injections'
import { netFromJson, netFromSheets, type Net } from './net'
import { coordinatesOf } from './places'
import { PandapowerImport } from './reading'
import { reliabilityColumns } from './switchgear'

const NEWEST_VERSION = 3

function checkVersion({ file, parameters, tables }: Net, context: ReadContext): void {
  const version = parameters.text('format_version') ?? parameters.text('version') ?? ''
  if (parseInt(version) < 2 || tables.get('load')?.[0]?.frame.columns.has('p_kw'))
    throw new InputError(
      `The network is of pandapower ${version || '1'}, and versions from 2.0 are read.`,
      'Open it in a newer pandapower, and save it again.',
      { file },
    )
  if (parseInt(version) > NEWEST_VERSION)
    context.report(
      warning(
        'unknown-version',
        { file },
        `pandapower ${version} is not known, so it was read as version ${NEWEST_VERSION}. Compare a power flow with its own.`,
      ),
    )
}

function addBuses(reading: PandapowerImport): void {
  const drawn = new Map(reading.rows('bus_geodata').map((row) => [row.id, row]))
  for (const row of reading.rows('bus')) {
    const kv = row.number('vn_kv')
    if (!(kv > 0)) throw row.refuse(`cannot have ${kv} kV`, 'vn_kv')
    const bus = reading.builder.addBus({
      id: row.id,
      row: row.row,
      name: row.text('name'),
      region: row.text('zone'),
      kv,
      type: row.flag('in_service', true) ? undefined : BUS_TYPE.isolated,
      vmin: row.optional('min_vm_pu'),
      vmax: row.optional('max_vm_pu'),
    })
    const [x, y] = coordinatesOf(drawn.get(row.id) ?? row)
    reading.details.nodes[bus] = { x, y, columns: reliabilityColumns(row) }
  }
}

/** Names the unread rows that are in service. A table with that column holds equipment, or something that acts on it. */
function noteUnread(reading: PandapowerImport): void {
  for (const table of reading.unreadTables())
    for (const row of reading.rows(table)) {
      if (row.cell('in_service') === undefined || !row.flag('in_service', true)) continue
      const what = table === 'controller' ? 'controllers, which are not run' : `the table “${table}”`
      const how = /^(controller|protection)$/.test(table) ? 'unused' : 'left out'
      reading.builder.omissions.add({ how, what, name: `${table}_${row.id}` })
    }
}

async function contentOf(net: Net, context: ReadContext): Promise<Content> {
  checkVersion(net, context)
  const reading = new PandapowerImport(net)
  addBuses(reading)
  new PandapowerBranches(reading).addAll()
  addPandapowerInjections(reading)
  noteUnread(reading)
  reading.details.crs = net.parameters.text('gridscope_crs')
  const grid = await withDetails(reading.builder.finish({ checkStored: false }), reading.details, context)
  const mark = (name: string): string | undefined => net.parameters.text(`gridscope_${name}`)
  return {
    grid: {
      ...grid,
      synthetic: Boolean(mark('synthetic')),
      credit: mark('credit'),
      estimated: mark('estimated'),
    },
  }
}

/** The sheets of a workbook that `to_excel` wrote. */
export const readPandapowerSheets = async (
  sheets: Sheet[],
  file: string,
  context: ReadContext,
): Promise<Content> => contentOf(await netFromSheets(sheets, file), context)

/** The JSON that `to_json` writes, from version 2.0. */
export default async function readPandapower({ source }: InputFile, context: ReadContext): Promise<Content> {
  return contentOf(netFromJson(await readText(source, context), source.name), context)
}
