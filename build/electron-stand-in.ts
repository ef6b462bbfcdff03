// A stand-in for the `electron` module, for testing the built main process where Electron cannot be had. It has only
// what that process uses, with Electron's own parameter types, and it records what it is told. It draws nothing.
import { EventEmitter } from 'node:events'
import type * as Electron from 'electron'

type Takes<Owner, Method extends keyof Owner> = Owner[Method] extends (...args: infer Args) => unknown
  ? Args
  : never

/** What the main process has asked of Electron so far. */
export const recorded = {
  schemes: [] as Electron.CustomScheme[],
  handlers: new Map<string, Takes<Electron.Protocol, 'handle'>[1]>(),
  windows: [] as BrowserWindow[],
  menu: [] as Electron.MenuItemConstructorOptions[],
  errors: [] as string[],
  permissionHandler: undefined as Takes<Electron.Session, 'setPermissionRequestHandler'>[0] | undefined,
  requestFilter: [] as unknown[],
  exitCode: undefined as number | undefined,
}

/** What the user will answer to the next dialogs: a path, a button's label, or nothing to cancel. */
export const dialogAnswers: (string | undefined)[] = []

let ready = false

/** Emits an event that a listener may cancel, and says whether one did. */
function emitCancellable(emitter: EventEmitter, name: string): boolean {
  const event = new Event(name, { cancelable: true })
  emitter.emit(name, event)
  return event.defaultPrevented
}

class App
  extends EventEmitter
  implements Pick<Electron.App, 'isPackaged' | 'whenReady' | 'requestSingleInstanceLock' | 'quit' | 'exit'>
{
  readonly isPackaged = true

  async whenReady(): Promise<void> {
    await new Promise(setImmediate)
    ready = true
  }

  requestSingleInstanceLock(): boolean {
    return true
  }

  quit(): void {
    const prevented = emitCancellable(this, 'will-quit')
    if (!prevented) this.exit()
  }

  exit(code = 0): void {
    recorded.exitCode = code
    this.emit('exited')
  }
}

export const app = new App()

function allowOnly(when: 'before ready' | 'after ready', call: string): void {
  const now = ready ? 'after ready' : 'before ready'
  if (now !== when) throw new Error(`Electron allows ${call} only ${when}.`)
}

export const protocol: Pick<Electron.Protocol, 'registerSchemesAsPrivileged' | 'handle'> = {
  registerSchemesAsPrivileged(schemes) {
    allowOnly('before ready', 'registerSchemesAsPrivileged')
    recorded.schemes = schemes
  },
  handle(scheme, handler) {
    allowOnly('after ready', 'protocol.handle')
    recorded.handlers.set(scheme, handler)
  },
}

class WebContents
  extends EventEmitter
  implements Pick<Electron.WebContents, 'setWindowOpenHandler' | 'executeJavaScript' | 'reload'>
{
  openHandler?: Takes<Electron.WebContents, 'setWindowOpenHandler'>[0]

  setWindowOpenHandler(handler: NonNullable<WebContents['openHandler']>): void {
    this.openHandler = handler
  }

  /** Runs the script against a page that only passes on the events dispatched in it. */
  async executeJavaScript(code: string): Promise<unknown> {
    return new Function('dispatchEvent', code)((event: CustomEvent) =>
      this.emit('dispatched', event.type, event.detail),
    )
  }

  reload(): void {
    this.emit('reloaded')
  }
}

export class BrowserWindow
  extends EventEmitter
  implements Pick<Electron.BrowserWindow, 'loadURL' | 'show' | 'focus' | 'restore' | 'isMinimized' | 'close'>
{
  readonly webContents = new WebContents()
  page = ''
  shown = false

  constructor(readonly options: Electron.BrowserWindowConstructorOptions) {
    super()
    allowOnly('after ready', 'BrowserWindow')
    recorded.windows.push(this)
  }

  async loadURL(url: string): Promise<void> {
    const response = await recorded.handlers.get(new URL(url).protocol.slice(0, -1))?.(new Request(url))
    if (!response?.ok) throw new Error(`${url} did not load.`)
    this.page = await response.text()
    this.emit('ready-to-show')
  }

  show(): void {
    this.shown = true
  }

  close(): void {
    const prevented = emitCancellable(this, 'close')
    if (!prevented) app.emit('window-all-closed')
  }

  focus(): void {}

  restore(): void {}

  isMinimized(): boolean {
    return false
  }
}

const defaultSession: Pick<
  Electron.Session,
  'setPermissionRequestHandler' | 'setPermissionCheckHandler' | 'setSpellCheckerEnabled'
> & {
  webRequest: Pick<Electron.WebRequest, 'onBeforeRequest'>
} = {
  setPermissionRequestHandler(handler) {
    recorded.permissionHandler = handler
  },
  setPermissionCheckHandler() {},
  setSpellCheckerEnabled() {},
  webRequest: {
    onBeforeRequest(...args: unknown[]) {
      recorded.requestFilter = args
    },
  },
}

export const session = { defaultSession }

export const dialog: Pick<
  Electron.Dialog,
  'showErrorBox' | 'showOpenDialog' | 'showSaveDialog' | 'showMessageBox'
> = {
  showErrorBox(_, content) {
    recorded.errors.push(content)
  },
  async showOpenDialog() {
    const path = dialogAnswers.shift()
    return { canceled: !path, filePaths: path ? [path] : [] }
  },
  async showSaveDialog() {
    const path = dialogAnswers.shift()
    return { canceled: !path, filePath: path ?? '' }
  },
  async showMessageBox(...args: unknown[]) {
    const { buttons = [], cancelId = 0 } = args.at(-1) as Electron.MessageBoxOptions
    const label = dialogAnswers.shift()
    return { response: label ? buttons.indexOf(label) : cancelId, checkboxChecked: false }
  },
}

export const Menu = {
  buildFromTemplate: (
    template: Electron.MenuItemConstructorOptions[],
  ): Electron.MenuItemConstructorOptions[] => template,
  setApplicationMenu(menu: Electron.MenuItemConstructorOptions[]): void {
    recorded.menu = menu
  },
}
