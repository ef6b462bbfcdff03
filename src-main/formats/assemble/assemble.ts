import { InputError } from '../../errors'
import { locationOf, type Grid, type Lines } from '../../grid/grid'
import { IdInterner } from '../../grid/id-index'
import { textAt } from '../../grid/text-column'
import { option, phrase } from '../../messages'
import { counted } from '../../results/wording'
import type { ReadContext } from '../read-context'
import { flaggedAmong, warning } from './concern'
import { addLineTable, mergeLines, type LinePiece } from './line-tables'
import { addNodeTable, mergeNodes, type NodePiece } from './node-tables'
import type { InputTable } from './roles'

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

/** The nodes and lines that the tables make together, on top of a whole grid if one was read. */
export async function assemble(
  tables: InputTable[],
  base: Grid | undefined,
  context: ReadContext,
): Promise<Pick<Grid, 'nodes' | 'lines'>> {
  const isCase = base?.electrical !== undefined
  const ids = new IdInterner(base?.nodes.id)
  const nodePieces: NodePiece[] = base
    ? [
        {
          ...base.nodes,
          placing: 0,
          first: 0,
          files: base.nodes.origin?.files ?? [],
          firstRows: base.nodes.origin?.row,
        },
      ]
    : []
  for (const table of tables)
    if (table.holds === 'nodes') nodePieces.push(await addNodeTable(table, ids, isCase, context))
  const hasNodeTable =
    nodePieces.length > 0 && !tables.some(({ sheet }) => sheet.holds === 'lines' && ids.count === 0)

  const linePieces: LinePiece[] = base ? [base.lines] : []
  for (const table of tables.filter(({ holds }) => holds === 'lines')) {
    const first = ids.count
    const piece = await addLineTable(table, ids, context)
    const file = table.sheet.name
    const twin = linePieces.findIndex((earlier) => repeats(piece, earlier))
    if (twin >= 0) {
      linePieces[twin] = { ...linePieces[twin], routes: linePieces[twin].routes ?? piece.routes }
      context.report(
        warning(
          'repeated-table',
          { file },
          `It repeats the lines of ${fileOf(linePieces[twin])}, so they count once.`,
        ),
      )
      continue
    }
    const before = linePieces.reduce((sum, { count }) => sum + count, 0)
    const linesOf = (items: number[]): number[] => items.map((line) => before + line)
    linePieces.push(piece)
    nodePieces.push({ placing: first, first, files: [{ name: file, first }], attributes: [] })
    if (hasNodeTable && ids.count > first) {
      const unknown = flaggedAmong(ids.count, (node) => node >= first)
      const names = unknown.named((node) => textAt(ids.ids, node))
      const { items } = flaggedAmong(
        piece.count,
        (line) => piece.from[line] >= first || piece.to[line] >= first,
      )
      if (isCase)
        throw new InputError(
          `The case has no bus ${names}.`,
          'Use its bus numbers.',
          locationOf(piece, items[0]),
        )
      const text = `Lines end at ${counted(unknown.count, 'node')} that no node table lists: ${names}. Each is kept as a node without a place; add it, or correct the id.`
      context.report(
        warning('unknown-ends', locationOf(piece, items[0]), text, {
          nodes: unknown.items,
          lines: linesOf(items),
        }),
      )
    }
    const building = flaggedAmong(
      piece.underConstruction ? piece.count : 0,
      (line) => piece.underConstruction?.[line] === 1,
    )
    if (building.count)
      context.report(
        warning(
          'under-construction',
          locationOf(piece, building.items[0]),
          `Kept though planned or under construction: ${counted(building.count, 'line')}. Remove their rows to study the grid without them.`,
          { lines: linesOf(building.items) },
        ),
      )
    if (isCase)
      context.report(
        warning(
          'lines-without-impedance',
          { file },
          `It adds ${counted(piece.count, 'line')} without impedances to the case. Topological studies use them; for an electrical study, add them to the case as branches instead.`,
        ),
      )
  }

  const loose = linePieces.filter((piece) => piece.loose)
  if (loose.length > 0) {
    const { snapEnds } = await import('./snap')
    nodePieces.push(snapEnds(loose, mergeNodes(ids, nodePieces), ids, context))
    if (isCase && ids.count > base.nodes.count)
      throw new InputError(
        'Some lines end at no bus of the case.',
        phrase`Give the buses places and raise ${option('snap')}, or add end columns.`,
        { file: fileOf(loose[0]) },
      )
  }
  return { nodes: mergeNodes(ids, nodePieces), lines: mergeLines(linePieces) }
}
