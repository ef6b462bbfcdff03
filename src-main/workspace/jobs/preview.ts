import { computeOn } from '../../compute/compute'
import { previewInputs, type Preview } from '../../formats/import/preview'
import type { ReadOptions } from '../../formats/import/read-options'
import type { JobContext } from '../job-context'

export default function preview(
  { inputs, readOptions }: { inputs: string[]; readOptions: ReadOptions },
  context: JobContext,
): Promise<Preview> {
  return previewInputs(inputs, readOptions, computeOn(context.backend, context))
}
