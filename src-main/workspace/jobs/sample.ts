import { findSample, writeSample } from '../../samples/catalogue'
import { DEFAULT_SEED } from '../../studies/run-study'
import type { JobContext } from '../job-context'

export default async function sample(
  { name, folder }: { name: string; folder: string },
  context: JobContext,
): Promise<string[]> {
  context.onProgress?.({ label: 'Generating the sample' })
  return writeSample(await findSample(name), folder, DEFAULT_SEED)
}
