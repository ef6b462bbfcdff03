import { BUS_TYPE } from '../../engine/power/network/case'
import type { Grid, ImportFinding } from '../../grid/grid'
import type { Content, InputFile } from '../format'
import type { ReadContext } from '../import/read-context'
import { declaresSynthetic } from '../import/synthetic'
import { readText } from '../text/encoding'
import { readFactsDevice, readSwitchedShunts } from './compensation'
import { readTwoTerminalLine, readVscLine } from './dc-lines'
import {
  readBranch,
  readBus,
  readFixedShunt,
  readGenerator,
  readLoad,
  readSwitchingDevices,
} from './equipment'
import { isInService, RawCase } from './raw-case'
import { parseRawText } from './raw-text'
import { parseRawx } from './rawx'
import type { RawRecord } from './records'
import { readTransformers } from './transformers'

const UNUSED: Partial<Record<string, string>> = {
  area: 'area interchange',
  iatrans: 'transfers between areas',
  zone: 'zone names',
  owner: 'owners',
  loadtype: 'load types',
}

/** Names the equipment that the model lacks. */
function noteUnmodelled(raw: RawCase): void {
  const converters = raw.take('ntermdcconv')
  for (const line of raw.take('ntermdc')) {
    const own = converters.filter((converter) => converter.text('name') === line.text('name'))
    if (line.number('mdc', 1) !== 0)
      raw.omit(
        'left out',
        'multi-terminal DC lines',
        line,
        own.map((converter) => raw.busIfAny(converter, 'ib')),
      )
  }
  for (const device of raw.take('gne'))
    raw.omit('left out', 'GNE devices', device, [raw.busIfAny(device, 'bus1')])
  for (const machine of raw.take('indmach'))
    if (machine.text('stat') !== '0')
      raw.omit('left out', 'induction machines', machine, [raw.busIfAny(machine, 'ibus')])
  for (const control of raw.take('voltagedroop'))
    if (isInService(control)) raw.omit('left out', 'voltage droop controls', control)
  for (const line of raw.take('msline'))
    raw.omit('simplified', 'the sections of a multi-section line fail singly', line)
}

function noteUnreadSections(raw: RawCase): void {
  for (const section of raw.untaken) {
    const records = raw.take(section)
    if (section.startsWith('ntermdc')) continue
    const unused = UNUSED[section]
    const leftOut = section.startsWith('sub')
      ? 'records of substations’ nodes and switches'
      : `“${section}” records`
    records.forEach(() => raw.omissions.add({ how: unused ? 'unused' : 'left out', what: unused ?? leftOut }))
  }
}

/** Reads RAW, or its JSON form, RAWX. */
export function parsePsse(text: string, name: string): Grid {
  const data = /^\s*\{/.test(text) ? parseRawx(text, name) : parseRawText(text, name)
  const raw = new RawCase(data, name)
  const each = (section: string, read: (raw: RawCase, record: RawRecord) => void): void =>
    raw.take(section).forEach((record) => read(raw, record))
  const isAddition = raw.header.number('ic', 0) !== 0
  each('bus', readBus)
  each('load', readLoad)
  each('fixshunt', readFixedShunt)
  each('generator', readGenerator)
  each('acline', readBranch)
  readSwitchingDevices(raw)
  readTransformers(raw)
  each('twotermdc', readTwoTerminalLine)
  each('vscdc', readVscLine)
  each('facts', readFactsDevice)
  readSwitchedShunts(raw)
  noteUnmodelled(raw)
  noteUnreadSections(raw)
  if (isAddition && !raw.buses.some(({ type }) => type === BUS_TYPE.reference))
    throw raw.header.refuse(
      'This file holds changes to another case: IC is not 0, and it has no swing bus.',
      'Save the whole case.',
    )
  const grid = { ...raw.finish(), synthetic: declaresSynthetic(text) }
  const addFinding = (check: string, severity: ImportFinding['severity'], sentence: string): void => {
    grid.findings.push({ check, severity, message: `${name}: ${sentence}` })
  }
  if (isAddition)
    addFinding(
      'marked-as-changes',
      'note',
      'It is marked as changes to another case (IC is not 0), but is complete, and was read as a case.',
    )
  if (data.revisionAssumed)
    addFinding(
      'revision-assumed',
      'warning',
      'The first line gives no revision, so it was read as revision 30.',
    )
  return grid
}

export default async function readPsse({ source }: InputFile, context: ReadContext): Promise<Content> {
  return { grid: parsePsse(await readText(source, context), source.name) }
}
