import type { Hono } from 'hono'
import type { Workspace } from '../workspace'
import { download } from './replies'

export function addReportRoutes(api: Hono, workspace: Workspace): void {
  api.post('/report', async () => {
    const { edited } = workspace.needGrid()
    const path = workspace.files.scratchPath('report.html')
    const sections = [...workspace.results.values()].filter((stored) => !workspace.isStale(stored))
    await workspace.runner.run('report', { path, sections }, edited)
    return download(path)
  })
}
