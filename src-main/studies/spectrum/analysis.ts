import { total } from '../../engine/arrays'
import type { Edges } from '../../engine/graph/weighted'
import { sweepCut } from '../../engine/spectral/cuts'
import { lowestModes } from '../../engine/spectral/eigenvalues'
import { InputError } from '../../errors'
import type { Grid } from '../../grid/grid'
import { option, phrase } from '../../messages'
import { crossingEdges, largestIsland, strengthEdges } from '../shared/backbone/strengths'
import type { StudyContext } from '../study'
import type { SpectrumChoices } from './parameters'

export interface SpectrumAnalysis {
  grid: Grid
  /** The nodes of the largest island, and their values in the Fiedler vector. */
  islandNodes: number[]
  fiedler: Float64Array
  eigenvalues: number[]
  /** The conductance of the split after each node, in the order of the Fiedler vector. */
  profile: Float64Array
  /** For each node of the grid, 1 if it is on the smaller side of the weakest cut. */
  smallerSide: Uint8Array
  crossing: Edges
  weakestCut: { nodes: number; lines: number; volume: number; cut: number; conductance: number }
}

export async function analyseSpectrum(
  context: StudyContext,
  { count, normalised, weight }: SpectrumChoices,
): Promise<SpectrumAnalysis> {
  const grid = await context.grid()
  const edges = strengthEdges(grid, weight)
  if (edges.from.length === 0)
    throw new InputError('Every line has a strength of 0.', phrase`Choose another ${option('weight')}.`)
  const island = largestIsland(edges)
  context.progress({ label: 'Finding eigenvalues' })
  const modes = lowestModes(island, count, normalised)
  const fiedler = modes[0].vector
  const { inside, profile, ...cut } = sweepCut(island, fiedler)
  const smallerSide = new Uint8Array(grid.nodes.count)
  for (let at = 0; at < inside.length; at++) smallerSide[island.nodes[at]] = inside[at]
  const crossing = crossingEdges(edges, smallerSide)
  return {
    grid,
    islandNodes: island.nodes,
    fiedler,
    eigenvalues: modes.map(({ value }) => value),
    profile,
    smallerSide,
    crossing,
    weakestCut: { nodes: total(inside), lines: crossing.from.length, ...cut },
  }
}
