import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { app, dialog, Menu, protocol, type BrowserWindow } from 'electron'
import { toFailure } from '../../errors'
import { COMMAND_EVENT, type Command } from '../../results/commands'
import { createHandler } from '../../workspace/handler'
import { Workspace } from '../../workspace/workspace'
import { askBeforeClosing, nativeDialogs } from './dialogs'
import { menuTemplate } from './menu'
import { createWindow, lockDownSession, ORIGIN, SCHEME } from './window'

/** The files named at launch. Unpackaged, the first argument that is no flag is the app's own folder. */
function pathsAtLaunch(): string[] {
  const named = process.argv.slice(1).filter((argument) => !argument.startsWith('-'))
  return named
    .slice(app.isPackaged ? 0 : 1)
    .map((path) => resolve(path))
    .filter(existsSync)
}

async function start(workspace: Workspace): Promise<BrowserWindow> {
  await app.whenReady()
  const handler = createHandler(workspace)
  protocol.handle(SCHEME, (request) =>
    request.url.startsWith(`${ORIGIN}/`) ? handler(request) : new Response(null, { status: 404 }),
  )
  lockDownSession()
  const window = createWindow()
  askBeforeClosing(window, workspace.projects)
  // The grid and its results live in this process, so a page that has crashed only needs loading again.
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason !== 'launch-failed') window.webContents.reload()
  })
  await window.loadURL(`${ORIGIN}/`)
  return window
}

function run(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
  ])
  const workspace: Workspace = new Workspace({ dialogs: nativeDialogs(() => started) })
  const started = start(workspace)
  started.catch((error: unknown) => {
    dialog.showErrorBox('Gridscope cannot start', toFailure(error).message)
    app.exit(1)
  })

  // There is no preload script and no IPC: the page hears an event, and answers through the handler.
  async function send(command: Command): Promise<void> {
    const window = await started
    if (window.isMinimized()) window.restore()
    window.focus()
    const event = `new CustomEvent('${COMMAND_EVENT}', { detail: ${JSON.stringify(command)} })`
    await window.webContents.executeJavaScript(`dispatchEvent(${event})`, true)
  }
  const open = (paths: string[]): void =>
    void send({ open: paths.map((path) => workspace.files.register(path)) })

  Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate((name) => void send({ name }))))
  app.on('second-instance', (_event, _argv, _folder, data) =>
    open((data as { paths?: string[] } | undefined)?.paths ?? []),
  )
  app.on('open-file', (event, path) => {
    event.preventDefault()
    open([path])
  })
  app.on('window-all-closed', () => app.quit())
  app.once('will-quit', (event) => {
    event.preventDefault()
    void workspace.dispose().finally(() => app.exit())
  })
  const paths = pathsAtLaunch()
  if (paths.length > 0) open(paths)
}

if (app.requestSingleInstanceLock({ paths: pathsAtLaunch() })) run()
else app.quit()
