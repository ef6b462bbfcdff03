import { BrowserWindow, session } from 'electron'

export const SCHEME = 'gridscope'
export const ORIGIN = `${SCHEME}://app`

/** The page may write to the clipboard, and may reach nothing but our own handler. */
export function lockDownSession(): void {
  const { defaultSession } = session
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write'
  defaultSession.setPermissionRequestHandler((_, permission, grant) => grant(isAllowed(permission)))
  defaultSession.setPermissionCheckHandler((_, permission) => isAllowed(permission))
  defaultSession.webRequest.onBeforeRequest({ urls: ['*://*/*'] }, (_, respond) => respond({ cancel: true }))
  // The spell checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false)
}

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    name: 'main',
    windowStatePersistence: true,
    title: 'Gridscope',
    width: 1440,
    height: 900,
    minWidth: 1000,
    minHeight: 620,
    show: false,
    webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
  })
  window.once('ready-to-show', () => window.show())
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }))
  window.webContents.on('will-navigate', (event) => event.preventDefault())
  return window
}
