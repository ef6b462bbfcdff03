import type { Range } from '../../engine/arrays'
import {
  exposeLines,
  exposeNodes,
  type ExposedAssets,
  type Exposure,
} from '../../engine/hazard/exposure/exposure'
import type { Footprint } from '../../engine/hazard/exposure/footprint'
import type { Fragility } from '../../engine/hazard/exposure/fragility'
import { Sampler, type SampleModel, type SampleRequest } from '../../engine/hazard/risk/sampler'
import { onceFor } from '../../engine/once'
import { defineTask } from '../../task'

interface Events {
  assets: ExposedAssets
  footprints: Footprint[]
  tables: Fragility[]
}

export interface ExposurePart extends Range {
  event: number
  of: 'nodes' | 'lines'
}

export const expose = defineTask(
  'hazard.expose',
  ({ assets, footprints, tables }: Events, part: ExposurePart) =>
    (part.of === 'nodes' ? exposeNodes : exposeLines)(assets, footprints[part.event], tables, part),
)

export interface Sampling extends SampleModel {
  exposures: Exposure[]
}

export interface SamplePart extends SampleRequest {
  exposure: number
}

/** Only the last sampler is kept: parts come exposure by exposure, and each holds a copy of the network. */
const latest = onceFor((): { exposure?: number; sampler?: Sampler } => ({}))

export const sample = defineTask('hazard.sample', async (sampling: Sampling, part: SamplePart) => {
  const kept = latest(sampling)
  if (!kept.sampler || kept.exposure !== part.exposure) {
    kept.sampler = await Sampler.of(sampling, sampling.exposures[part.exposure])
    kept.exposure = part.exposure
  }
  return kept.sampler.run(part)
})
