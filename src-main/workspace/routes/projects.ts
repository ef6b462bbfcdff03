import type { Hono } from 'hono'
import * as z from 'zod'
import type { Workspace } from '../workspace'
import { downloadReply, packedReply } from './replies'
import { bodyOf, valuesSchema } from './requests'

export function addProjectRoutes(api: Hono, { projects, files }: Workspace): void {
  // `/project/desk` is the route's former name, kept for clients that still use it.
  api.on('POST', ['/project/window-state', '/project/desk'], async (context) => {
    const { id, ...windowState } = await bodyOf(context, {
      id: z.string(),
      settings: z.record(z.string(), valuesSchema),
      view: valuesSchema,
    })
    return packedReply(projects.setWindowState(id, windowState))
  })
  api.post('/project/save', async () => packedReply(await projects.save()))
  api.post('/project/save-as', async () => packedReply(await projects.save(true)))
  api.post('/project/copy', async () => {
    const path = files.scratchPath(projects.info.fileName)
    const ticket = await projects.writeCopy(path)
    return downloadReply(path, { 'Gridscope-Ticket': ticket })
  })
  api.post('/project/saved', async (context) => {
    const { ticket, name } = await bodyOf(context, { ticket: z.string(), name: z.string() })
    return packedReply(await projects.confirmSaved(ticket, name))
  })
  api.get('/recent', async () => packedReply(await projects.recent()))
  api.post('/recent/:id/open', async ({ req }) => packedReply(await projects.reopen(req.param('id'))))
  api.post('/recent/:id/forget', async ({ req }) => packedReply(await projects.forget(req.param('id'))))
}
