import * as z from 'zod'
import { CUT_FIELDS } from '../shared/backbone/schema'
import { count, list, object } from '../shared/schema'

export default {
  eigenvalues: list('The lowest eigenvalues of the largest island’s Laplacian.', z.number()),
  islandNodes: count('That island’s nodes.'),
  weakestCut: object('The weakest cut found.', { ...CUT_FIELDS, lines: count('The lines that cross it.') }),
}
