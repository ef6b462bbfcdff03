import type { Hono } from 'hono'
import { sparkSettings } from '../../compute/spark/settings'
import { parseParameters } from '../../studies/parameters'
import { computeOptions } from '../../studies/run-options'
import type { Workspace } from '../workspace'
import { bodyOf, packed, values } from './replies'

export function addComputeRoutes(api: Hono, { runner }: Workspace): void {
  api.get('/compute', () => packed(runner.compute))
  api.post('/compute', async (context) => {
    const settings = parseParameters(computeOptions, (await bodyOf(context, { settings: values })).settings)
    if (settings.cluster) sparkSettings(settings.cluster, settings.conf ?? [])
    return packed((runner.compute = settings))
  })
  api.post('/compute/test', async () => packed(await runner.run('cluster', null)))
}
