// What a table of generators says of its rows, beside their capacity: which are slacks, and which follow the grid.
import { attributeNamed } from '../../grid/columns/attributes'
import type { Nodes } from '../../grid/grid'
import { formingMarks } from '../../grid/supply/supply'
import { plainName } from '../table/column-names'
import { titleOf, type InputTable } from './roles/roles'
import type { Fields } from './rows/fields'
import { yesOrNoIn } from './rows/supply-fields'

/** pandapower's static generators and storage, and SimBench's renewable sources and storage. */
const FOLLOWING_TITLE = /(^|[^a-z])(sgens?|res|storages?)$/i

/** Whether the table lists the places at which the grid is fed from outside. */
export const listsInfeeds = ({ sheet }: InputTable): boolean =>
  /^(extgrids?|external(net|grid)s?)$/.test(plainName(titleOf(sheet)))

/** 1 for each row that is an infeed, or that a column `slack` marks. */
export function slackRows(table: InputTable, fields: Fields): Uint8Array {
  if (listsInfeeds(table)) return new Uint8Array(fields.count).fill(1)
  const cells = attributeNamed(fields, 'slack')
  if (!cells) return new Uint8Array(fields.count)
  return Uint8Array.from('offsets' in cells ? yesOrNoIn(cells) : cells, (mark) => Number(mark === 1))
}

/**
 * 1 for each row that follows the grid. Its own `grid_forming` decides, then its node's, and then the table's name,
 * unless it is a slack.
 */
export function followingRows(
  table: InputTable,
  fields: Fields,
  nodeOfRow: Int32Array,
  nodes: Nodes,
): Uint8Array {
  const ofNode = formingMarks(nodes)
  const isSlack = slackRows(table, fields)
  const listsFollowers = FOLLOWING_TITLE.test(titleOf(table.sheet))
  return Uint8Array.from(nodeOfRow, (node, row) => {
    const mark = [fields.supply.forming?.[row], ofNode?.[node]].find((given) => given === 0 || given === 1)
    if (mark !== undefined) return 1 - mark
    return Number(listsFollowers && !isSlack[row] && fields.supply.source?.[row] !== 1)
  })
}
