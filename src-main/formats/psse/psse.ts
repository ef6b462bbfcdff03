import type { ImportFinding, Grid } from '../../grid/grid'
import { readText } from '../encoding'
import type { Content, InputFile } from '../format'
import { caseGrid } from '../matpower/case-grid'
import type { ReadContext } from '../read-context'
import { readTwoTerminalLine, readVscLine, skipMultiTerminalLine } from './dc-lines'
import {
  readBranch,
  readBus,
  readFixedShunt,
  readGenerator,
  readLoad,
  readSwitchedShunt,
  readSwitchingDevice,
} from './equipment'
import { RawCase } from './raw-case'
import { RawFile, type RawRecord } from './records'
import { readTransformer } from './transformers'

type Reader = (raw: RawCase, record: RawRecord) => void

const leaveOut =
  (what: string): Reader =>
  (raw) =>
    raw.note('leftOut', what)

const BOOKKEEPING = 'area, zone, owner, transfer and line-grouping records'

/** Every section that each of these revisions has, in order. */
function sectionsOf(revision: number): Reader[] {
  const bookkeeping = leaveOut(BOOKKEEPING)
  return [
    readBus,
    readLoad,
    revision > 30 && readFixedShunt,
    readGenerator,
    readBranch,
    revision >= 34 && readSwitchingDevice,
    readTransformer,
    bookkeeping,
    readTwoTerminalLine,
    readVscLine,
    revision === 30 && readSwitchedShunt,
    leaveOut('lines of impedance correction tables'),
    skipMultiTerminalLine,
    ...[bookkeeping, bookkeeping, bookkeeping, bookkeeping],
    leaveOut('FACTS devices'),
    revision > 30 && readSwitchedShunt,
  ].filter((reader) => reader !== false)
}

function revisionOf(header: RawRecord): number {
  // Before revision 31, only the comment on the first line may give it.
  const commented = /PSS.{1,4}E[- ]*(\d\d)/i.exec(header.line)?.[1]
  const revision = Math.floor(header.number(2, Number(commented ?? 30)))
  if (revision < 30 || revision > 35)
    throw header.refuse(
      `This is revision ${revision} of the RAW format.`,
      'Save it as one of revisions 30 to 35.',
    )
  if (header.number(0, 0) !== 0)
    throw header.refuse('This file holds changes to another case (IC is not 0).', 'Save the whole case.')
  return revision
}

function findingsOf({ leftOut, simplified }: RawCase, header: RawRecord): ImportFinding[] {
  const counts = (notes: Map<string, number>): string =>
    [...notes].map(([what, count]) => `${what} (${count})`).join('; ')
  const findings: ImportFinding[] = []
  const add = (check: string, severity: ImportFinding['severity'], message: string): number =>
    findings.push({ check, severity, message: `${header.file}: ${message}` })
  const changesFlows = [...leftOut.keys()].some((what) => what !== BOOKKEEPING)
  if (leftOut.size > 0)
    add('records-left-out', changesFlows ? 'warning' : 'note', `Left out: ${counts(leftOut)}.`)
  if (simplified.size > 0) add('records-simplified', 'warning', `Simplified: ${counts(simplified)}.`)
  if (!header.text(2) && !/PSS.{1,4}E[- ]*\d\d/i.test(header.line))
    add('revision-assumed', 'warning', 'The first line gives no revision, so it was read as revision 30.')
  return findings
}

export function parsePsse(text: string, name: string): Grid {
  const file = new RawFile(text, name)
  const header = file.next()
  const raw = new RawCase(file, revisionOf(header), header.number(1, 100))
  file.skipLines(2)
  // From revision 34, solver settings may come before the buses.
  if (raw.revision >= 34 && !/^\s*[1-9]/.test(file.peek()?.line ?? '')) Array.from(file.section())
  for (const read of sectionsOf(raw.revision)) for (const record of file.section()) read(raw, record)
  while (!file.ended)
    if (!/^\s*(0|Q|\W)\s*(\/|$)/i.test(file.next().line))
      raw.note('leftOut', 'lines of GNE devices, induction machines and substations')
  return { ...caseGrid(raw.tables(), name), findings: findingsOf(raw, header) }
}

export default async function readPsse({ source }: InputFile, context: ReadContext): Promise<Content> {
  return { grid: parsePsse(await readText(source, context), source.name) }
}
