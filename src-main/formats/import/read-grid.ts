import { basename, dirname, resolve } from 'node:path'
import { InputError } from '../../errors'
import type { ImportFinding, Grid } from '../../grid/grid'
import { withCredit } from '../../grid/provenance'
import { withSupply } from '../../grid/supply/supply'
import { option, phrase } from '../../messages'
import { listed } from '../../results/sentences/phrases'
import type { Compute } from '../../task'
import { assemble } from '../assemble/assemble'
import { checkGrid } from '../assemble/checks/checks'
import { checkHealth } from '../assemble/checks/health'
import { withEquipment } from '../assemble/equipment-tables'
import { checkNodeCandidates } from '../assemble/nodes/node-candidates'
import { classifySheets } from '../assemble/roles/classify'
import { isNamed, type InputTable } from '../assemble/roles/roles'
import { BUNDLES } from '../bundles'
import { stemOf } from '../bytes/source'
import type { InputFile } from '../format'
import type { Sheet } from '../table/sheet'
import { BadRows } from './bad-rows'
import { warning } from './findings'
import { openInputs, readContent } from './open-inputs'
import type { ReadContext } from './read-context'
import type { ReadOptions } from './read-options'

export type { ReadOptions }

/** What the inputs hold, before any table is read in full. */
export interface Survey {
  tables: InputTable[]
  /** The whole grid among them, such as an electrical case or a project. */
  base?: Grid
  findings: ImportFinding[]
  context: ReadContext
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
  const sheets: Sheet[] = []
  const grids: { file: string; grid: Grid }[] = []
  const isSkipped = ({ source }: InputFile): boolean =>
    options.skip?.some((wanted) => isNamed(source.name, wanted)) ?? false
  const files = new Set<InputFile>()
  for await (const file of openInputs(inputs)) files.add(file)
  for (const { among, load } of BUNDLES) {
    const offered = among(
      [...files].filter((file) => !isSkipped(file) && !('uri' in file.source)),
      options,
    )
    if (offered.length === 0) continue
    const { grid, used } = await (await load()).default(offered, context)
    grids.push({ file: offered[0].source.name, grid })
    for (const file of used) files.delete(file)
  }
  for (const file of files) {
    const { name, size } = file.source
    const skipped = isSkipped(file)
    if (size === 0 && !file.chosen) {
      context.report(warning('empty-file', { file: name }, 'The file is empty, and was left out.'))
      continue
    }
    try {
      const content = await readContent(file, skipped ? { options, compute, report: () => {} } : context)
      if ('sheets' in content) sheets.push(...content.sheets)
      else if (!skipped) grids.push({ file: name, grid: content.grid })
    } catch (error) {
      if (!skipped) throw error
    }
  }
  if (grids.length > 1)
    throw new InputError(
      `Each of ${listed(
        grids.map(({ file }) => file),
        3,
      )} is a whole grid.`,
      'Open one at a time.',
    )
  const base = grids[0]?.grid
  const tables = classifySheets(sheets, options, base !== undefined)
  await checkNodeCandidates(tables, base !== undefined)
  return { tables, base, findings, context }
}

/** Which of the unused tables the user most likely meant as lines: not a cover sheet, and not one of places. */
const likenessToLines = ({ sheet, roles }: InputTable): number =>
  2 * Number(sheet.header.length > 1) +
  Number(roles.lon === undefined) +
  Math.min(sheet.sample.length, 99) / 100

function nothingToRead(tables: InputTable[], inputs: string[]): InputError {
  const [sheet] = tables
    .filter(({ holds, sheet }) => holds === 'neither' && sheet.sample.length > 0)
    .sort((a, b) => likenessToLines(b) - likenessToLines(a))
    .map(({ sheet }) => sheet)
  if (!sheet)
    return new InputError('It is empty: there are no rows of nodes or lines.', 'Export it again.', {
      file: tables[0]?.sheet.name ?? inputs[0],
    })
  return new InputError(
    `There are no two end columns, such as “from” and “to”, among ${listed(
      sheet.header.map((name) => name.slice(0, 40)),
      12,
    )}.`,
    phrase`Rename them, or name them with ${option('columns', 'from=COLUMN,to=COLUMN')}.`,
    { file: sheet.name },
  )
}

function warnOfTables(used: InputTable[], unused: InputTable[], context: ReadContext): void {
  if (unused.length > 0)
    context.report(
      warning(
        'unused-tables',
        {},
        phrase`Left alone, as neither nodes nor lines: ${listed(
          unused.map(({ sheet }) => sheet.name),
          10,
        )}. To use one, name its columns with ${option('columns')}.`,
      ),
    )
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

export async function gridFrom(inputs: string[], { tables, base, findings, context }: Survey): Promise<Grid> {
  const holding = (...kinds: InputTable['holds'][]): InputTable[] =>
    tables.filter(({ holds }) => kinds.includes(holds))
  const used = holding('nodes', 'lines', 'switches')
  const unused = holding('neither').filter(({ sheet }) => sheet.header.length > 0)
  if (!base && unused.some(({ sheet }) => sheet.sample.length > 0) && holding('lines').length === 0)
    throw nothingToRead(tables, inputs)
  warnOfTables(used, unused, context)
  const isWhole = base && used.length === 0 && !context.badRows?.count
  const { nodes, lines, ...joining } = isWhole
    ? { nodes: base.nodes, lines: base.lines, alternatives: [] }
    : await assemble(used, base, context)
  if (nodes.count === 0) context.badRows?.settle(false, context.report)
  if (nodes.count === 0) throw nothingToRead(tables, inputs)
  const read: Grid = {
    ...base,
    name:
      base?.name ??
      (inputs.length === 1 ? stemOf(resolve(inputs[0])) : basename(dirname(resolve(inputs[0])))),
    synthetic: Boolean(base?.synthetic) || used.some(({ sheet }) => sheet.synthetic),
    nodes,
    lines,
    findings,
  }
  const supplied = withSupply(await withEquipment(withCredit(read), holding('equipment'), context))
  const grid = context.options.estimateImpedances
    ? (await import('../electrical/estimated-case')).withEstimatedCase(supplied, context)
    : supplied
  context.badRows?.settle(context.options.skipBadRows, context.report)
  const health = (isWhole && base.health) || (await checkHealth(grid, joining))
  const checked = checkGrid(grid)
  if (!health.healthy) checked.push({ ...warning('health', {}, health.sentence), mend: health.mend })
  const earlier = (base?.findings ?? []).filter(
    ({ check }) => check !== 'health' && !checked.some((finding) => finding.check === check),
  )
  return { ...grid, health, findings: [...earlier, ...findings, ...checked] }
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
