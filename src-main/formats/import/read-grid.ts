import { basename, dirname, resolve } from 'node:path'
import { InputError } from '../../errors'
import { withDevices } from '../../grid/feeders/device-columns'
import { isLogAlone, type Grid, type Health, type ImportFinding } from '../../grid/grid'
import { withCredit } from '../../grid/provenance'
import { withFormingMarks, withSupply } from '../../grid/supply/supply'
import { option, phrase } from '../../messages'
import { listed } from '../../results/sentences/phrases'
import type { Compute } from '../../task'
import { assemble } from '../assemble/assemble'
import { checkGrid } from '../assemble/checks/checks'
import { checkHealth, type Joining } from '../assemble/checks/health'
import { withEquipment } from '../assemble/equipment-tables'
import { deviceEvidenceIn } from '../assemble/feeders/names'
import { isTypeCatalogue, withRatings } from '../assemble/feeders/ratings'
import { checkNodeCandidates } from '../assemble/nodes/node-candidates'
import { classifySheets } from '../assemble/roles/classify'
import { isNamed, type InputTable } from '../assemble/roles/roles'
import { BUNDLES } from '../bundles'
import { extensionOf, stemOf } from '../bytes/source'
import type { InputFile } from '../format'
import { holdsObservedOutages } from '../hazard/observed-table'
import { unrecognisedLog, warnIfLog } from '../log/recognise-log'
import { regionsAmong, regionsWarning } from '../regions/among-inputs'
import type { Sheet } from '../table/sheet'
import { BadRows } from './bad-rows'
import { withRoomForTables } from './extended-feeder'
import { warning } from './findings'
import { openInputs, readContent } from './open-inputs'
import type { ReadContext } from './read-context'
import type { ReadOptions } from './read-options'
import { logAlone, withLog } from './with-log'

export type { ReadOptions }

/** What the inputs hold, before any table is read in full. */
export interface Survey {
  tables: InputTable[]
  /** The whole grid among them, such as an electrical case or a project. */
  base?: Grid
  /** The project among them that holds an outage log, with or without a grid. */
  logged?: Grid
  /** Other ways to read the base that would leave it in fewer pieces. */
  alternatives?: Joining['slowAlternatives']
  findings: ImportFinding[]
  context: ReadContext
}

/** A whole grid, and the file that messages name for it. */
interface GridFile {
  file: string
  grid: Grid
  alternatives?: Joining['slowAlternatives']
}

const isSkipped = ({ source }: InputFile, { skip = [] }: ReadOptions): boolean =>
  skip.some((wanted) => isNamed(source.name, wanted))

/** Reads the grids that lie in several files, and takes the files that they use out of `files`. */
async function takeBundles(files: Set<InputFile>, context: ReadContext): Promise<GridFile[]> {
  const { options } = context
  const grids: GridFile[] = []
  for (const { filesAmong, load } of BUNDLES) {
    const candidates = [...files].filter((file) => !isSkipped(file, options) && !('uri' in file.source))
    const offered = filesAmong(candidates, options)
    if (offered.length === 0) continue
    const { default: readBundle } = await load()
    const { grid, used } = await readBundle(offered, context)
    grids.push({ file: offered[0].source.name, grid })
    for (const file of used) files.delete(file)
  }
  return grids
}

/** The tables of a file that the user leaves out. A preview still lists them, but nothing about them is reported. */
async function sheetsOfSkipped(file: InputFile, { options, compute }: ReadContext): Promise<Sheet[]> {
  try {
    const content = await readContent(file, { options, compute, report: () => {} })
    return 'sheets' in content ? content.sheets : []
  } catch {
    return []
  }
}

function onlyOne(grids: GridFile[], what: string): Grid | undefined {
  const names = grids.map(({ file }) => file)
  if (grids.length > 1) throw new InputError(`Each of ${listed(names, 3)} ${what}.`, 'Open one at a time.')
  return grids.at(0)?.grid
}

/** Opens the inputs and decides what each table holds. A study that streams lines starts from here. */
export async function surveyInputs(
  inputs: string[],
  options: ReadOptions = {},
  compute?: Compute,
  badRows?: BadRows,
): Promise<Survey> {
  const findings: ImportFinding[] = []
  const context: ReadContext = { options, compute, badRows, report: (finding) => findings.push(finding) }
  const files = new Set<InputFile>()
  for await (const file of openInputs(inputs)) files.add(file)
  const grids = await takeBundles(files, context)
  const sheets: Sheet[] = []
  for (const file of files) {
    const { name, size } = file.source
    if (size === 0 && !file.chosen)
      context.report(warning('empty-file', { file: name }, 'The file is empty, and was left out.'))
    else if (isSkipped(file, options)) sheets.push(...(await sheetsOfSkipped(file, context)))
    else if (extensionOf(name) === 'xls' && !file.chosen && files.size + grids.length > 1)
      context.report(
        warning(
          'old-workbook',
          { file: name },
          'Left out as an old xls workbook. To use it, save it as xlsx.',
        ),
      )
    else {
      const content = await readContent(file, context)
      if ('sheets' in content) sheets.push(...content.sheets)
      else grids.push({ file: name, ...content })
    }
  }
  const base = onlyOne(
    grids.filter(({ grid }) => !isLogAlone(grid)),
    'is a whole grid',
  )
  const { alternatives } = grids.find(({ grid }) => grid === base) ?? {}
  const logged = onlyOne(
    grids.filter(({ grid }) => grid.log),
    'is a project with an outage log',
  )
  const classified = classifySheets(sheets, options, base !== undefined)
  const regions = await regionsAmong(classified, base, context)
  for (const table of regions) context.report(regionsWarning(table))
  const tables = classified.filter((table) => !regions.includes(table))
  await checkNodeCandidates(tables, base !== undefined)
  return {
    tables,
    base: base && withRoomForTables(base, tables, context),
    logged,
    alternatives,
    findings,
    context,
  }
}

/** Scores how likely it is that the user meant an unused table as lines. A cover sheet or a table of places scores low. */
const likenessToLines = ({ sheet, roles }: InputTable): number =>
  2 * Number(sheet.header.length > 1) +
  Number(roles.lon === undefined) +
  Math.min(sheet.sample.length, 99) / 100

function nothingToRead({ tables, context }: Survey, inputs: string[]): InputError {
  const [sheet] = tables
    .filter(({ holds, sheet }) => holds === 'neither' && sheet.sample.length > 0)
    .sort((a, b) => likenessToLines(b) - likenessToLines(a))
    .map(({ sheet }) => sheet)
  if (!sheet)
    return new InputError(
      `It is empty: there are no rows of ${context.options.expectsLog ? 'outages, ' : ''}nodes or lines.`,
      'Export it again.',
      {
        file: tables[0]?.sheet.name ?? inputs[0],
      },
    )
  const asLog = unrecognisedLog(sheet, context.options.expectsLog)
  if (asLog) return asLog
  const titles = sheet.header.map((name) => name.slice(0, 40))
  return new InputError(
    `There are no two end columns, such as “from” and “to”, among ${listed(titles, 12)}.`,
    phrase`Rename them, or name them with ${option('columns', 'from=COLUMN,to=COLUMN')}.`,
    { file: sheet.name },
  )
}

/** Its regions recur in every storm, so as nodes they would count many times. */
function refuseObservedOutages(tables: InputTable[]): void {
  const observed = tables.find(({ sheet }) => holdsObservedOutages(sheet))
  if (observed && tables.every((table) => table.holds !== 'nodes' || holdsObservedOutages(table.sheet)))
    throw new InputError(
      'This is a table of the outages that were observed in storms, and neither a grid nor an outage log.',
      'Fit a curve to it with “calibrate”.',
      { file: observed.sheet.name },
    )
}

function warnOfTables(used: InputTable[], unused: InputTable[], hasLog: boolean, context: ReadContext): void {
  if (unused.length > 0) {
    const names = unused.map(({ sheet }) => sheet.name)
    const text = phrase`Left alone, as ${hasLog ? 'no outage log, nodes or lines' : 'neither nodes nor lines'}: ${listed(names, 10)}. To use one, name its columns with ${option('columns')}.`
    context.report(warning('unused-tables', {}, text))
  }
  for (const { sheet, holds } of used) {
    if (sheet.sample.length === 0 && !sheet.holds && !sheet.shapes)
      context.report(warning('empty-file', { file: sheet.name }, `The table of ${holds} has no rows.`))
    if (sheet.headless && /\.(csv|xlsx.*)$/i.test(sheet.name))
      context.report(
        warning(
          'no-header',
          { file: sheet.name, row: sheet.sample[0]?.row },
          'There is no header, so this row is data, and the columns are taken by position. Add a header such as from,to,weight to be sure.',
        ),
      )
  }
}

/** A single input gives the grid its name. Several inputs give it their folder's name. */
function gridNameOf(inputs: string[]): string {
  const first = resolve(inputs[0])
  return inputs.length === 1 ? stemOf(first) : basename(dirname(first))
}

/** The inputs that these tables come from, so that a log beside a grid does not change its name. */
function inputsHolding(tables: InputTable[], inputs: string[]): string[] {
  const holding = inputs.filter((input) =>
    tables.some(({ sheet }) => resolve(sheet.name).startsWith(resolve(input))),
  )
  return holding.length > 0 ? holding : inputs
}

/** The grid with its health and all its findings. A check that fires now replaces what it found in the base earlier. */
async function withChecks(
  grid: Grid,
  joining: Joining,
  { base, logged, findings }: Survey,
  knownHealth: Health | undefined,
): Promise<Grid> {
  const health = knownHealth ?? (await checkHealth(grid, joining))
  const checked = checkGrid(grid)
  if (!health.healthy) checked.push({ ...warning('health', {}, health.sentence), mend: health.mend })
  const ofLogAlone = logged && isLogAlone(logged) ? logged.findings : []
  const earlier = [...(base?.findings ?? []), ...ofLogAlone].filter(
    ({ check }) => check !== 'health' && !checked.some((finding) => finding.check === check),
  )
  return { ...grid, health, findings: [...earlier, ...findings, ...checked] }
}

export function settleBadRows({ options, badRows, report }: ReadContext): void {
  if (options.skipBadRows) badRows?.reportAsSkipped(report)
  else badRows?.throwIfAny()
}

/** Reads the surveyed tables in full, and makes one grid of them and the base. */
export async function gridFrom(inputs: string[], survey: Survey): Promise<Grid> {
  const { tables, base, findings, context } = survey
  const holding = (...kinds: InputTable['holds'][]): InputTable[] =>
    tables.filter(({ holds }) => kinds.includes(holds))
  const used = holding('nodes', 'lines', 'switches')
  const unused = holding('neither').filter(({ sheet }) => sheet.header.length > 0)
  const hasLog = survey.logged !== undefined || holding('log').length > 0
  if (!base && !hasLog && holding('lines').length === 0) refuseObservedOutages(tables)
  if (
    !base &&
    !hasLog &&
    unused.some(({ sheet }) => sheet.sample.length > 0) &&
    holding('lines').length === 0
  )
    throw nothingToRead(survey, inputs)
  // Only the ratings of a grid with devices come from its catalogues.
  const catalogues = deviceEvidenceIn(used) === 'none' ? [] : unused.filter(isTypeCatalogue)
  const leftAlone = unused.filter((table) => !catalogues.includes(table))
  warnOfTables(used, leftAlone, hasLog, context)
  if (!hasLog && !base && holding('lines').length === 0)
    for (const table of holding('nodes')) warnIfLog(table, context)
  if (hasLog && !base && used.length + holding('equipment').length === 0) {
    const alone = await withLog(logAlone(gridNameOf(inputs), survey.logged), survey)
    settleBadRows(context)
    return { ...alone, findings: [...alone.findings, ...findings] }
  }
  const isBaseAlone = base && used.length === 0 && !context.badRows?.count
  const { nodes, lines, ...joining } = isBaseAlone
    ? { nodes: base.nodes, lines: base.lines, alternatives: [], slowAlternatives: survey.alternatives }
    : await assemble(used, base, context)
  if (nodes.count === 0) {
    context.badRows?.throwIfAny()
    throw nothingToRead(survey, inputs)
  }
  const read: Grid = {
    ...base,
    name: base?.name ?? gridNameOf(hasLog ? inputsHolding(used, inputs) : inputs),
    synthetic: Boolean(base?.synthetic) || used.some(({ sheet }) => sheet.synthetic),
    nodes,
    lines,
    sources: withFormingMarks(nodes, base?.sources),
    findings,
  }
  const equipped = await withEquipment(withCredit(read), holding('equipment'), context)
  let grid = withDevices(withSupply(equipped))
  grid = await withRatings(grid, catalogues)
  if (context.options.estimateImpedances) {
    const { withEstimatedCase } = await import('../electrical/estimated-case')
    grid = withEstimatedCase(grid, context)
  }
  grid = await withLog(grid, survey)
  settleBadRows(context)
  return withChecks(grid, joining, survey, isBaseAlone ? base.health : undefined)
}

/** The one grid that these files and folders make together. */
export async function readGrid(
  inputs: string[],
  options: ReadOptions = {},
  compute?: Compute,
): Promise<Grid> {
  return gridFrom(inputs, await surveyInputs(inputs, options, compute, new BadRows()))
}

/** The grid that tables in memory make. */
export function gridOfSheets(name: string, sheets: Sheet[], options: ReadOptions): Promise<Grid> {
  const findings: ImportFinding[] = []
  const context: ReadContext = {
    options,
    badRows: new BadRows(),
    report: (finding) => findings.push(finding),
  }
  return gridFrom([name], { tables: classifySheets(sheets, options), findings, context })
}
