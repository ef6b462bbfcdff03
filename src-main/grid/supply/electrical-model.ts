import { onceFor } from '../../engine/once'
import { admittancesOf, type Admittances } from '../../engine/power/network/admittances'
import type { Network } from '../../engine/power/network/case'
import { InputError } from '../../errors'
import type { Grid } from '../grid'

const NO_MODEL =
  'This grid has no electrical model. Open a MATPOWER, PSS/E, CGMES, pandapower or PyPSA case, or estimate impedances when you open it.'

const NO_IMPEDANCES =
  'Lines from a table have no impedances. Open the case without that table, or add them to it as branches.'

/** Why no electrical study can run on the grid; undefined if one can. */
export function lacksElectrical({ electrical, lines }: Grid): string | undefined {
  if (!electrical) return NO_MODEL
  return lines.count > electrical.branches.x.length ? NO_IMPEDANCES : undefined
}

/** The grid as the electrical engines take it, with its symbolic analysis. */
export const electricalModel: (grid: Grid) => { network: Network; admittances: Admittances } = onceFor(
  ({ electrical, sources, demand, lines: { from, to, inService } }) => {
    if (!electrical) throw new InputError(NO_MODEL, '')
    const network = { ...electrical, from, to, inService, loads: demand, follows: sources?.follows }
    return { network, admittances: admittancesOf(network) }
  },
)
