// Starts the built main process on the stand-in, works it as Electron and the page would, and prints what it saw.
import { once } from 'node:events'
import Module, { createRequire } from 'node:module'
import { resolve } from 'node:path'
import * as standIn from '../../build/electron-stand-in'
import { unpack } from '../../src-main/grid/columns/pack'

const { app, dialogAnswers, recorded } = standIn
const loader = Module as unknown as { _load(name: string, ...rest: unknown[]): unknown }
const load = loader._load
loader._load = (name, ...rest) => (name === 'electron' ? standIn : load(name, ...rest))
createRequire(import.meta.url)(resolve(process.env.MAIN ?? 'out/main/electron.cjs'))
while (recorded.windows.length === 0) await new Promise(setImmediate)

const [window] = recorded.windows
const { webContents } = window
const handle = (url: string, body?: unknown) =>
  recorded.handlers.get('gridscope')!(
    new Request(url, body ? { method: 'POST', body: JSON.stringify(body) } : {}),
  )
const api = async <T>(path: string, body?: unknown) =>
  unpack<T>(new Uint8Array(await (await handle(`gridscope://app/api/${path}`, body)).arrayBuffer()))
const nextCommand = async (cause?: () => unknown) => {
  const dispatched = once(webContents, 'dispatched')
  cause?.()
  return (await dispatched)[1]
}

const atLaunch = await nextCommand()
await api('open', { handles: atLaunch.open })
await api('studies', { study: 'attack' })
const { results } = await api<{ results: { summary: unknown }[] }>('state')
const report = await (await handle('gridscope://app/api/report', { format: 'pdf' })).text()

const items = recorded.menu.flatMap(({ submenu }) => (Array.isArray(submenu) ? submenu : []))
const seen = {
  schemes: recorded.schemes,
  errors: recorded.errors,
  options: window.options,
  shown: window.shown,
  page: window.page,

  summary: results[0].summary,
  report: report.slice(0, 5),
  otherHost: (await handle('gridscope://other/api/state')).status,
  fromMenu: await nextCommand(items.find(({ id }) => id === 'report')!.click as () => void),
  fromSecondInstance: await nextCommand(() =>
    app.emit('second-instance', {}, [], '', { paths: ["/grids/it's.gridscope"] }),
  ),
  fromFinder: await nextCommand(() =>
    app.emit('open-file', { preventDefault() {} }, '/grids/north.gridscope'),
  ),
  popups: webContents.openHandler!({} as never),
  camera: await new Promise((grant) => recorded.permissionHandler!({} as never, 'media', grant, {} as never)),
  webRequest: await new Promise((respond) =>
    (recorded.requestFilter[1] as (...args: unknown[]) => void)({}, respond),
  ),
}
const isUnsaved = async () => (await api<{ project: { unsaved: boolean } }>('state')).project.unsaved
const closeAnswering = async (...answers: (string | undefined)[]) => {
  dialogAnswers.push(...answers)
  window.close()
  while (dialogAnswers.length > 0) await new Promise(setImmediate)
}
const path = process.env.SAVE_AS
dialogAnswers.push(undefined, path)
const saving = [
  await api('project/save', {}),
  await isUnsaved(),
  await api('project/save', {}),
  await isUnsaved(),
]
dialogAnswers.push(path)
const chosen = await api('dialogs/open', { what: 'files' })
await api('studies', { study: 'info' })
await closeAnswering('Cancel')
const afterCancel = [recorded.exitCode ?? 'open', await isUnsaved()]
const exited = once(app, 'exited')
await closeAnswering('Save')
await exited
console.log(JSON.stringify({ ...seen, saving, chosen, afterCancel, exitCode: recorded.exitCode }))
