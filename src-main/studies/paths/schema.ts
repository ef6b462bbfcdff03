import * as z from 'zod'
import { count, list, number, sometimes, text } from '../shared/schema'

export default {
  unit: text('What lengths are measured in.'),
  ...sometimes({
    length: number('The length of the shortest path; null if there is none.').nullable(),
    count: number('How many paths have that length.'),
    paths: list('Some of them, each a list of node ids.', z.array(z.string())),
    landmarks: list('With `--landmarks`, their ids.', z.string()),
    pairs: count('The pairs of a node and a landmark that a path joins.'),
    reached: count('The nodes that can reach a landmark.'),
    farthest: number('The greatest distance from a node to its nearest landmark.'),
  }),
}
