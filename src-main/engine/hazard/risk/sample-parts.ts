// The samples of a job come in parts, which any thread can take.
import { onceFor } from '../../once'
import type { Exposure } from '../exposure/exposure'
import { Sampler, type SampleModel, type SampleRequest, type Samples } from './sampler'

/** What all the parts of a job share. */
export interface Sampling extends SampleModel {
  exposures: Exposure[]
}

export interface SamplePart extends SampleRequest {
  /** Its position in `Sampling.exposures`. */
  exposure: number
}

/** Applies `takeSamples` to each part, here or in workers, and yields the outputs in order. A brief job is not worth a cluster. */
export type SampleRunner = (sampling: Sampling, parts: SamplePart[], brief: boolean) => AsyncIterable<Samples>

/** Only the latest sampler is kept: parts come exposure by exposure, and each sampler holds a copy of the network. */
const latestSampler = onceFor((): { exposure?: number; sampler?: Sampler } => ({}))

export async function takeSamples(sampling: Sampling, part: SamplePart): Promise<Samples> {
  const latest = latestSampler(sampling)
  if (!latest.sampler || latest.exposure !== part.exposure) {
    latest.sampler = await Sampler.of(sampling, sampling.exposures[part.exposure])
    latest.exposure = part.exposure
  }
  return latest.sampler.run(part)
}
