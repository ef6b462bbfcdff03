// The nodes and lines that the tables make together.
import { InputError } from '../../errors'
import { IdInterner } from '../../grid/columns/id-index'
import { textAt } from '../../grid/columns/text-column'
import { locationOf, type Grid, type Lines } from '../../grid/grid'
import { option, phrase } from '../../messages'
import { counted } from '../../results/sentences/phrases'
import { flaggedAmong, warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import type { Joining } from './checks/health'
import { addLineTable, mergeLines, withThirdWindings, type LinePiece } from './lines/line-tables'
import { applySwitches } from './lines/switches'
import { addNodeTable, mergeNodes, type NodePiece } from './nodes/node-tables'
import { withSimilarIdsChecked } from './nodes/similar-ids'
import type { Topology } from './pick'
import type { InputTable } from './roles/roles'

const fileOf = (lines: Lines): string => lines.origin?.files[0]?.name ?? ''

const formatIn = (lines: Lines): string | undefined =>
  /\.(\w+)(\[.*\])?$/.exec(fileOf(lines))?.[1].toLowerCase()

/** The same lines in the same order, saved in another format. */
const repeats = (piece: Lines, earlier: Lines): boolean =>
  piece.count === earlier.count &&
  piece.count > 2 &&
  formatIn(piece) !== formatIn(earlier) &&
  piece.from.every(
    (from, line) => from >= 0 && from === earlier.from[line] && piece.to[line] === earlier.to[line],
  )

const pieceOf = ({ nodes }: Grid): NodePiece => ({
  ...nodes,
  placing: 0,
  first: 0,
  files: nodes.origin?.files ?? [],
  firstRows: nodes.origin?.row,
})

/** Reads the tables of lines and switches. The nodes that only they name are added to `nodePieces`. */
async function readLines(
  tables: InputTable[],
  base: Grid | undefined,
  ids: IdInterner,
  nodePieces: NodePiece[],
  context: ReadContext,
): Promise<LinePiece> {
  const pieces: LinePiece[] = base ? [base.lines] : []
  const holding = (kind: InputTable['holds']): InputTable[] => tables.filter(({ holds }) => holds === kind)
  for (const table of [...holding('lines').flatMap(withThirdWindings), ...holding('switches')]) {
    const first = ids.count
    const file = table.sheet.name
    const piece = await (table.holds === 'lines'
      ? addLineTable(table, ids, context)
      : applySwitches(table, pieces.slice(base ? 1 : 0), ids, context))
    const twin = pieces.findIndex((earlier) => repeats(piece, earlier))
    if (twin >= 0) {
      pieces[twin] = { ...pieces[twin], routes: pieces[twin].routes ?? piece.routes }
      const text = `It repeats the lines of ${fileOf(pieces[twin])}, so they count once.`
      context.report(warning('repeated-table', { file }, text))
      continue
    }
    pieces.push(piece)
    nodePieces.push({ placing: first, first, files: [{ name: file, first }], attributes: [] })
    if (base?.electrical)
      context.report(
        warning(
          'lines-without-impedance',
          { file },
          `It adds ${counted(piece.count, 'line')} without impedances to the case. Topological studies use them; for an electrical study, add them to the case as branches instead.`,
        ),
      )
  }
  return mergeLines(pieces)
}

/** The nodes `listedCount..namedCount` are named by lines and by no node table. Beside a case that is an error. */
function checkUnknownEnds(
  { nodes, lines }: Topology,
  listedCount: number,
  namedCount: number,
  isCase: boolean,
  context: ReadContext,
): void {
  if (listedCount === 0 || namedCount === listedCount) return
  const isUnknown = (node: number): boolean => node >= listedCount && node < namedCount
  const unknown = flaggedAmong(nodes.count, isUnknown)
  const names = unknown.named((node) => textAt(nodes.id, node))
  const { items } = flaggedAmong(
    lines.count,
    (line) => isUnknown(lines.from[line]) || isUnknown(lines.to[line]),
  )
  const where = locationOf(lines, items[0])
  if (isCase) throw new InputError(`The case has no bus ${names}.`, 'Use its bus numbers.', where)
  const text = `Lines end at ${counted(unknown.count, 'node')} that no node table lists: ${names}. Each is kept as a node; add it, or correct the id.`
  context.report(warning('unknown-ends', where, text, { nodes: unknown.items, lines: items }))
}

/** Warns of the lines under construction, and returns the lines without that mark. */
function checkConstruction({ underConstruction, ...lines }: LinePiece, context: ReadContext): Lines {
  const { count, items } = flaggedAmong(
    underConstruction ? lines.count : 0,
    (line) => underConstruction?.[line] === 1,
  )
  if (count)
    context.report(
      warning(
        'under-construction',
        locationOf(lines, items[0]),
        `Kept though under construction: ${counted(count, 'line')}. Remove their rows to study the grid without them.`,
        { lines: items },
      ),
    )
  return lines
}

/** On top of a whole grid, if one was read. */
export async function assemble(
  tables: InputTable[],
  base: Grid | undefined,
  context: ReadContext,
): Promise<Topology & Joining> {
  const isCase = base?.electrical !== undefined
  const ids = new IdInterner(base?.nodes.id)
  const nodePieces = base ? [pieceOf(base)] : []
  for (const table of tables)
    if (table.holds === 'nodes') nodePieces.push(await addNodeTable(table, ids, isCase, context, nodePieces))
  const listedCount = ids.count
  const lines = await readLines(tables, base, ids, nodePieces, context)
  // What is missing with the bad rows could cause other errors, which would only mislead.
  if (!context.options.skipBadRows) context.badRows?.settle(false, context.report)

  const named = withSimilarIdsChecked({ nodes: mergeNodes(ids, nodePieces), lines }, listedCount, context)
  let result: Topology & Joining = named
  if (lines.routes && lines.routes !== base?.lines.routes) {
    const { withGeometryApplied } = await import('./lines/drawn-lines')
    const outlines = nodePieces.flatMap((piece) => piece.outlines ?? [])
    result = withGeometryApplied(named, { outlines, listedCount, firstCuttable: base?.lines.count }, context)
    result.alternatives.push(...named.alternatives)
  }
  if (context.options.joinBy !== 'geometry' || !result.byPlace)
    checkUnknownEnds(result, listedCount, named.nodes.count, isCase, context)
  if (isCase && result.nodes.count > listedCount)
    throw new InputError(
      'Some lines end at no bus of the case.',
      phrase`Give the buses places and raise ${option('snap')}, or add end columns.`,
      { file: locationOf(lines, lines.count - 1).file },
    )
  return { ...result, lines: checkConstruction(result.lines, context) }
}
