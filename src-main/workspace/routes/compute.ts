import type { Hono } from 'hono'
import { sparkSettings } from '../../compute/spark/settings'
import { parseParameters } from '../../studies/parameters'
import { computeOptions } from '../../studies/run-options'
import type { Workspace } from '../workspace'
import { packedReply } from './replies'
import { bodyOf, valuesSchema } from './requests'

export function addComputeRoutes(api: Hono, { runner }: Workspace): void {
  api.get('/compute', () => packedReply(runner.compute))
  api.post('/compute', async (context) => {
    const body = await bodyOf(context, { settings: valuesSchema })
    const settings = parseParameters(computeOptions, body.settings)
    // Called for its check, so that bad settings are refused now and not at the next run.
    if (settings.cluster) sparkSettings(settings.cluster, settings.conf ?? [])
    runner.compute = settings
    return packedReply(settings)
  })
  api.post('/compute/test', async () => packedReply(await runner.run('cluster', null)))
}
