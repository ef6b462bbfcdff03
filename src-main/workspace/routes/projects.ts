import type { Hono } from 'hono'
import * as z from 'zod'
import type { Workspace } from '../workspace'
import { bodyOf, downloadReply, packed, values } from './replies'

export function addProjectRoutes(api: Hono, { projects, files }: Workspace): void {
  api.post('/project/desk', async (context) => {
    const { id, ...window } = await bodyOf(context, {
      id: z.string(),
      settings: z.record(z.string(), values),
      view: values,
    })
    return packed(projects.setWindowState(id, window))
  })
  api.post('/project/save', async () => packed(await projects.save()))
  api.post('/project/save-as', async () => packed(await projects.save(true)))
  api.post('/project/copy', async () => {
    const path = files.scratchPath(projects.info.fileName)
    const ticket = await projects.writeCopy(path)
    return downloadReply(path, { 'Gridscope-Ticket': ticket })
  })
  api.post('/project/saved', async (context) => {
    const { ticket, name } = await bodyOf(context, { ticket: z.string(), name: z.string() })
    return packed(await projects.confirmSaved(ticket, name))
  })
  api.get('/recent', async () => packed(await projects.recent()))
  api.post('/recent/:id/open', async ({ req }) => packed(await projects.reopen(req.param('id'))))
  api.post('/recent/:id/forget', async ({ req }) => packed(await projects.forget(req.param('id'))))
}
