import type { Compute } from '../compute/task'
import { InputError } from '../errors'
import type { Grid } from '../grid/grid'

export interface ReadOptions {
  crs?: string
  snap?: number
}

/** The one grid that these files and folders make together. */
export async function readGrid(
  inputs: string[],
  options: ReadOptions = {},
  compute?: Compute,
): Promise<Grid> {
  void [options, compute]
  throw new InputError('No reader knows this kind of file.', '', { file: inputs[0] })
}
